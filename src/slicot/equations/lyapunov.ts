/** SB03MD and SG03AD: Lyapunov and Stein equations. */
import { call, Matrix, type MatrixLike } from '../../matrix/index.js';
import { matrix, readOptions } from '../../options/index.js';
import { checkInfo, mode } from '../arguments.js';
import { sized, solution, square, vectors } from './shapes.js';

/** The modes that {@link sb03md} and {@link sg03ad} share. */
export interface LyapunovModes {
  /** `'C'` continuous, `'D'` discrete. Default: `'C'`. */
  dico?: 'C' | 'D';
  /** `'X'` the solution, `'S'` the separation, `'B'` both. Default: `'X'`. */
  job?: 'X' | 'S' | 'B';
  /** `'F'`: the coefficients are in Schur form, and its orthogonal factors are given. Default: `'N'`. */
  fact?: 'N' | 'F';
}

/** The estimates that {@link sb03md} and {@link sg03ad} give. */
export interface LyapunovEstimates {
  /** At most 1; it multiplies the right side where the solution would overflow. */
  scale: number;
  /** The separation, unless `job` is `'X'`. */
  sep?: number;
  /** The estimated relative error of the solution, if `job` is `'B'`. */
  ferr?: number;
  /** 0, or the `INFO` which warns that the equation is nearly singular and was solved with perturbed values. */
  iwarn: number;
}

/** The arguments of {@link sb03md}. */
export interface Sb03mdInput extends LyapunovModes {
  /** `'N'`: op(A) = A. `'T'` or `'C'`: op(A) = Aᵀ. Default: `'N'`. */
  trana?: 'N' | 'T' | 'C';
  a: MatrixLike;
  /** The Schur vectors, if `fact` is `'F'`. */
  u?: MatrixLike;
  /** Symmetric; its upper triangle is read. Not needed if `job` is `'S'`. */
  c?: MatrixLike;
}

/** The results of {@link sb03md}. */
export interface Sb03mdResult extends LyapunovEstimates {
  /** The Schur form Uᵀ·A·U. */
  a: Matrix;
  u: Matrix;
  /** The solution X; empty if `job` is `'S'`. */
  c: Matrix;
  /** The real parts of the eigenvalues; empty if `fact` is `'F'`. */
  wr: number[];
  /** Their imaginary parts. */
  wi: number[];
}

/** The arguments of {@link sg03ad}. */
export interface Sg03adInput extends LyapunovModes {
  /** `'N'`: op(M) = M. `'T'`: op(M) = Mᵀ. Default: `'N'`. */
  trans?: 'N' | 'T';
  /** The triangle of `x` that is read. Default: `'U'`. */
  uplo?: 'U' | 'L';
  a: MatrixLike;
  e: MatrixLike;
  /** The left Schur vectors, if `fact` is `'F'`. */
  q?: MatrixLike;
  /** The right ones. */
  z?: MatrixLike;
  /** The symmetric right side Y. Not needed if `job` is `'S'`. */
  x?: MatrixLike;
}

/** The results of {@link sg03ad}. */
export interface Sg03adResult extends LyapunovEstimates {
  /** Qᵀ·A·Z. */
  a: Matrix;
  /** Qᵀ·E·Z. */
  e: Matrix;
  q: Matrix;
  z: Matrix;
  /** The solution; empty if `job` is `'S'`. */
  x: Matrix;
  /** The eigenvalues are (alphar + i·alphai)/beta; empty if `fact` is `'F'`. */
  alphar: number[];
  alphai: number[];
  beta: number[];
}

const modes = { dico: mode('C', 'D'), job: mode('X', 'S', 'B'), fact: mode('N', 'F') };

function estimates(
  job: string,
  { scale, sep, ferr, info }: Record<'scale' | 'sep' | 'ferr' | 'info', number>,
): LyapunovEstimates {
  return { scale: job === 'S' ? 1 : scale, ...(job !== 'X' && { sep }), ...(job === 'B' && { ferr }), iwarn: info };
}

/**
 * Solves op(A)ᵀ·X + X·op(A) = scale·C or op(A)ᵀ·X·op(A) − X = scale·C, and estimates the separation (Bartels and
 * Stewart 1972; Barraud 1977).
 *
 * @example
 * ```ts
 * sb03md({ a: [[-1]], c: [[-4]] }).c.toArray(); // [[2]]
 * ```
 */
export function sb03md(input: Sb03mdInput): Sb03mdResult {
  const given = readOptions('sb03md', input, { ...modes, trana: mode('N', 'T', 'C'), a: matrix, u: matrix, c: matrix });
  const { dico = 'C', job = 'X', fact = 'N', trana = 'N' } = given;
  const a = square(given.a, 'sb03md', 'a');
  const n = a.rows;
  const u = vectors(fact, given.u, n, 'sb03md', 'u');
  const c = job === 'S' ? Matrix.zeros(0) : sized(given.c, n, n, 'sb03md', 'c');
  const result = call('sb03md', { dico, job, fact, trana, n, a, u, c, wr: n, wi: n });
  const { info } = result;
  if (info <= n) checkInfo('sb03md', info, { [info]: ['not-converged', 'the QR iteration failed; try scaling a'] });
  const listed = (values: Float64Array): number[] => (fact === 'N' ? Array.from(values) : []);
  const form = { a: result.a, u: result.u, wr: listed(result.wr), wi: listed(result.wi) };
  return { ...form, c: solution(result.c, 'sb03md'), ...estimates(job, result) };
}

/**
 * Solves op(A)ᵀ·X·op(E) + op(E)ᵀ·X·op(A) = scale·Y or op(A)ᵀ·X·op(A) − op(E)ᵀ·X·op(E) = scale·Y, and estimates the
 * separation (Penzl 1998).
 *
 * @example
 * ```ts
 * sg03ad({ a: [[-1]], e: [[2]], x: [[-4]] }).x.toArray(); // [[1]]
 * ```
 */
export function sg03ad(input: Sg03adInput): Sg03adResult {
  const matrices = { a: matrix, e: matrix, q: matrix, z: matrix, x: matrix };
  const given = readOptions('sg03ad', input, { ...modes, trans: mode('N', 'T'), uplo: mode('U', 'L'), ...matrices });
  const { dico = 'C', job = 'X', fact = 'N', trans = 'N', uplo = 'U' } = given;
  const a = square(given.a, 'sg03ad', 'a');
  const n = a.rows;
  const e = sized(given.e, n, n, 'sg03ad', 'e');
  const [q, z] = (['q', 'z'] as const).map((name) => vectors(fact, given[name], n, 'sg03ad', name));
  const x = job === 'S' ? Matrix.zeros(n, 0) : sized(given.x, n, n, 'sg03ad', 'x');
  const result = call('sg03ad', { dico, job, fact, trans, uplo, n, a, e, q, z, x, alphar: n, alphai: n, beta: n });
  if (result.info < 3) {
    checkInfo('sg03ad', result.info, {
      1: ['option', "a is not quasi-triangular; take fact: 'N'"],
      2: ['not-converged', 'the QZ iteration failed; try scaling a and e'],
    });
  }
  const [alphar, alphai, beta] = [result.alphar, result.alphai, result.beta].map((values) =>
    fact === 'N' ? Array.from(values) : [],
  );
  const form = { a: result.a, e: result.e, q: result.q, z: result.z, alphar, alphai, beta };
  return { ...form, x: job === 'S' ? Matrix.zeros(0) : solution(result.x, 'sg03ad'), ...estimates(job, result) };
}
