import { call, type Matrix, type MatrixLike } from '../../matrix/index.js';
import { count, EPS, listOf, matrix, nonNegative, readOptions } from '../../options/index.js';
import { DescriptorError } from '../../errors.js';
import { mode, required } from '../arguments.js';

/** The arguments of {@link mb03od}. */
export interface Mb03odInput {
  /** `'Q'` factors `a`; with `'N'` its upper triangle is R already. Default: `'Q'`. */
  jobqr?: 'Q' | 'N';
  a: MatrixLike;
  /** Nonzero for each column that must come first. Default: all columns are free. */
  jpvt?: readonly number[];
  /** The least reciprocal condition number of the leading triangle. Default: max(m, n)·ε. */
  rcond?: number;
  /** The norm of a matrix that `a` was cut from, to which the decision is then related too. Default: `0`. */
  svlmax?: number;
}

/** The results of {@link mb03od}. */
export interface Mb03odResult {
  /** R on and above the diagonal, and the reflectors of Q below it. */
  a: Matrix;
  /** Column i of A·P is column `jpvt[i]` of A, counted from 1 as in SLICOT. Empty for `jobqr: 'N'`. */
  jpvt: number[];
  /** The reflectors' factors. Empty for `jobqr: 'N'`. */
  tau: number[];
  rank: number;
  /** Estimates of the largest and least singular values of the leading triangle, and the least of the next one. */
  sval: number[];
}

const schema = { jobqr: mode('Q', 'N'), a: matrix, jpvt: listOf(count), rcond: nonNegative, svlmax: nonNegative };

/**
 * The QR factorization with column pivoting A·P = Q·R, and the rank of A by incremental condition estimation
 * (Bischof, SIAM J. Matrix Anal. Appl. 11, 1990).
 *
 * @example
 * ```ts
 * mb03od({ a: [[1, 2], [2, 4]], rcond: 1e-12 }).rank; // 1
 * ```
 */
export function mb03od(input: Mb03odInput): Mb03odResult {
  const given = readOptions('mb03od', input, schema);
  const A = required(given.a, 'mb03od', 'a');
  const { rows: m, cols: n } = A;
  const { jobqr = 'Q', rcond = Math.max(m, n) * EPS, svlmax = 0, jpvt = new Array<number>(n).fill(0) } = given;
  if (jpvt.length !== n) {
    throw new DescriptorError(
      'dimension',
      `mb03od: jpvt has ${jpvt.length} entries; give one for each of the ${n} columns`,
    );
  }
  const out = call('mb03od', {
    jobqr,
    m,
    n,
    a: A,
    jpvt: jpvt.map(Math.sign),
    rcond,
    svlmax,
    tau: Math.min(m, n),
    sval: 3,
  });
  const order = m > 0 ? Array.from(out.jpvt) : jpvt.map((_, j) => j + 1);
  const factors = jobqr === 'Q' ? { jpvt: order, tau: Array.from(out.tau) } : { jpvt: [], tau: [] };
  return { a: out.a, ...factors, rank: out.rank, sval: Array.from(out.sval) };
}
