export * from './read.js';
export * from './tolerances.js';
