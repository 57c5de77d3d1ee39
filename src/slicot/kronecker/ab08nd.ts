/** The zeros and the normal rank of a standard system. */
import { call, type Matrix, type MatrixLike } from '../../matrix/index.js';
import { matrix, readOptions, real } from '../../options/index.js';
import { mode, type ModelArguments, modelOf } from '../arguments.js';
import { cutToSquare, leading } from '../outputs.js';

/** The arguments of {@link ab08nd} and {@link ab08md}. */
export interface Ab08ndInput extends ModelArguments {
  /** `'S'` balances the system first. Default: `'N'`. */
  equil?: 'S' | 'N';
  /** Default: zero. */
  d?: MatrixLike;
  /** The least reciprocal condition number of a block of full rank. It is raised to √((n + p)(n + m))·ε, the default. */
  tol?: number;
}

/** The results of {@link ab08nd}. */
export interface Ab08ndResult {
  /** The number of finite invariant zeros. */
  nu: number;
  /** The normal rank of the transfer function matrix. */
  rank: number;
  /** The highest degree of an infinite zero. */
  dinfz: number;
  nkror: number;
  nkrol: number;
  /** Entry k counts the infinite zeros of degree k + 1. */
  infz: number[];
  /** The right Kronecker indices. */
  kronr: number[];
  /** The left Kronecker indices. */
  kronl: number[];
  /** The zeros are the eigenvalues of af − λ·bf. */
  af: Matrix;
  bf: Matrix;
}

const schema = { equil: mode('S', 'N'), a: matrix, b: matrix, c: matrix, d: matrix, tol: real };

/**
 * A regular pencil whose eigenvalues are the invariant zeros of (A, B, C, D), with the infinite zeros and the Kronecker
 * indices (Emami-Naeini and Van Dooren, Automatica 18, 1982).
 *
 * @example
 * ```ts
 * const { af, bf } = ab08nd({ a: -1, b: 1, c: 1, d: 1 });
 * af.get(0, 0) / bf.get(0, 0); // −2
 * ```
 */
export function ab08nd(input: Ab08ndInput): Ab08ndResult {
  const given = readOptions('ab08nd', input, schema);
  const { equil = 'N', tol = 0 } = given;
  const { a, b, c, d, n, m, p } = modelOf('ab08nd', given);
  const out = call('ab08nd', {
    equil,
    n,
    m,
    p,
    a,
    b,
    c,
    d,
    tol,
    infz: n,
    kronr: Math.max(n, m) + 1,
    kronl: Math.max(n, p) + 1,
    af: { rows: n + m, cols: n + Math.min(p, m) },
    bf: { rows: n + p, cols: n + m },
  });
  const { nu, rank, dinfz, nkror, nkrol } = out;
  const [infz, kronr, kronl] = [leading(out.infz, dinfz), leading(out.kronr, nkror), leading(out.kronl, nkrol)];
  const [af, bf] = [cutToSquare(out.af, nu), cutToSquare(out.bf, nu)];
  return { nu, rank, dinfz, nkror, nkrol, infz, kronr, kronl, af, bf };
}

/**
 * The normal rank of C·(λI − A)⁻¹·B + D, by the first half of the reduction of {@link ab08nd}.
 *
 * @example
 * ```ts
 * ab08md({ a: -1, b: [[1, 2]], c: [[1], [3]] }).rank; // 1
 * ```
 */
export function ab08md(input: Ab08ndInput): { rank: number } {
  const given = readOptions('ab08md', input, schema);
  const { equil = 'N', tol = 0 } = given;
  const { a, b, c, d, n, m, p } = modelOf('ab08md', given);
  return { rank: call('ab08md', { equil, n, m, p, a, b, c, d, tol }).rank };
}
