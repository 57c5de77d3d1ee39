import { DescriptorError } from '../../errors.js';
import { call, type Matrix, type MatrixLike, type Shaped } from '../../matrix/index.js';
import { count, matrix, readOptions } from '../../options/index.js';
import { mode, type ModelArguments, descriptorOf } from '../arguments.js';
import { factorOf } from '../kronecker/factors.js';
import type { EquivalentModel } from './descriptor-staircases.js';

/** The arguments of {@link tg01bd}. */
export interface Tg01bdInput extends ModelArguments {
  /** E is general (`'G'`, the default), or upper triangular (`'U'`). */
  jobe?: 'G' | 'U';
  /** Q is not wanted (`'N'`), returned (`'I'`), or multiplied into `q` (`'V'`). Default: `'V'` if `q` is given, else `'I'`. */
  compq?: 'N' | 'I' | 'V';
  /** Likewise for Z. */
  compz?: 'N' | 'I' | 'V';
  /** Before this row and column, counted from 1 as in SLICOT, A and E are triangular already. Default: 1. */
  ilo?: number;
  /** After this row and column they are too. Default: n. */
  ihi?: number;
  e: MatrixLike;
  q?: MatrixLike;
  z?: MatrixLike;
}

const matrices = { a: matrix, e: matrix, b: matrix, c: matrix, q: matrix, z: matrix };
const factorMode = mode('N', 'I', 'V');
const schema = { jobe: mode('G', 'U'), compq: factorMode, compz: factorMode, ilo: count, ihi: count, ...matrices };

function factor(name: string, n: number, given?: Matrix, job?: 'N' | 'I' | 'V'): [string, Shaped] {
  const [letter, array] = factorOf('tg01bd', name, n, given, job === 'V' ? 'U' : job);
  return [letter === 'U' ? 'V' : letter, array];
}

/**
 * The generalized Hessenberg form of (A − λE, B, C): Qᵀ·A·Z is upper Hessenberg and Qᵀ·E·Z upper triangular, with
 * Qᵀ·B and C·Z (Moler and Stewart, SIAM J. Numer. Anal. 10, 1973).
 *
 * @example
 * ```ts
 * tg01bd({ a: [[1, 2], [3, 4]], e: [[1, 1], [1, 2]], b: [[1], [0]], c: [[0, 1]] }).e.get(1, 0); // 0
 * ```
 */
export function tg01bd(input: Tg01bdInput): EquivalentModel {
  const given = readOptions('tg01bd', input, schema);
  const { a, e, b, c, n, m, p } = descriptorOf('tg01bd', given);
  const { jobe = 'G', ilo = 1, ihi = n } = given;
  if (ilo < 1 || ihi > n || ihi < ilo - 1) {
    throw new DescriptorError('option', `tg01bd: ilo and ihi must have 1 ≤ ilo ≤ ihi ≤ ${n}, not ${ilo} and ${ihi}`);
  }
  const [compq, q] = factor('q', n, given.q, given.compq);
  const [compz, z] = factor('z', n, given.z, given.compz);
  const out = call('tg01bd', { jobe, compq, compz, n, m, p, ilo, ihi, a, e, b, c, q, z });
  return { a: out.a, e: out.e, b: out.b, c: out.c, q: out.q, z: out.z };
}
