/**
 * Linear descriptor systems E·λx = A·x + B·u, y = C·x + D·u, and the rational matrices that they realize.
 *
 * @module descriptor-systems
 */
export { DescriptorError, type ErrorCode } from './errors.js';
export {
  type Complex,
  type ComplexLike,
  type ComplexMatrix,
  type Margin,
  Matrix,
  type MatrixLike,
} from './matrix/index.js';
export type { RankOptions } from './options/index.js';

export * from './api/approximation.js';
export * from './api/equations.js';
export * from './api/factorizations.js';
export * from './api/kronecker.js';
export * from './api/models.js';
export * from './api/rational.js';
export * from './api/realizations.js';
export * from './api/spectral.js';
export * from './api/summary.js';
