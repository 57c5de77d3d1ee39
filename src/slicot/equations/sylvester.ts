/** SB04MD, SB04QD and SB04OD: Sylvester equations. */
import { call, Matrix, type MatrixLike } from '../../matrix/index.js';
import { matrix, readOptions } from '../../options/index.js';
import { checkInfo, mode } from '../arguments.js';
import { sized, solution, square } from './shapes.js';

/** The arguments of {@link sb04md} and {@link sb04qd}. */
export interface Sb04mdInput {
  /** n×n. */
  a: MatrixLike;
  /** m×m. */
  b: MatrixLike;
  /** n×m. */
  c: MatrixLike;
}

/** The results of {@link sb04md} and {@link sb04qd}. */
export interface Sb04mdResult {
  /** The Hessenberg form of A, with its reflectors below it as DGEHRD stores them. */
  a: Matrix;
  /** The factors of those reflectors, `DWORK(2:N)`. */
  tau: number[];
  /** The Schur form Zᵀ·Bᵀ·Z. */
  b: Matrix;
  /** The solution X. */
  c: Matrix;
  z: Matrix;
}

/** The arguments of {@link sb04od}. */
export interface Sb04odInput {
  /** The pairs that are not in Schur form yet: `'R'` both, `'A'` (A, D), `'B'` (B, E), `'N'` neither. Default: `'R'`. */
  reduce?: 'R' | 'A' | 'B' | 'N';
  /** `'T'` solves the transposed system. Default: `'N'`. */
  trans?: 'N' | 'T';
  /** `'N'` only solves. `'1'` and `'2'` only estimate Dif, in the 1-norm or the Frobenius norm; `'D'` and `'F'` also solve. Default: `'N'`. */
  jobd?: '1' | '2' | 'D' | 'F' | 'N';
  a: MatrixLike;
  b: MatrixLike;
  c: MatrixLike;
  d: MatrixLike;
  e: MatrixLike;
  f: MatrixLike;
}

/** The results of {@link sb04od}. The transformations of a pair that was not reduced are empty. */
export interface Sb04odResult {
  /** Pᵀ·A·Q. */
  a: Matrix;
  /** Uᵀ·B·V. */
  b: Matrix;
  /** The solution R. */
  c: Matrix;
  /** Pᵀ·D·Q. */
  d: Matrix;
  /** Uᵀ·E·V. */
  e: Matrix;
  /** The solution L. */
  f: Matrix;
  /** At most 1; it multiplies the right sides where the solution would overflow. */
  scale: number;
  /** The estimate of Dif, if it was asked for. */
  dif?: number;
  p: Matrix;
  q: Matrix;
  u: Matrix;
  v: Matrix;
}

function hessenbergSchur(routine: 'sb04md' | 'sb04qd', input: Sb04mdInput): Sb04mdResult {
  const given = readOptions(routine, input, { a: matrix, b: matrix, c: matrix });
  const [A, B] = [square(given.a, routine, 'a'), square(given.b, routine, 'b')];
  const [n, m] = [A.rows, B.rows];
  const args = { n, m, a: A, b: B, c: sized(given.c, n, m, routine, 'c'), z: Matrix.zeros(m), dwork: n + 1 };
  const { a, b, c, z, dwork, info } = routine === 'sb04md' ? call('sb04md', args) : call('sb04qd', args);
  checkInfo(routine, info, {
    [info]:
      info > m
        ? ['no-solution', 'the equation is singular, so it has no unique solution']
        : ['not-converged', 'the QR iteration failed; try scaling b'],
  });
  return { a, tau: Array.from(dwork.subarray(1, n)), b, c: solution(c, routine), z };
}

/**
 * Solves A·X + X·B = C by the Hessenberg–Schur method (Golub, Nash and Van Loan 1979).
 *
 * @example
 * ```ts
 * sb04md({ a: [[1]], b: [[2]], c: [[6]] }).c.toArray(); // [[2]]
 * ```
 */
export function sb04md(input: Sb04mdInput): Sb04mdResult {
  return hessenbergSchur('sb04md', input);
}

/**
 * Solves X + A·X·B = C by the Hessenberg–Schur method (Golub, Nash and Van Loan 1979).
 *
 * @example
 * ```ts
 * sb04qd({ a: [[1]], b: [[2]], c: [[6]] }).c.toArray(); // [[2]]
 * ```
 */
export function sb04qd(input: Sb04mdInput): Sb04mdResult {
  return hessenbergSchur('sb04qd', input);
}

/**
 * Solves A·R − L·B = scale·C, D·R − L·E = scale·F, or the transposed system Aᵀ·R + Dᵀ·L = scale·C,
 * R·Bᵀ + L·Eᵀ = −scale·F, and estimates the separation Dif of the two pairs (Kågström and Westin 1989).
 *
 * @example
 * ```ts
 * sb04od({ a: 2, b: 1, c: 3, d: 1, e: 1, f: 1 }).c.toArray(); // [[2]]
 * ```
 */
export function sb04od(input: Sb04odInput): Sb04odResult {
  const given = readOptions('sb04od', input, {
    ...{ reduce: mode('R', 'A', 'B', 'N'), trans: mode('N', 'T'), jobd: mode('1', '2', 'D', 'F', 'N') },
    ...{ a: matrix, b: matrix, c: matrix, d: matrix, e: matrix, f: matrix },
  });
  const { reduce = 'R', trans = 'N', jobd = 'N' } = given;
  const pairs = { a: square(given.a, 'sb04od', 'a'), b: square(given.b, 'sb04od', 'b') };
  const [m, n] = [pairs.a.rows, pairs.b.rows];
  const part = (name: 'c' | 'd' | 'e' | 'f', rows: number, cols: number): Matrix =>
    sized(given[name], rows, cols, 'sb04od', name);
  const data = { ...pairs, c: part('c', m, n), d: part('d', m, m), e: part('e', n, n), f: part('f', m, n) };
  const first = Matrix.zeros(reduce === 'R' || reduce === 'A' ? m : 0);
  const second = Matrix.zeros(reduce === 'R' || reduce === 'B' ? n : 0);
  const room = { p: first, q: first, u: second, v: second, iwork: m + n + 6 };
  const result = call('sb04od', { reduce, trans, jobd, m, n, ...data, ...room });
  const { a, b, c, d, e, f, scale, dif, p, q, u, v, info } = result;
  checkInfo('sb04od', info, {
    1: ['not-converged', 'the QZ iteration failed; try scaling the pairs'],
    2: ['option', "a or b is not quasi-triangular; take reduce: 'R'"],
    3: ['no-solution', 'the pairs (a, d) and (b, e) have a common eigenvalue, so there is no unique solution'],
  });
  const estimate = trans === 'N' && jobd !== 'N' && { dif };
  return { a, b, c: solution(c, 'sb04od'), d, e, f: solution(f, 'sb04od'), scale, ...estimate, p, q, u, v };
}
