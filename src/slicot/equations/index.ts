export * from './cholesky-factors.js';
export * from './lyapunov.js';
export * from './riccati.js';
export * from './sl-glme.js';
export * from './sylvester.js';
