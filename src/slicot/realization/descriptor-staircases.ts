/** TG01HD and TG01ID: the staircase forms of descriptor models. */
import { call, type Matrix, type MatrixLike } from '../../matrix/index.js';
import { matrix, type OptionsOf, readOptions } from '../../options/index.js';
import { mode, type ModelArguments, descriptorOf, padded } from '../arguments.js';
import { leading } from '../outputs.js';
import { type FactorMode, factorMode, factorOf, reciprocalCondition } from '../kronecker/factors.js';

/** The arguments that {@link tg01hd} and {@link tg01id} share. */
export interface DescriptorStaircaseInput extends ModelArguments {
  /** Default: `'U'` if `q` is given, and otherwise `'I'`. */
  compq?: FactorMode;
  /** Default: `'U'` if `z` is given, and otherwise `'I'`. */
  compz?: FactorMode;
  e: MatrixLike;
  q?: MatrixLike;
  z?: MatrixLike;
  /** The least reciprocal condition number of a stair. Default: n²·ε. */
  tol?: number;
}

/** Qᵀ·A·Z, Qᵀ·E·Z, Qᵀ·B and C·Z, with Q and Z. */
export type EquivalentModel = Record<'a' | 'e' | 'b' | 'c' | 'q' | 'z', Matrix>;

/** The arguments of {@link tg01hd}. */
export interface Tg01hdInput extends DescriptorStaircaseInput {
  /** Separate all uncontrollable eigenvalues (`'C'`, the default), the finite (`'F'`) or the nonzero ones (`'I'`). */
  jobcon?: 'C' | 'F' | 'I';
}

/** The results of {@link tg01hd}. */
export interface Tg01hdResult extends EquivalentModel {
  /** The order of the controllable part, which leads. */
  ncont: number;
  /** For `'C'`, the order of the block that follows it, which the second staircase has separated. */
  niucon: number;
  /** The number of stairs. */
  nrblck: number;
  /** Their rows. */
  rtau: number[];
}

/** The arguments of {@link tg01id}. */
export interface Tg01idInput extends DescriptorStaircaseInput {
  /** Separate all unobservable eigenvalues (`'O'`, the default), the finite (`'F'`) or the nonzero ones (`'I'`). */
  jobobs?: 'O' | 'F' | 'I';
}

/** The results of {@link tg01id}. */
export interface Tg01idResult extends EquivalentModel {
  /** The order of the observable part, which trails. */
  nobsv: number;
  /** For `'O'`, the order of the block before it, which the second staircase has separated. */
  niuobs: number;
  /** The number of stairs. */
  nlblck: number;
  /** Their columns, from the last on. */
  ctau: number[];
}

const matrices = { a: matrix, e: matrix, b: matrix, c: matrix, q: matrix, z: matrix };
const common = { compq: factorMode, compz: factorMode, ...matrices, tol: reciprocalCondition };
const controllabilitySchema = { ...common, jobcon: mode('C', 'F', 'I') };
const observabilitySchema = { ...common, jobobs: mode('O', 'F', 'I') };

function argumentsOf(routine: string, given: OptionsOf<typeof common>) {
  const { a, e, b, c, n, m, p } = descriptorOf(routine, given);
  const [compq, q] = factorOf(routine, 'q', n, given.q, given.compq);
  const [compz, z] = factorOf(routine, 'z', n, given.z, given.compz);
  return { compq, compz, n, m, p, a, e, b, c, q, z, tol: given.tol ?? 0 };
}

/**
 * The controllability staircase form of (A − λE, B, C): Qᵀ·(A − λE)·Z is block upper triangular, and Qᵀ·B is zero below
 * its first block, which is controllable. There [B A] is a staircase and E triangular for `'F'`, and otherwise [B E] is
 * a staircase and A triangular (Varga, Kybernetika 26, 1990).
 *
 * @example
 * ```ts
 * tg01hd({ a: [[1, 0], [0, 1]], e: [[1, 0], [0, 0]], b: [[1], [0]], c: [[1, 1]] }).ncont; // 1
 * ```
 */
export function tg01hd(input: Tg01hdInput): Tg01hdResult {
  const given = readOptions('tg01hd', input, controllabilitySchema);
  const args = argumentsOf('tg01hd', given);
  // Object.assign takes a fraction of the time of a spread that is followed by further keys.
  const out = call('tg01hd', Object.assign(args, { jobcon: given.jobcon ?? 'C', rtau: args.n }));
  const { a, e, b, c, q, z, ncont, niucon, nrblck } = out;
  return { a, e, b, c, q, z, ncont, niucon, nrblck, rtau: leading(out.rtau, nrblck) };
}

/**
 * The observability staircase form of (A − λE, B, C), the dual of {@link tg01hd}: the observable part is the last
 * diagonal block, and C·Z is zero before it.
 *
 * @example
 * ```ts
 * tg01id({ a: [[1, 0], [0, 1]], e: [[1, 0], [0, 0]], b: [[1], [1]], c: [[1, 0]] }).nobsv; // 1
 * ```
 */
export function tg01id(input: Tg01idInput): Tg01idResult {
  const given = readOptions('tg01id', input, observabilitySchema);
  const args = argumentsOf('tg01id', given);
  const { n, m, p } = args;
  const room = { b: padded(args.b, n, p), c: padded(args.c, m, n) };
  const out = call('tg01id', { ...args, ...room, jobobs: given.jobobs ?? 'O', ctau: n });
  const { a, e, q, z, nobsv, niuobs, nlblck } = out;
  const [b, c] = [out.b.columnRange(0, m), out.c.rowRange(0, p)];
  return { a, e, b, c, q, z, nobsv, niuobs, nlblck, ctau: leading(out.ctau, nlblck) };
}
