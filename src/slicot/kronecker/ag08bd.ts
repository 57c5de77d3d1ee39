import { call, type Matrix, type MatrixLike } from '../../matrix/index.js';
import { matrix, readOptions } from '../../options/index.js';
import { mode, type ModelArguments, descriptorOf } from '../arguments.js';
import { reciprocalCondition } from './factors.js';
import { cutToSquare, leading } from '../outputs.js';

/** The arguments of {@link ag08bd}. `a` and `e` are l × n. */
export interface Ag08bdInput extends ModelArguments {
  /** `'S'` balances the system first. Default: `'N'`. */
  equil?: 'S' | 'N';
  /** Default: the identity. */
  e?: MatrixLike;
  /** Default: zero. */
  d?: MatrixLike;
  /** The least reciprocal condition number of a block of full rank. Default: l·n·ε/2 for E, and (l + p)(n + m)·ε otherwise. */
  tol?: number;
}

/** The results of {@link ag08bd}. */
export interface Ag08bdResult {
  /** Af: the finite zeros are the eigenvalues of a − λ·e. */
  a: Matrix;
  /** Ef. */
  e: Matrix;
  /** The number of finite zeros. */
  nfz: number;
  /** The normal rank of the system pencil. */
  nrank: number;
  /** The normal rank of the transfer function matrix, if A − λE is regular: `IWORK(1)` in SLICOT's manual. */
  rank: number;
  /** The number of infinite zeros. */
  niz: number;
  /** The highest degree of an infinite zero. */
  dinfz: number;
  nkror: number;
  ninfe: number;
  nkrol: number;
  /** Entry k counts the infinite zeros of degree k + 1. */
  infz: number[];
  /** The right Kronecker indices. */
  kronr: number[];
  /** The multiplicities of the infinite eigenvalues. */
  infe: number[];
  /** The left Kronecker indices. */
  kronl: number[];
}

const schema = {
  equil: mode('S', 'N'),
  a: matrix,
  e: matrix,
  b: matrix,
  c: matrix,
  d: matrix,
  tol: reciprocalCondition,
};

/**
 * A regular pencil whose eigenvalues are the finite zeros of [A − λE B; C D], with that pencil's infinite and singular
 * structure (Misra, Van Dooren and Varga, Automatica 30, 1994).
 *
 * @example
 * ```ts
 * ag08bd({ a: -1, e: 2, b: 1, c: 1 }).infz; // [1]: 1/(2s + 1) has one zero at infinity
 * ```
 */
export function ag08bd(input: Ag08bdInput): Ag08bdResult {
  const given = readOptions('ag08bd', input, schema);
  const { equil = 'N', tol = 0 } = given;
  const { a, e, b, c, d, l, n, m, p } = descriptorOf('ag08bd', given, { square: false });
  const [infz, kronr, infe, kronl] = [n + 1, n + m + 1, 1 + Math.min(l + p, n + m), l + p + 1];
  const out = call('ag08bd', { equil, l, n, m, p, a, e, b, c, d, tol, infz, kronr, infe, kronl });
  const { nfz, nrank, niz, dinfz, nkror, ninfe, nkrol } = out;
  return {
    a: cutToSquare(out.a, nfz),
    e: cutToSquare(out.e, nfz),
    nfz,
    nrank,
    rank: out.iwork[0],
    niz,
    dinfz,
    nkror,
    ninfe,
    nkrol,
    infz: leading(out.infz, dinfz),
    kronr: leading(out.kronr, nkror),
    infe: leading(out.infe, ninfe),
    kronl: leading(out.kronl, nkrol),
  };
}
