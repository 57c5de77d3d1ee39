export * from './kronecker/index.js';
export * from './realization/index.js';
export * from './equations/index.js';
export * from './spectral/index.js';
export * from './exponential/index.js';
export * from './assignment/index.js';
