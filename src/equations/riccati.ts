import { DescriptorError } from '../errors.js';
import { lu } from '../lapack/index.js';
import type { SchurForm } from '../lapack/schur.js';
import { type Complex, Matrix, type MatrixLike, modulus } from '../matrix/index.js';
import { EPS, flag, matrix, readOptions } from '../options/index.js';
import {
  type RiccatiData,
  riccatiSubspace,
  type SubspaceFailure,
  type SubspaceSolution,
} from '../slicot/equations/riccati-subspace.js';
import { sized, square } from '../slicot/equations/shapes.js';
import { scaleRows } from '../slicot/realization/scaling.js';
import { type RefinedSolution, refineRiccati, type Start } from './riccati-newton.js';
import { projectRiccati } from './riccati-projection.js';
import {
  balanceRiccati,
  factorEquilibrated,
  scaleBoth,
  type ScaledRiccati,
  scaleForUnstable,
  unscaledRiccati,
} from './riccati-scaling.js';
import { asSymmetric, symmetricPart } from './symmetry.js';

/** The options of {@link care} and {@link dare}. */
export interface RiccatiOptions {
  /** An invertible matrix. Default: the identity. */
  E?: MatrixLike;
  /** The cross term, as large as B. Default: zero. */
  S?: MatrixLike;
  /** Balance the equation by powers of two first. Default: `true`. */
  prescale?: boolean;
}

/** The result of {@link care} and {@link dare}. */
export interface RiccatiSolution {
  /** The stabilizing solution, which is symmetric. */
  X: Matrix;
  /** The gain. */
  F: Matrix;
  /** The eigenvalues of the closed loop A − B·F − λE. */
  poles: Complex[];
}

/** Eliminating the inputs loses the digits of R's condition number, which Newton's method must be able to win back. */
const ELIMINATION_RCOND = 1e-4;
/** A solution with a larger error is kept only if no other attempt does better. */
const ACCEPTED_ERROR = 1e-11;
/** Where the feedback outweighs A by more, the closed loop may give its poles less accurately than the whole pencil does. */
const LARGEST_GAIN = 100;

function readData(operation: string, given: MatrixLike[], E?: Matrix, S?: Matrix): RiccatiData {
  const [A, B, Q, R] = given.map((M, k) => Matrix.from(M, `${operation}: ${'ABQR'[k]}`));
  const n = square(A, operation, 'A').rows;
  const m = n > 0 ? B.cols : R.rows;
  return {
    discrete: operation === 'dare',
    A,
    E: E ? sized(E, n, n, operation, 'E') : Matrix.identity(n),
    B: sized(B, n, m, operation, 'B'),
    Q: asSymmetric(sized(Q, n, n, operation, 'Q'), `${operation}: Q`),
    R: asSymmetric(sized(R, m, m, operation, 'R'), `${operation}: R`),
    S: S ? sized(S, n, m, operation, 'S') : Matrix.zeros(n, m),
  };
}

/** Equilibration is slow on a triangular matrix, and of no use to a well-conditioned one. */
const isInvertible = (E: Matrix): boolean =>
  E.isIdentity() || lu(E).rcond() > Math.sqrt(EPS) || factorEquilibrated(E).rcond > EPS / 2;

function checkInvertible(operation: string, { discrete, E, R }: RiccatiData): void {
  if (!isInvertible(E)) {
    const advice = 'remove the non-dynamic modes first, with gss2ss or gminreal';
    throw new DescriptorError('no-solution', `${operation}: E is singular; ${advice}`);
  }
  if (!discrete && !(factorEquilibrated(R).rcond > EPS / 2)) {
    throw new DescriptorError('no-solution', `${operation}: R is singular; give every input a weight`);
  }
}

/** With E = I and a well-conditioned R, the QR iteration on the Hamiltonian matrix does the work of QZ. */
function fromHamiltonian(data: RiccatiData): SubspaceSolution | SubspaceFailure | undefined {
  const { discrete, A, E, B, Q, R, S } = data;
  const weight = discrete || !E.isIdentity() ? undefined : factorEquilibrated(R);
  if (!weight || weight.rcond < ELIMINATION_RCOND) return undefined;
  const G = symmetricPart(B.mul(weight.solve(B.transpose())));
  if (S.maxAbs() === 0) return riccatiSubspace(data, G);
  const shift = weight.solve(S.transpose());
  return riccatiSubspace({ ...data, A: A.sub(B.mul(shift)), Q: symmetricPart(Q.sub(S.mul(shift))) }, G);
}

const refined = (data: RiccatiData, start: Start | SubspaceFailure): RefinedSolution | SubspaceFailure =>
  typeof start === 'string' ? start : refineRiccati(data, start);

/** The failure of a projected equation says nothing about the whole one. */
function fromProjection(data: RiccatiData): RefinedSolution | undefined {
  const projection = projectRiccati(data);
  if (!projection) return undefined;
  const { V } = projection;
  const small = refined(projection.data, fromHamiltonian(projection.data) ?? riccatiSubspace(projection.data));
  if (typeof small === 'string') return undefined;
  const { A, E, B } = data;
  const limit = LARGEST_GAIN * A.maxAbs();
  if (Math.max(...small.poles.map(modulus)) * E.maxAbs() > limit) return undefined;
  const solution = refineRiccati(data, { X: symmetricPart(V.mul(small.X).mulTranspose(V)) });
  return typeof solution !== 'string' && B.mul(solution.F).maxAbs() <= limit ? solution : undefined;
}

