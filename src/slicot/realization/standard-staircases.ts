/** TB01UD and TB01PD: staircase forms and minimal realizations of standard models. */
import { call, Matrix } from '../../matrix/index.js';
import { matrix, readOptions, real } from '../../options/index.js';
import { mode, type ModelArguments, modelOf, padded } from '../arguments.js';
import { leadingPart } from '../outputs.js';

/** The arguments of {@link tb01ud}. */
export interface Tb01udInput extends ModelArguments {
  /** Z comes back as a matrix (`'I'`, the default), as reflectors in `z` and `tau` (`'F'`), or empty (`'N'`). */
  jobz?: 'N' | 'F' | 'I';
  /** The least reciprocal condition number of a stair. Default: n²·ε. */
  tol?: number;
}

/** The results of {@link tb01ud}. */
export interface Tb01udResult {
  a: Matrix;
  b: Matrix;
  c: Matrix;
  /** The order of the controllable part, which leads. */
  ncont: number;
  /** The controllability index: the number of stairs. */
  indcon: number;
  /** The sizes of the stairs. */
  nblk: number[];
  z: Matrix;
  /** The factors of the reflectors whose product is Z, as LAPACK's DORGQR takes them. */
  tau: Float64Array;
}

/** The arguments of {@link tb01pd}. */
export interface Tb01pdInput extends ModelArguments {
  /** The result is minimal (`'M'`, the default), controllable (`'C'`) or observable (`'O'`). */
  job?: 'M' | 'C' | 'O';
  /** `'S'` balances the model first, with {@link tb01id}. Default: `'N'`. */
  equil?: 'S' | 'N';
  /** The least reciprocal condition number of a stair. Default: n²·ε. */
  tol?: number;
}

/** The results of {@link tb01pd}. */
export interface Tb01pdResult {
  a: Matrix;
  b: Matrix;
  c: Matrix;
  /** The order of the result. */
  nr: number;
  /** The sizes of the stairs, from the first row for job `'C'`, and otherwise from the last column. */
  iwork: number[];
}

const common = { a: matrix, b: matrix, c: matrix, tol: real };
const staircaseSchema = { ...common, jobz: mode('N', 'F', 'I') };
const minimalSchema = { ...common, job: mode('M', 'C', 'O'), equil: mode('S', 'N') };

/**
 * The controllability staircase form (Zᵀ·A·Z, Zᵀ·B, C·Z): in its first `ncont` rows [B A] is block upper triangular
 * with diagonal blocks of full row rank, and below them it is zero (Paige, IEEE Trans. Automat. Control 26, 1981).
 *
 * @example
 * ```ts
 * tb01ud({ a: [[1, 0], [0, 1]], b: [[1], [1]], c: [[1, 0]] }).ncont; // 1
 * ```
 */
export function tb01ud(input: Tb01udInput): Tb01udResult {
  const given = readOptions('tb01ud', input, staircaseSchema);
  const { jobz = 'I', tol = 0 } = given;
  const { a, b, c, n, m, p } = modelOf('tb01ud', given);
  const z = Matrix.zeros(jobz === 'N' ? 0 : n);
  const out = call('tb01ud', { jobz, n, m, p, a, b, c, nblk: n, z, tau: n, tol });
  const { ncont, indcon, tau } = out;
  return { a: out.a, b: out.b, c: out.c, ncont, indcon, nblk: Array.from(out.nblk.subarray(0, indcon)), z: out.z, tau };
}

/**
 * A minimal, controllable or observable realization of a standard model, with A in upper block Hessenberg form
 * (Van Dooren, IEEE Trans. Automat. Control 26, 1981). `gminreal` needs no tolerance and finds more.
 *
 * @example
 * ```ts
 * tb01pd({ a: [[1, 0], [0, 2]], b: [[1], [1]], c: [[1, 0]] }).nr; // 1
 * ```
 */
export function tb01pd(input: Tb01pdInput): Tb01pdResult {
  const given = readOptions('tb01pd', input, minimalSchema);
  const { job = 'M', equil = 'N', tol = 0 } = given;
  const { a, b, c, n, m, p } = modelOf('tb01pd', given);
  const room = Math.max(m, p);
  const args = {
    job,
    equil,
    n,
    m,
    p,
    a,
    b: padded(b, n, p),
    c: padded(c, m, n),
    tol,
    iwork: n + room,
  };
  const out = call('tb01pd', args);
  const { nr } = out;
  const iwork: number[] = [];
  for (let k = 0, total = 0; total < nr && k < n; total += out.iwork[k++]) iwork.push(out.iwork[k]);
  return { a: leadingPart(out.a, nr, nr), b: leadingPart(out.b, nr, m), c: leadingPart(out.c, p, nr), nr, iwork };
}
