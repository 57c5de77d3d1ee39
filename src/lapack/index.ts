export * from './linear.js';
export * from './orthogonal.js';
export * from './rank.js';
export * from './status.js';
export * from './svd.js';