/** Refined solutions from deflating subspaces, the cheapest first. */
function* attempts(data: RiccatiData, scaled: boolean): Generator<[ScaledRiccati, RefinedSolution | SubspaceFailure]> {
  const balanced = scaled ? balanceRiccati(data) : unscaledRiccati(data);
  const projected = fromProjection(balanced.data);
  if (projected) yield [balanced, projected];
  const quick = fromHamiltonian(balanced.data);
  if (quick) yield [balanced, refined(balanced.data, quick)];
  yield [balanced, refined(balanced.data, riccatiSubspace(balanced.data))];
  const shifted = scaled && scaleForUnstable(balanced);
  if (shifted) yield [shifted, refined(shifted.data, riccatiSubspace(shifted.data))];
}

function refusal(operation: string, failure: SubspaceFailure, discrete: boolean): DescriptorError {
  const boundary = discrete ? 'the unit circle' : 'the imaginary axis';
  const cause = {
    singular: `${discrete ? 'R + BᵀXB' : 'the extended pencil'} is singular. Give every input a weight or an effect`,
    boundary:
      `the closed loop would have a pole on ${boundary}, to working precision. ` +
      'Every mode there must be controllable and carry a weight in Q; an indefinite cost may be unbounded',
    unbounded: 'the inputs cannot stabilize A − λE, to working precision. Every unstable mode must be controllable',
  }[failure];
  return new DescriptorError('no-solution', `${operation}: no stabilizing solution exists: ${cause}`);
}

/** {@link care} or {@link dare}, and the Schur form of the closed loop if there are states. Its Q and Z are scaled. */
export function solveRiccati(
  operation: 'care' | 'dare',
  given: MatrixLike[],
  options: unknown,
): { solution: RiccatiSolution; form?: () => SchurForm } {
  const { E, S, prescale: scaled = true } = readOptions(operation, options, { E: matrix, S: matrix, prescale: flag });
  const data = readData(operation, given, E, S);
  if (data.A.rows === 0) return { solution: { X: Matrix.zeros(0), F: Matrix.zeros(data.B.cols, 0), poles: [] } };
  checkInvertible(operation, data);

  let best: (RefinedSolution & ScaledRiccati) | undefined;
  let failure: SubspaceFailure | undefined;
  for (const [problem, outcome] of attempts(data, scaled)) {
    if (typeof outcome === 'string') failure ??= outcome;
    else if (!best || outcome.error < best.error) best = { ...outcome, ...problem };
    if (best && best.error <= ACCEPTED_ERROR) break;
  }
  if (!best) throw refusal(operation, failure ?? 'unbounded', data.discrete);

  const X = scaleBoth(best.X, best.equations, best.equations);
  const F = scaleBoth(
    best.F,
    best.inputs,
    best.states.map((factor) => 1 / factor),
  );
  if (Number.isFinite(X.maxAbs() + F.maxAbs())) {
    const { poles, form, equations, states } = best;
    const unscaled = (): SchurForm => {
      const known = form();
      return { ...known, Q: scaleRows(known.Q, equations), Z: scaleRows(known.Z, states) };
    };
    return { solution: { X, F, poles }, form: unscaled };
  }
  throw new DescriptorError('no-solution', `${operation}: the solution overflows; scale Q, R and S down`);
}

/**
 * The stabilizing solution of the continuous-time algebraic Riccati equation
 *
 * AᵀXE + EᵀXA − (EᵀXB + S)·R⁻¹·(BᵀXE + Sᵀ) + Q = 0, with the gain F = R⁻¹·(BᵀXE + Sᵀ).
 *
 * Q and R are symmetric and may be indefinite; R and E are invertible. Where no solution makes A − B·F − λE stable, the
 * error is `no-solution`.
 *
 * The equation is balanced (Benner 2001), solved from the stable deflating subspace of its pencil (Arnold and Laub
 * 1984), and refined by Newton's method with residuals in extended precision. A large equation with a Q of low rank is
 * first projected on the range of X, where that is small.
 *
 * @example
 * ```ts
 * const { F, poles } = care([[0, 1], [0, 0]], [[0], [1]], [[1, 0], [0, 2]], 1);
 * F.toArray(); // [[1, 2]]
 * ```
 */
export function care(
  A: MatrixLike,
  B: MatrixLike,
  Q: MatrixLike,
  R: MatrixLike,
  options?: RiccatiOptions,
): RiccatiSolution {
  return solveRiccati('care', [A, B, Q, R], options).solution;
}

/**
 * The stabilizing solution of the discrete-time algebraic Riccati equation
 *
 * AᵀXA − EᵀXE − (AᵀXB + S)·(R + BᵀXB)⁻¹·(BᵀXA + Sᵀ) + Q = 0, with the gain F = (R + BᵀXB)⁻¹·(BᵀXA + Sᵀ).
 *
 * Q and R are symmetric and may be indefinite; R and A may be singular, and E is invertible. Where no solution makes
 * A − B·F − λE stable, the error is `no-solution`. The method is that of {@link care}.
 *
 * @example
 * ```ts
 * dare([[0, 1], [0, 0]], [[0], [1]], [[1, 0], [0, 1]], 0).X.toArray(); // [[1, 0], [0, 2]]
 * ```
 */
export function dare(
  A: MatrixLike,
  B: MatrixLike,
  Q: MatrixLike,
  R: MatrixLike,
  options?: RiccatiOptions,
): RiccatiSolution {
  return solveRiccati('dare', [A, B, Q, R], options).solution;
}
