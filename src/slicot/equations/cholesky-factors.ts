/** SB03OD and SG03BD: the Cholesky factors of the solutions of stable Lyapunov and Stein equations. */
import { upperTriangle } from '../../lapack/index.js';
import { call, type Matrix, type MatrixLike } from '../../matrix/index.js';
import { matrix, readOptions } from '../../options/index.js';
import { checkInfo, mode, padded } from '../arguments.js';
import { rightFactor, sized, solution, square, vectors } from './shapes.js';

/** The arguments of {@link sb03od}. */
export interface Sb03odInput {
  /** `'C'` continuous, `'D'` discrete. Default: `'C'`. */
  dico?: 'C' | 'D';
  /** `'F'`: the coefficients are in Schur form, and its orthogonal factors are given. Default: `'N'`. */
  fact?: 'N' | 'F';
  /** `'N'`: op(K) = K. `'T'`: op(K) = Kᵀ. Default: `'N'`. */
  trans?: 'N' | 'T';
  a: MatrixLike;
  /** The (left) Schur vectors, if `fact` is `'F'`. */
  q?: MatrixLike;
  /** op(B) is m×n. */
  b: MatrixLike;
}

/** The results of {@link sb03od}. */
export interface Sb03odResult {
  /** The Schur form of A. */
  a: Matrix;
  q: Matrix;
  /** The upper triangular factor U. */
  b: Matrix;
  /** At most 1; it multiplies B where U would overflow. */
  scale: number;
  /** The real parts of the eigenvalues; empty if `fact` is `'F'`. */
  wr: number[];
  /** Their imaginary parts. */
  wi: number[];
  /** 1 warns, as `INFO` = 1 does, that the equation is nearly singular. */
  iwarn: number;
}

/** The arguments of {@link sg03bd}. */
export interface Sg03bdInput extends Sb03odInput {
  e: MatrixLike;
  /** The right Schur vectors, if `fact` is `'F'`. */
  z?: MatrixLike;
}

/** The results of {@link sg03bd}. */
export interface Sg03bdResult extends Omit<Sb03odResult, 'wr' | 'wi'> {
  /** Qᵀ·E·Z. */
  e: Matrix;
  z: Matrix;
  /** The eigenvalues are (alphar + i·alphai)/beta. */
  alphar: number[];
  alphai: number[];
  beta: number[];
}

const schema = { dico: mode('C', 'D'), fact: mode('N', 'F'), trans: mode('N', 'T'), a: matrix, q: matrix, b: matrix };
const NOT_TRIANGULAR = ['option', "a is not quasi-triangular; take fact: 'N'"] as const;
const REAL_PAIR = ['option', "a 2×2 block of a has real eigenvalues; take fact: 'N'"] as const;

/**
 * The Cholesky factor U of X = op(U)ᵀ·op(U), where A is stable and −scale²·op(B)ᵀ·op(B) is op(A)ᵀ·X + X·op(A) or
 * op(A)ᵀ·X·op(A) − X (Hammarling 1982).
 *
 * @example
 * ```ts
 * sb03od({ a: [[-2]], b: [[4]] }).b.toArray(); // [[2]]
 * ```
 */
export function sb03od(input: Sb03odInput): Sb03odResult {
  const given = readOptions('sb03od', input, schema);
  const { dico = 'C', fact = 'N', trans = 'N' } = given;
  const A = square(given.a, 'sb03od', 'a');
  const n = A.rows;
  const { factor, m } = rightFactor(given.b, n, trans === 'T', 'sb03od', 'b');
  const data = { a: A, q: vectors(fact, given.q, n, 'sb03od', 'q'), b: padded(factor, n, n) };
  const { a, q, b, scale, wr, wi, info } = call('sb03od', { dico, fact, trans, n, m, ...data, wr: n, wi: n });
  const unstable = ['no-solution', 'a is not stable; sb03md solves the equation for X itself'] as const;
  if (info !== 1) {
    checkInfo('sb03od', info, {
      ...{ 2: unstable, 3: unstable, 4: NOT_TRIANGULAR, 5: REAL_PAIR },
      6: ['not-converged', 'the QR iteration failed; try scaling a'],
    });
  }
  const listed = (values: Float64Array): number[] => (fact === 'N' ? Array.from(values) : []);
  const U = solution(upperTriangle(b.block(0, n, 0, n)), 'sb03od');
  return { a, q, b: U, scale, wr: listed(wr), wi: listed(wi), iwarn: info };
}

/**
 * The Cholesky factor U of X = op(U)ᵀ·op(U), where A − λE is stable and −scale²·op(B)ᵀ·op(B) is
 * op(A)ᵀ·X·op(E) + op(E)ᵀ·X·op(A) or op(A)ᵀ·X·op(A) − op(E)ᵀ·X·op(E) (Penzl 1998).
 *
 * @example
 * ```ts
 * sg03bd({ a: [[-1]], e: [[2]], b: [[4]] }).b.toArray(); // [[2]]
 * ```
 */
export function sg03bd(input: Sg03bdInput): Sg03bdResult {
  const given = readOptions('sg03bd', input, { ...schema, e: matrix, z: matrix });
  const { dico = 'C', fact = 'N', trans = 'N' } = given;
  const A = square(given.a, 'sg03bd', 'a');
  const n = A.rows;
  const { factor, m } = rightFactor(given.b, n, trans === 'T', 'sg03bd', 'b');
  const [Q, Z] = (['q', 'z'] as const).map((name) => vectors(fact, given[name], n, 'sg03bd', name));
  const data = { a: A, e: sized(given.e, n, n, 'sg03bd', 'e'), q: Q, z: Z, b: padded(factor, n, n) };
  const result = call('sg03bd', { dico, fact, trans, n, m, ...data, alphar: n, alphai: n, beta: n });
  const { a, e, q, z, b, scale, info } = result;
  const unstable = ['no-solution', 'a − λ·e is not stable; sg03ad solves the equation for X itself'] as const;
  if (info !== 1) {
    checkInfo('sg03bd', info, {
      ...{ 2: NOT_TRIANGULAR, 3: REAL_PAIR, 5: unstable, 6: unstable },
      4: ['not-converged', 'the QZ iteration failed; try scaling a and e'],
    });
  }
  const [alphar, alphai, beta] = [result.alphar, result.alphai, result.beta].map((values) => Array.from(values));
  const U = solution(upperTriangle(b.block(0, n, 0, n)), 'sg03bd');
  return { a, e, q, z, b: U, scale, alphar, alphai, beta, iwarn: info };
}
