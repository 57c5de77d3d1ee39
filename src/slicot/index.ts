/**
 * The routines under their SLICOT names, and the six gateways. They are compatible with SLICOT and checked against it,
 * but are not its code.
 *
 * @module descriptor-systems/slicot
 */
export * from './kronecker/index.js';
export * from './realization/index.js';
export * from './equations/index.js';
export * from './spectral/index.js';
export * from './exponential/index.js';
export * from './assignment/index.js';
export type { ModelArguments } from './arguments.js';
