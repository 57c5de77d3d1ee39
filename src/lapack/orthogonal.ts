/** QR and RQ factorizations. */
import { call, Matrix, type Random } from '../matrix/index.js';

/** The entries on and above the diagonal that lies `shift` columns to the right of the main one. */
export function upperTriangle(M: Matrix, shift = 0): Matrix {
  const result = M.clone();
  for (let j = 0; j < M.cols; j++) result.data.fill(0, j * M.rows + Math.max(0, j - shift + 1), (j + 1) * M.rows);
  return result;
}

function expandReflectors(reflectors: Matrix, tau: Float64Array, cols: number): Matrix {
  const start = Matrix.zeros(reflectors.rows, cols).setBlock(0, 0, reflectors.columnRange(0, tau.length));
  return call('dorgqr', { m: start.rows, n: cols, k: tau.length, a: start, tau }).a;
}

/** M = Q·R with Q square, or with `thin` only as wide as M. */
export function qr(M: Matrix, { thin = false } = {}): { Q: Matrix; R: Matrix } {
  const k = Math.min(M.rows, M.cols);
  const { a, tau } = call('dgeqrf', { m: M.rows, n: M.cols, a: M, tau: k });
  const width = thin ? k : M.rows;
  return { Q: expandReflectors(a, tau, width), R: upperTriangle(a.rowRange(0, width)) };
}

/** M = R·Q with Q square and R = [0 R₂], or R = [R₁; R₂] for a tall M, where R₂ is upper triangular. */
export function rq(M: Matrix): { R: Matrix; Q: Matrix } {
  const { Q, R } = qr(M.pertranspose());
  return { R: R.pertranspose(), Q: Q.pertranspose() };
}

/** The columns of M in the order `pivots` are Q·R, with Q square and the diagonal of R falling in modulus. */
export function pivotedQr(M: Matrix): { Q: Matrix; R: Matrix; pivots: number[] } {
  const k = Math.min(M.rows, M.cols);
  if (k === 0) return { Q: Matrix.identity(M.rows), R: M, pivots: Array.from({ length: M.cols }, (_, j) => j) };
  const { a, tau, jpvt } = call('dgeqp3', { m: M.rows, n: M.cols, a: M, jpvt: M.cols, tau: k });
  return { Q: expandReflectors(a, tau, M.rows), R: upperTriangle(a), pivots: Array.from(jpvt, (j) => j - 1) };
}

/** A random orthogonal matrix. */
export function randomOrthogonal(random: Random, n: number): Matrix {
  return qr(random.matrix(n)).Q;
}
