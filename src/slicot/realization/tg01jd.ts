import { call, type Matrix, type MatrixLike } from '../../matrix/index.js';
import { flag, matrix, readOptions } from '../../options/index.js';
import { mode, type ModelArguments, descriptorOf, padded } from '../arguments.js';
import { leading, leadingPart } from '../outputs.js';
import { reciprocalCondition } from '../kronecker/factors.js';

/** The arguments of {@link tg01jd}. */
export interface Tg01jdInput extends ModelArguments {
  /** The result is irreducible (`'I'`, the default), controllable (`'C'`) or observable (`'O'`). */
  job?: 'I' | 'C' | 'O';
  /** The transfer function matrix is rational (`'R'`, the default), proper (`'S'`) or polynomial (`'P'`). */
  systyp?: 'R' | 'S' | 'P';
  /** `'S'` balances the model first, with {@link tg01ad}. Default: `'N'`. */
  equil?: 'S' | 'N';
  e: MatrixLike;
  /** The least reciprocal condition number of a stair. Default: n²·ε. */
  tol?: number;
  /** Undo each phase that removes nothing, which is more accurate. SLICOT does so given enough workspace. Default: `false`. */
  restore?: boolean;
}

/** The results of {@link tg01jd}. */
export interface Tg01jdResult {
  a: Matrix;
  e: Matrix;
  b: Matrix;
  c: Matrix;
  /** The order of the result. */
  nr: number;
  /** What each of the four phases removed, or −1; the numbers of subdiagonals of A and E; the number of stairs. */
  infred: number[];
  /** The sizes of the stairs of the last phase. */
  iwork: number[];
}

const modes = { job: mode('I', 'C', 'O'), systyp: mode('R', 'S', 'P'), equil: mode('S', 'N') };
const schema = { ...modes, a: matrix, e: matrix, b: matrix, c: matrix, tol: reciprocalCondition, restore: flag };

/**
 * An irreducible, controllable or observable realization of (A − λE, B, C). Four staircases remove the finite and the
 * infinite uncontrollable eigenvalues, and then the unobservable ones (Varga, Kybernetika 26, 1990). `gir` needs no
 * tolerance and finds more.
 *
 * @example
 * ```ts
 * tg01jd({ a: [[1, 0], [0, 1]], e: [[1, 0], [0, 0]], b: [[1], [1]], c: [[1, 0]] }).nr; // 1
 * ```
 */
export function tg01jd(input: Tg01jdInput): Tg01jdResult {
  const given = readOptions('tg01jd', input, schema);
  const { job = 'I', systyp = 'R', equil = 'N', tol = 0, restore = false } = given;
  const { a, e, b, c, n, m, p } = descriptorOf('tg01jd', given);
  const room = Math.max(m, p);
  const ldwork = Math.max(1, equil === 'S' ? 8 * n : n, 2 * room) + (restore ? n * (2 * n + m + p) : 0);
  const [wideB, tallC, iwork] = [padded(b, n, p), padded(c, m, n), n + room];
  const out = call('tg01jd', { job, systyp, equil, n, m, p, a, e, b: wideB, c: tallC, infred: 7, tol, iwork, ldwork });
  const { nr, infred } = out;
  return {
    a: leadingPart(out.a, nr, nr),
    e: leadingPart(out.e, nr, nr),
    b: leadingPart(out.b, nr, m),
    c: leadingPart(out.c, p, nr),
    nr,
    infred: leading(infred, 7),
    iwork: leading(out.iwork, infred[6]),
  };
}
