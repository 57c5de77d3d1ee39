/** SB02OD and SG02AD: algebraic Riccati equations. */
import { call, Matrix, type MatrixLike } from '../../matrix/index.js';
import { matrix, type OptionsOf, readOptions, real } from '../../options/index.js';
import { checkInfo, type Failures, mode, required } from '../arguments.js';
import { sized, solution, square } from './shapes.js';

/** The arguments of {@link sb02od}. */
export interface Sb02odInput {
  /** `'C'` continuous, `'D'` discrete. Default: `'C'`. */
  dico?: 'C' | 'D';
  /** `'G'`: `b` holds G = B·R⁻¹·Bᵀ, and `r` and `l` are not needed. Default: `'B'`. */
  jobb?: 'B' | 'G';
  /** `'C'`: `q` holds C, with Q = CᵀC. `'D'`: `r` holds D, with R = DᵀD. `'B'`: both. Default: `'N'`. */
  fact?: 'N' | 'C' | 'D' | 'B';
  /** The triangle of the symmetric matrices that is read. Default: `'U'`. */
  uplo?: 'U' | 'L';
  /** `'Z'`: L is zero. Default: `'N'` if `l` is given. */
  jobl?: 'Z' | 'N';
  /** `'S'` the stabilizing solution, `'U'` the antistabilizing one. Default: `'S'`. */
  sort?: 'S' | 'U';
  a: MatrixLike;
  b: MatrixLike;
  q: MatrixLike;
  r?: MatrixLike;
  l?: MatrixLike;
  /** The least reciprocal condition number of the factor that compresses the pencil. Default: `0`, which stands for ε. */
  tol?: number;
}

/** What {@link sb02od} and {@link sg02ad} both give. */
export interface RiccatiSchurForm {
  /** The solution. */
  x: Matrix;
  /** The 2n eigenvalues are (alfar + i·alfai)/beta; the first n are those of the closed loop. */
  alfar: number[];
  alfai: number[];
  beta: number[];
  /** The ordered Schur form S − λT of the scaled pencil. */
  s: Matrix;
  /** The identity where S is the Schur form of a Hamiltonian matrix. */
  t: Matrix;
  /** The right transformation to that form. */
  u: Matrix;
  /** From `DWORK`: X·E·U₁₁ = scale·U₂₁. */
  scale: number;
  /** `DWORK(2)`: the reciprocal condition number of the factor that compresses the pencil, if `jobb` is `'B'`. */
  rcondl?: number;
}

/** The results of {@link sb02od}. */
export interface Sb02odResult extends RiccatiSchurForm {
  /** The reciprocal condition number of the linear system that gives X. */
  rcond: number;
}

/** The arguments of {@link sg02ad}. */
export interface Sg02adInput extends Sb02odInput {
  /** `'G'` scales Q, R and L. Default: `'G'`. */
  scal?: 'G' | 'N';
  /** `'R'` refines the solution of the linear system that gives X. Default: `'N'`. */
  acc?: 'R' | 'N';
  /** Invertible. */
  e: MatrixLike;
}

/** The results of {@link sg02ad}. */
export interface Sg02adResult extends RiccatiSchurForm {
  /** The reciprocal condition number of the linear system that gives X. */
  rcondu: number;
  /** `DWORK(3)`: its reciprocal pivot growth, if `acc` is `'R'`. */
  growth?: number;
  /** 1: X may be inaccurate, for poor scaling or for eigenvalues close to the boundary. */
  iwarn: number;
}

const schema = {
  ...{ dico: mode('C', 'D'), jobb: mode('B', 'G'), fact: mode('N', 'C', 'D', 'B'), uplo: mode('U', 'L') },
  ...{ jobl: mode('Z', 'N'), sort: mode('S', 'U'), a: matrix, b: matrix, q: matrix, r: matrix, l: matrix, tol: real },
};

const ON_BOUNDARY = ['no-solution', 'the pencil has eigenvalues on or close to the stability boundary'] as const;
const NO_GRAPH = ['no-solution', 'the deflating subspace gives no finite X; is the system stabilizable?'] as const;
const FAILURES: Failures = {
  1: ['singular-pencil', 'the extended pencil is singular, since [B; L; R] lacks full column rank'],
  2: ['not-converged', 'the QZ iteration failed; try scaling the data'],
  3: ['no-solution', 'the eigenvalues are too close to each other to be reordered'],
  4: ON_BOUNDARY,
  5: ON_BOUNDARY,
};

type Arguments = Record<'dico' | 'jobb' | 'fact' | 'uplo' | 'jobl' | 'sort', string> &
  Record<'n' | 'm' | 'p' | 'tol' | 'alfar' | 'alfai' | 'beta' | 'bwork', number> &
  Record<'a' | 'b' | 'q' | 'r' | 'l', Matrix> &
  Record<'x' | 's' | 't' | 'u', { rows: number; cols: number }>;

