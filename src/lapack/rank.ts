/** Rank decisions on constant matrices. They go through the core, which records the margin. */
import { call, Matrix } from '../matrix/index.js';
import type { Tolerance } from '../options/index.js';
import { singularValues, svd } from './svd.js';

/** How many of the values, largest first, count as nonzero. */
export function decideRank(values: Float64Array | readonly number[], { lower, upper }: Tolerance): number {
  return call('decide_rank', { n: values.length, values, lower, upper }).rank;
}

export function rankOf(M: Matrix, tolerance: Tolerance): number {
  return decideRank(singularValues(M), tolerance);
}

/** Uᵀ·M·V = [diag(s) 0; 0 0] up to the tolerance, with U and V orthogonal and `rank` values in s. */
export function rankRevealingSvd(
  M: Matrix,
  tolerance: Tolerance,
): { U: Matrix; s: Float64Array; V: Matrix; rank: number } {
  const { U, s, V } = svd(M);
  const rank = decideRank(s, tolerance);
  return { U, s: s.slice(0, rank), V, rank };
}

/** The solution of least norm among those that minimize ‖M·X − B‖. */
export function leastSquares(M: Matrix, B: Matrix, tolerance: Tolerance): Matrix {
  const { U, s, V } = svd(M, { thin: true });
  const rank = decideRank(s, tolerance);
  const projected = U.columnRange(0, rank).transposeMul(B);
  return V.columnRange(0, rank).mul(Matrix.build(rank, B.cols, (i, j) => projected.get(i, j) / s[i]));
}
