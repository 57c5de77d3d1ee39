/** TB01ID and TG01AD: balancing by powers of ten. */
import { call, type Matrix, type MatrixLike } from '../../matrix/index.js';
import { matrix, nonNegative, reader, readOptions } from '../../options/index.js';
import { mode, type ModelArguments, descriptorOf, modelOf } from '../arguments.js';

/** The arguments of {@link tb01id}. */
export interface Tb01idInput extends ModelArguments {
  /** Which of B and C take part: `'A'` both (the default), `'B'` or `'C'` that one, `'N'` neither. */
  job?: 'A' | 'B' | 'C' | 'N';
  /** The most by which a zero row or column may reduce the norm in one step, above 1. Default: 10. */
  maxred?: number;
}

/** The results of {@link tb01id}. */
export interface Tb01idResult {
  a: Matrix;
  b: Matrix;
  c: Matrix;
  /** The diagonal of D. */
  scale: Float64Array;
  /** The 1-norm of the given system matrix over that of the balanced one, unless that is zero. */
  maxred: number;
}

/** The arguments of {@link tg01ad}. `a` and `e` are l × n. */
export interface Tg01adInput extends ModelArguments {
  /** Which of B and C take part: `'A'` both (the default), `'B'` or `'C'` that one, `'N'` neither. */
  job?: 'A' | 'B' | 'C' | 'N';
  e: MatrixLike;
  /** Entries up to this modulus are ignored. Default: 0. */
  thresh?: number;
}

/** The results of {@link tg01ad}. */
export interface Tg01adResult {
  a: Matrix;
  e: Matrix;
  b: Matrix;
  c: Matrix;
  /** The diagonal of Dl. */
  lscale: Float64Array;
  /** The diagonal of Dr. */
  rscale: Float64Array;
}

const common = { job: mode('A', 'B', 'C', 'N'), a: matrix, b: matrix, c: matrix };
const reduction = reader<number>(
  'a number of 1 or more, or 0 for the default',
  (value) => Number.isFinite(value) && (Number(value) <= 0 || Number(value) >= 1),
);

/**
 * Balances a standard model: gives (D⁻¹·A·D, D⁻¹·B, C·D), with D a diagonal matrix of powers of ten, so that each
 * state's row and column of [A B; C 0] have nearly the same 1-norm (Parlett and Reinsch, Numer. Math. 13, 1969).
 *
 * @example
 * ```ts
 * tb01id({ a: [[0, 1e4], [1, 0]], b: [[0], [1]], c: [[1, 0]], job: 'N' }).scale; // [100, 1]
 * ```
 */
export function tb01id(input: Tb01idInput): Tb01idResult {
  const given = readOptions('tb01id', input, { ...common, maxred: reduction });
  const { a, b, c, n, m, p } = modelOf('tb01id', given);
  const out = call('tb01id', { job: given.job ?? 'A', n, m, p, maxred: given.maxred ?? 0, a, b, c, scale: n });
  return { a: out.a, b: out.b, c: out.c, scale: out.scale, maxred: out.maxred };
}

/**
 * Balances a descriptor model: gives (Dl·(A − λE)·Dr, Dl·B, C·Dr), with Dl and Dr diagonal matrices of powers of ten
 * that bring the logarithms of the entries nearest to zero (Ward, SIAM J. Sci. Stat. Comput. 2, 1981).
 *
 * @example
 * ```ts
 * tg01ad({ a: [[1e6]], e: [[1e6]], b: [[1e2]], c: [[1e4]] }).lscale; // [0.01]
 * ```
 */
export function tg01ad(input: Tg01adInput): Tg01adResult {
  const given = readOptions('tg01ad', input, { ...common, e: matrix, thresh: nonNegative });
  const { job = 'A', thresh = 0 } = given;
  const { a, e, b, c, l, n, m, p } = descriptorOf('tg01ad', given, { square: false });
  const out = call('tg01ad', { job, l, n, m, p, thresh, a, e, b, c, lscale: l, rscale: n });
  return { a: out.a, e: out.e, b: out.b, c: out.c, lscale: out.lscale, rscale: out.rscale };
}
