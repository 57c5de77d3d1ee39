/** The singular value decomposition, and the symmetric eigenvalue problem. */
import { call, Matrix } from '../matrix/index.js';
import { checkConvergence } from './status.js';

/** Up to this size divide and conquer gains nothing over the QR iteration. */
const SMALL = 25;

function decompose(M: Matrix, job: 'A' | 'S' | 'N'): { s: Float64Array; u: Matrix; vt: Matrix } {
  const { rows: m, cols: n } = M;
  const k = Math.min(m, n);
  const u = { rows: m, cols: { A: m, S: k, N: 0 }[job] };
  const vt = { rows: { A: n, S: k, N: 0 }[job], cols: n };
  if (k === 0) return { s: new Float64Array(0), u: Matrix.identity(m, u.cols), vt: Matrix.identity(vt.rows, n) };
  // LAPACK's iterations are not bounded on NaN.
  const a = Matrix.from(M, 'an intermediate result');
  if (k > SMALL && job !== 'N') {
    const fast = call('dgesdd', { jobz: job, m, n, a, s: k, u, vt, iwork: 8 * k });
    if (fast.info === 0) return fast;
  }
  const result = call('dgesvd', { jobu: job, jobvt: job, m, n, a, s: k, u, vt });
  checkConvergence('DGESVD', result.info, 'the singular value decomposition');
  return result;
}

/** M = U·diag(s)·Vᵀ, largest value first. U and V are square unless `thin`. */
export function svd(M: Matrix, { thin = false } = {}): { U: Matrix; s: Float64Array; V: Matrix } {
  const { s, u, vt } = decompose(M, thin ? 'S' : 'A');
  return { U: u, s, V: vt.transpose() };
}

export function singularValues(M: Matrix): Float64Array {
  return decompose(M, 'N').s;
}

/** The largest singular value. */
export function norm2(M: Matrix): number {
  return singularValues(M)[0] ?? 0;
}

/** M = V·diag(values)·Vᵀ for a symmetric M, smallest value first. */
export function symmetricEigen(M: Matrix): { values: Float64Array; V: Matrix } {
  const { w, a, info } = call('dsyev', { jobz: 'V', uplo: 'U', n: M.rows, a: M, w: M.rows });
  checkConvergence('DSYEV', info, 'the symmetric QR iteration');
  return { values: w, V: a };
}
