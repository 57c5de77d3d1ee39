import { call, type Matrix, type MatrixLike } from '../../matrix/index.js';
import { matrix, readOptions } from '../../options/index.js';
import { mode, type ModelArguments, descriptorOf } from '../arguments.js';
import { type FactorMode, factorMode, factorOf, reciprocalCondition } from './factors.js';

/** The arguments of {@link tg01fd}. `a` and `e` are l × n. */
export interface Tg01fdInput extends ModelArguments {
  /** Default: `'U'` if `q` is given, and otherwise `'I'`. */
  compq?: FactorMode;
  /** Default: `'U'` if `z` is given, and otherwise `'I'`. */
  compz?: FactorMode;
  /** `'T'` reduces A₂₂ to [Ar X; 0 0], `'R'` makes X zero too, and `'N'` leaves it. Default: `'N'`. */
  joba?: 'N' | 'R' | 'T';
  e: MatrixLike;
  q?: MatrixLike;
  z?: MatrixLike;
  /** The least singular value of Er and Ar, relative to the larger of the norms of A and E. Default: l·n·2⁻⁵³. */
  tol?: number;
}

/** The results of {@link tg01fd}. */
export interface Tg01fdResult {
  a: Matrix;
  e: Matrix;
  b: Matrix;
  c: Matrix;
  q: Matrix;
  z: Matrix;
  /** The order of Er. */
  ranke: number;
  /** The order of Ar, unless `joba` is `'N'`. */
  rnka22?: number;
}

const matrices = { a: matrix, e: matrix, b: matrix, c: matrix, q: matrix, z: matrix };
const schema = {
  compq: factorMode,
  compz: factorMode,
  joba: mode('N', 'R', 'T'),
  ...matrices,
  tol: reciprocalCondition,
};

/**
 * The SVD-like coordinate form (Qᵀ·(A − λE)·Z, Qᵀ·B, C·Z), in which E is [Er 0; 0 0] with Er upper triangular and
 * invertible. It comes from a complete orthogonal decomposition of E.
 *
 * @example
 * ```ts
 * tg01fd({ a: [[1, 0], [0, 1]], e: [[1, 1], [1, 1]], b: [[1], [0]], c: [[0, 1]], joba: 'R' }).ranke; // 1
 * ```
 */
export function tg01fd(input: Tg01fdInput): Tg01fdResult {
  const given = readOptions('tg01fd', input, schema);
  const { joba = 'N', tol = 0 } = given;
  const { a, e, b, c, l, n, m, p } = descriptorOf('tg01fd', given, { square: false });
  const [compq, q] = factorOf('tg01fd', 'q', l, given.q, given.compq);
  const [compz, z] = factorOf('tg01fd', 'z', n, given.z, given.compz);
  const out = call('tg01fd', { compq, compz, joba, l, n, m, p, a, e, b, c, q, z, tol });
  const result = { a: out.a, e: out.e, b: out.b, c: out.c, q: out.q, z: out.z, ranke: out.ranke };
  return joba === 'N' ? result : { ...result, rnka22: out.rnka22 };
}