function argumentsOf(routine: string, given: OptionsOf<typeof schema>): Arguments {
  const { dico = 'C', jobb = 'B', fact = 'N', uplo = 'U', jobl = given.l ? 'N' : 'Z', sort = 'S', tol = 0 } = given;
  const a = square(given.a, routine, 'a');
  const n = a.rows;
  const part = (name: 'b' | 'q' | 'r' | 'l', rows: number, cols: number): Matrix =>
    sized(given[name], rows, cols, routine, name);
  const hasR = jobb === 'B';
  const m = hasR ? required(given.b, routine, 'b').cols || required(given.r, routine, 'r').cols : 0;
  const [hasC, hasD] = [fact === 'C' || fact === 'B', hasR && (fact === 'D' || fact === 'B')];
  const p = hasC || hasD ? required(hasC ? given.q : given.r, routine, hasC ? 'q' : 'r').rows : 0;
  const rows = 2 * n + m;
  return {
    ...{ dico, jobb, fact, uplo, jobl, sort, n, m, p, tol, a, b: part('b', n, hasR ? m : n) },
    q: part('q', hasC ? p : n, n),
    r: hasR ? part('r', hasD ? p : m, m) : Matrix.zeros(0),
    l: hasR && jobl === 'N' ? part('l', n, m) : Matrix.zeros(0),
    ...{ x: { rows: n, cols: n }, s: { rows, cols: rows }, t: { rows, cols: 2 * n }, u: { rows: 2 * n, cols: 2 * n } },
    ...{ alfar: 2 * n, alfai: 2 * n, beta: 2 * n, bwork: 2 * n },
  };
}

function schurFormOf(
  routine: string,
  { n, jobb }: Arguments,
  result: Record<'x' | 's' | 't' | 'u', Matrix> & Record<'alfar' | 'alfai' | 'beta' | 'dwork', Float64Array>,
  scale: number,
): RiccatiSchurForm {
  const [alfar, alfai, beta] = [result.alfar, result.alfai, result.beta].map((values) => Array.from(values));
  const [s, t] = [result.s, result.t].map((M) => M.block(0, 2 * n, 0, 2 * n));
  const compression = jobb === 'B' && n > 0 && { rcondl: result.dwork[1] };
  return { x: solution(result.x, routine), alfar, alfai, beta, s, t, u: result.u, scale, ...compression };
}

/**
 * Solves Q + AᵀX + XA − (L + XB)·R⁻¹·(L + XB)ᵀ = 0 or X = AᵀXA − (L + AᵀXB)·(R + BᵀXB)⁻¹·(L + AᵀXB)ᵀ + Q by deflating
 * subspaces (Van Dooren 1981). `care` and `dare` also balance the problem and refine the solution.
 *
 * @example
 * ```ts
 * sb02od({ a: 0, b: 1, q: 4, r: 1 }).x.toArray(); // [[2]]
 * ```
 */
export function sb02od(input: Sb02odInput): Sb02odResult {
  const args = argumentsOf('sb02od', readOptions('sb02od', input, schema));
  const result = call('sb02od', args);
  checkInfo('sb02od', result.info, { ...FAILURES, 6: NO_GRAPH });
  const form = schurFormOf('sb02od', args, result, result.dwork[2]);
  const isHamiltonian = args.dico === 'C' && args.jobb === 'G';
  return { ...form, t: isHamiltonian ? Matrix.identity(2 * args.n) : form.t, rcond: result.rcond };
}

/**
 * Solves Q + AᵀXE + EᵀXA − (L + EᵀXB)·R⁻¹·(L + EᵀXB)ᵀ = 0 or EᵀXE = AᵀXA − (L + AᵀXB)·(R + BᵀXB)⁻¹·(L + AᵀXB)ᵀ + Q by
 * deflating subspaces (Arnold and Laub 1984).
 *
 * @example
 * ```ts
 * sg02ad({ a: 0, e: 2, b: 1, q: 4, r: 1 }).x.toArray(); // [[1]]
 * ```
 */
export function sg02ad(input: Sg02adInput): Sg02adResult {
  const given = readOptions('sg02ad', input, { ...schema, scal: mode('G', 'N'), acc: mode('R', 'N'), e: matrix });
  const { scal = 'G', acc = 'N' } = given;
  const args = argumentsOf('sg02ad', given);
  const result = call('sg02ad', { ...args, scal, acc, e: sized(given.e, args.n, args.n, 'sg02ad', 'e') });
  const { rcondu, dwork, iwarn, info } = result;
  checkInfo('sg02ad', info, { ...FAILURES, 6: ON_BOUNDARY, 7: NO_GRAPH });
  return { ...schurFormOf('sg02ad', args, result, dwork[3]), rcondu, ...(acc === 'R' && { growth: dwork[2] }), iwarn };
}
