export { type Margin, newReals, type Shaped, tentatively, withMargin } from '../wasm/index.js';
export { call } from './call.js';
export * from './complex.js';
export * from './format.js';
export * from './limits.js';
export * from './matrix.js';
export * from './random.js';
