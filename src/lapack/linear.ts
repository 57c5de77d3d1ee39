/** Linear equations. */
import { DescriptorError } from '../errors.js';
import { call, type Matrix } from '../matrix/index.js';
import { upperTriangle } from './orthogonal.js';

export interface LuFactors {
  /** Whether a pivot is exactly zero. */
  singular: boolean;
  /** An estimate of the reciprocal condition number in the 1-norm. */
  rcond(): number;
  /** M⁻¹·B, or M⁻ᵀ·B. */
  solve(B: Matrix, options?: { transpose?: boolean }): Matrix;
}

/** The LU factorization of a square M with partial pivoting. `name` stands in the error when M is singular. */
export function lu(M: Matrix, name = 'a matrix to be inverted'): LuFactors {
  const n = M.checkSize(M.rows, M.rows, name).rows;
  const { a, ipiv, info } = call('dgetrf', { m: n, n, a: M, ipiv: n });
  return {
    singular: info > 0,
    rcond: () => (info > 0 ? 0 : call('dgecon', { norm: '1', n, a, anorm: M.norm1(), work: 4 * n, iwork: n }).rcond),
    solve(B, { transpose = false } = {}) {
      if (info > 0) throw new DescriptorError('no-solution', `${name} is singular`, { info });
      const b = B.checkSize(n, B.cols, 'the right-hand side');
      return call('dgetrs', { trans: transpose ? 'T' : 'N', n, nrhs: b.cols, a, ipiv, b }).b;
    },
  };
}

/** M⁻¹·B. */
export function solve(M: Matrix, B: Matrix, name?: string): Matrix {
  return lu(M, name).solve(B);
}

/** B·M⁻¹. */
export function solveRight(B: Matrix, M: Matrix, name?: string): Matrix {
  return lu(M, name).solve(B.transpose(), { transpose: true }).transpose();
}

/** R⁻¹·B for an upper triangular R; `transpose` takes Rᵀ, and `right` gives B·R⁻¹. */
export function solveTriangular(R: Matrix, B: Matrix, { transpose = false, right = false } = {}): Matrix {
  const n = right ? B.cols : B.rows;
  const a = R.checkSize(n, n, 'the triangular matrix');
  const [side, transa] = [right ? 'R' : 'L', transpose ? 'T' : 'N'];
  return call('dtrsm', { side, uplo: 'U', transa, diag: 'N', m: B.rows, n: B.cols, alpha: 1, a, b: B }).b;
}

/** The upper triangular R with Rᵀ·R = M, or `undefined` where M is not positive definite. */
export function cholesky(M: Matrix): Matrix | undefined {
  const { a, info } = call('dpotrf', { uplo: 'U', n: M.rows, a: M });
  return info === 0 ? upperTriangle(a) : undefined;
}
