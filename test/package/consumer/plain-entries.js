export * as main from './node_modules/descriptor-systems/dist/index.js';
export * as io from './node_modules/descriptor-systems/dist/io.js';
export * as plot from './node_modules/descriptor-systems/dist/plot.js';
export * as pool from './node_modules/descriptor-systems/dist/pool.js';
export * as slicot from './node_modules/descriptor-systems/dist/slicot.js';
