import { call, type Matrix, type Shaped, type MatrixLike } from '../../matrix/index.js';
import { matrix, readOptions, real } from '../../options/index.js';
import { ofSize, required } from '../arguments.js';
import { type FactorMode, factorMode, factorOf } from './factors.js';
import { leading } from '../outputs.js';

/** The arguments of {@link mb04ud}. */
export interface Mb04udInput {
  /** Default: `'U'` if `q` is given, and otherwise `'I'`. */
  jobq?: FactorMode;
  /** Default: `'U'` if `z` is given, and otherwise `'I'`. */
  jobz?: FactorMode;
  a: MatrixLike;
  e: MatrixLike;
  q?: MatrixLike;
  z?: MatrixLike;
  /** Entries up to this size are zero. Default: 2⁻⁵³ times the largest entry. */
  tol?: number;
}

/** The results of {@link mb04ud}, which are the arguments of {@link mb04vd}. */
export interface Mb04udResult {
  a: Matrix;
  e: Matrix;
  q: Matrix;
  z: Matrix;
  ranke: number;
  /** For each row of `e`, the column in which it starts, counted from 1; negative where that is not a corner. */
  istair: number[];
}

export const pencilSchema = {
  jobq: factorMode,
  jobz: factorMode,
  a: matrix,
  e: matrix,
  q: matrix,
  z: matrix,
  tol: real,
};

type Given = Partial<Record<'a' | 'e' | 'q' | 'z', Matrix> & Record<'jobq' | 'jobz', FactorMode> & { tol: number }>;

type PencilArguments = Omit<Required<Given>, 'q' | 'z'> & Record<'q' | 'z', Shaped> & Record<'m' | 'n', number>;

/** The Fortran arguments that MB04UD and MB04VD share. */
export function pencilArguments(routine: string, given: Given): PencilArguments {
  const a = required(given.a, routine, 'a');
  const { rows: m, cols: n } = a;
  const e = ofSize(routine, 'e', given.e, m, n);
  const [jobq, q] = factorOf(routine, 'q', m, given.q, given.jobq);
  const [jobz, z] = factorOf(routine, 'z', n, given.z, given.jobz);
  return { jobq, jobz, m, n, a, e, q, z, tol: given.tol ?? 0 };
}

/**
 * Qᵀ·(sE − A)·Z with E in column echelon form, by an RQ factorization with row pivoting. Q is a permutation.
 *
 * @example
 * ```ts
 * mb04ud({ a: [[1, 0], [0, 1]], e: [[3, 4], [0, 0]] }).ranke; // 1
 * ```
 */
export function mb04ud(input: Mb04udInput): Mb04udResult {
  const { jobq, jobz, m, n, a, e, q, z, tol } = pencilArguments('mb04ud', readOptions('mb04ud', input, pencilSchema));
  const out = call('mb04ud', { jobq, jobz, m, n, a, e, q, z, tol, istair: m });
  return { a: out.a, e: out.e, q: out.q, z: out.z, ranke: out.ranke, istair: leading(out.istair, m) };
}
