export * from '../equations/lyap.js';
export * from '../equations/riccati.js';
export * from '../equations/sylvester.js';
