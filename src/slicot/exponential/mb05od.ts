import { call, type Matrix, type MatrixLike } from '../../matrix/index.js';
import { matrix, reader, readOptions, real } from '../../options/index.js';
import { checkInfo, mode, required } from '../arguments.js';

/** The arguments of {@link mb05od}. */
export interface Mb05odInput {
  /** `'S'` balances A by scaling first. Default: `'N'`. */
  balanc?: 'N' | 'S';
  /** The degree of the Padé approximant, from 1 on; more than 15 gains nothing. Default: `9`. */
  ndiag?: number;
  /** δ. Default: `1`. */
  delta?: number;
  a: MatrixLike;
}

/** The results of {@link mb05od}. */
export interface Mb05odResult {
  /** exp(A·δ). */
  a: Matrix;
  /** The least number of accurate digits in its 1-norm. */
  mdig: number;
  /** The number of accurate digits at a confidence level of 95%. */
  idig: number;
  /** 1: `mdig` is 0. 2: `idig` is 0 too. 3: balancing did not reduce the norm, and was not used. */
  iwarn: number;
}

const degree = reader<number>(
  'a whole number from 1 to 1000',
  (q) => Number.isInteger(q) && Number(q) >= 1 && Number(q) <= 1000,
);

/**
 * The matrix exponential exp(A·δ), with estimates of its accuracy. It scales A·δ by a power of two, takes a diagonal
 * Padé approximant and squares it (Ward, SIAM J. Numer. Anal. 14, 1977).
 *
 * @example
 * ```ts
 * mb05od({ a: [[0, 1], [0, 0]], delta: 2 }).a.toArray(); // [[1, 2], [0, 1]]
 * ```
 */
export function mb05od(input: Mb05odInput): Mb05odResult {
  const given = readOptions('mb05od', input, { balanc: mode('N', 'S'), ndiag: degree, delta: real, a: matrix });
  const { balanc = 'N', ndiag = 9, delta = 1 } = given;
  const A = required(given.a, 'mb05od', 'a');
  const n = A.checkSize(A.rows, A.rows, 'mb05od: a').rows;
  const { a, mdig, idig, iwarn, info } = call('mb05od', { balanc, n, ndiag, delta, a: A });
  checkInfo('mb05od', info, {
    1: ['no-solution', 'the norm of a·delta is too large for an accurate result; take a smaller delta'],
    2: ['no-solution', 'the denominator of the Padé approximant is singular; try another ndiag'],
    3: ['no-solution', 'the exponential overflows; take a smaller delta'],
  });
  return { a, mdig, idig, iwarn };
}
