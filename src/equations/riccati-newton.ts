/** Newton's method (Kleinman 1968; Hewer 1971), which refines a solution and shows whether it is well determined. */
import { DescriptorError } from '../errors.js';
import { lu } from '../lapack/index.js';
import { eigenvalues, schur, type SchurForm } from '../lapack/schur.js';
import { type Complex, Matrix, moduli, modulus } from '../matrix/index.js';
import { EPS } from '../options/index.js';
import { excess } from '../options/stability.js';
import type { RiccatiData, SubspaceFailure, SubspaceSolution } from '../slicot/equations/riccati-subspace.js';
import { Extended } from './extended.js';
import { lyapunovOperator, type LyapunovOperator } from './lyapunov-operator.js';
import { type Factored, factorEquilibrated } from './riccati-scaling.js';

export interface RefinedSolution extends Omit<SubspaceSolution, 'basis'> {
  F: Matrix;
  /** The Schur form of the closed loop. That of the last step serves, if the gain has changed only by rounding errors. */
  form: () => SchurForm;
  /** The last correction, or a bound on it, relative to X. */
  error: number;
}

/** Without poles, those of its closed loop are taken. */
export type Start = Pick<SubspaceSolution, 'X'> & Partial<SubspaceSolution>;

interface Iterate {
  X: Matrix;
  F: Matrix;
  residual: Matrix;
  /** The size of the terms that cancel in the residual. */
  terms: number;
  /** R, or R + BᵀXB. */
  weight: Factored;
}

/** Newton's method halves the distance to a solution on the boundary in each step, and so never converges in these. */
const MAX_STEPS = 12;
/** While corrections shrink by this factor, the closed loop is not factored again. */
const FAST_CONTRACTION = 0.01;

/** The gain and the residual at X. The residual is written so that errors in F enter it only in second order. */
function evaluate({ discrete, A, E, B, Q, R, S }: RiccatiData, X: Matrix): Iterate | undefined {
  const BtX = new Extended(B.transpose()).mul(X);
  const AtX = new Extended(A.transpose()).mul(X);
  const coupling = BtX.mul(discrete ? A : E).add(S.transpose());
  const exactWeight = discrete ? BtX.mul(B).add(R) : new Extended(R);
  if (!Number.isFinite(exactWeight.rounded().maxAbs())) return undefined;
  const weight = factorEquilibrated(exactWeight.rounded());
  if (!(weight.rcond > EPS / 2)) return undefined;
  const F = weight.solve(coupling.rounded());
  const gap = coupling.sub(exactWeight.mul(F)).rounded();

  const first = AtX.mul(discrete ? A : E);
  const second = discrete ? new Extended(E.transpose()).mul(X).mul(E) : first.transpose();
  const quadratic = coupling.transpose().mul(F);
  const sum = first.add(second, discrete ? -1 : 1).add(Q);
  const residual = sum.sub(quadratic).rounded().sub(F.transposeMul(gap));
  const terms = Math.max(X.maxAbs() * A.maxAbs() * (discrete ? A : E).maxAbs(), second.rounded().maxAbs(), Q.maxAbs());
  return { X, F: F.add(weight.solve(gap)), residual, terms, weight };
}

/** The matrix N by which a change Δ of X changes the gain: by weight⁻¹·Bᵀ·Δ·N. */
const nextState = ({ discrete, A, E, B }: RiccatiData, F: Matrix): Matrix => (discrete ? A.sub(B.mul(F)) : E);

/** A change Δ of X has a second-order response of at most this times ‖Δ‖². */
function curvature({ B }: RiccatiData, { weight }: Iterate, next: Matrix, loop: LyapunovOperator): number {
  const size = next.isIdentity() ? 1 : next.norm();
  return loop.bound() * size * B.norm() * size * weight.solve(B.transpose()).norm();
}

/** The iterate after a first correction, if bounds show that neither its square nor its rounding errors leave a second. */
function finalIterate(
  data: RiccatiData,
  start: Iterate,
  correction: Matrix,
  loop: LyapunovOperator,
): Iterate | undefined {
  const { discrete, A, E, B } = data;
  const { X, F, weight } = start;
  const [next, size] = [nextState(data, F), correction.norm()];
  const closed = A.norm() + B.norm() * F.norm();
  const rounding = EPS * loop.bound() * (discrete ? closed * closed + E.norm() * E.norm() : 2 * closed * E.norm());
  if (!((curvature(data, start, next, loop) * size + rounding) * size <= EPS * X.norm())) return undefined;
  return { ...start, X: X.add(correction), F: F.add(weight.solve(B.transposeMul(correction).mul(next))) };
}

/** The distance of the least stable pole from the boundary; negative outside it. */
function stabilityMargin(discrete: boolean, poles: Complex[]): number {
  return poles.reduce((least, pole) => Math.min(least, -excess(Number(discrete), pole)), Infinity);
}

/**
 * Whether a change of Q in its last bits could put a pole on the boundary. By Kantorovich's theorem the solution
 * survives a change while the second-order term of its response is below a quarter of the first-order one.
 */
function isFragile(data: RiccatiData, current: Iterate, loop: LyapunovOperator): boolean {
  const [{ B, Q }, { F, weight }] = [data, current];
  const [next, level] = [nextState(data, F), 4 * EPS * Q.norm1()];
  if (level === 0 || 4 * level * loop.bound() * curvature(data, current, next, loop) < 1) return false;
  const noise = Array.from({ length: Q.rows }, (_, j) => 4 * EPS * Q.columnRange(j, j + 1).norm1());
  const first = loop.solve(Matrix.diagonal(noise));
  const coupling = B.transposeMul(first).mul(next);
  return 4 * loop.solve(coupling.transposeMul(weight.solve(coupling))).norm() > first.norm();
}

/**
 * Whether a change of A and E in their last bits could move the least stable pole onto the boundary. The distance of
 * M = A − B·F − ω·E from singularity, entry by entry, is about 1/ρ(|M⁻¹|·(|A| + |ω|·|E|)) (Rump 1999).
 */
function isNearlyMarginal({ discrete, A, E, B }: RiccatiData, F: Matrix, poles: Complex[]): boolean {
  const pole = poles.reduce((worst, next) =>
    excess(Number(discrete), next) > excess(Number(discrete), worst) ? next : worst,
  );
  const [re, im] = discrete ? [pole.re / modulus(pole), pole.im / modulus(pole)] : [0, pole.im];
  const asReal = (x: Matrix, y: Matrix): Matrix =>
    im === 0 ? x : Matrix.vcat(Matrix.hcat(x, y.neg()), Matrix.hcat(y, x));
  const M = asReal(A.sub(B.mul(F)).add(E, -re), E.scale(-im));
  const sizes = moduli(asReal(moduli(A).add(moduli(E), Math.abs(re)), E.scale(im)));
  const factors = lu(M);
  if (factors.singular) return true;
  if (factors.rcond() * M.norm1() > 1000 * EPS * sizes.norm1()) return false;
  const sensitivity = moduli(factors.solve(Matrix.identity(M.rows))).mul(sizes);
  return eigenvalues(sensitivity).some((value) => 4 * EPS * modulus(value) > 1);
}

function iterate(data: RiccatiData, start: Start): RefinedSolution | SubspaceFailure {
  const { discrete, A, E, B } = data;
  const frequency = discrete ? 1 : A.norm() / E.maxAbs();
  let current = evaluate(data, start.X);
  if (!current) return 'singular';
  let loop = lyapunovOperator(A.sub(B.mul(current.F)), E, discrete, start.basis);
  let factored = current.F;
  let margin = stabilityMargin(discrete, loop.form.eigenvalues);
  let [error, drift] = [Infinity, 0];
  let correction: Matrix | undefined;

  for (let step = 0; margin > 8 * EPS * frequency; step++) {
    correction ??= loop.solve(current.residual);
    error = correction.norm() === 0 ? 0 : correction.norm() / current.X.norm();
    if (error <= EPS || step === MAX_STEPS) break;
    const final: Iterate | undefined = step === 0 ? finalIterate(data, current, correction, loop) : undefined;
    if (final) {
      [current, error] = [final, EPS];
      break;
    }
    const next = evaluate(data, current.X.add(correction));
    if (!next) return 'singular';
    const following = loop.solve(next.residual);
    const contraction = following.norm() / correction.norm();
    if (!(contraction < 0.75)) break;
    [current, correction] = [next, following];
    if (contraction <= FAST_CONTRACTION || following.norm() <= EPS * next.X.norm()) continue;
    loop = lyapunovOperator(A.sub(B.mul(next.F)), E, discrete);
    factored = next.F;
    const previous = margin;
    margin = stabilityMargin(discrete, loop.form.eigenvalues);
    [drift, correction] = [Math.abs(margin / previous - 1), undefined];
  }

  const range = discrete
    ? 1
    : loop.form.eigenvalues.reduce((largest, pole) => Math.max(largest, modulus(pole)), frequency);
  if (margin <= 8 * EPS * frequency) return margin < -range / 20 ? 'unbounded' : 'boundary';
  if (margin < range / 20 && ((error > EPS && drift > 0.02) || isFragile(data, current, loop))) return 'boundary';
  if (margin < range / 1000 && isNearlyMarginal(data, current.F, loop.form.eigenvalues)) return 'boundary';
  if (error > EPS && current.residual.maxAbs() > 1e-5 * current.terms) return 'unbounded';
  const { X, F } = current;
  let known: SchurForm | undefined;
  const form = (): SchurForm => {
    if (known) return known;
    const closed = A.sub(B.mul(F));
    const isCurrent = B.mul(F.sub(factored)).norm() <= A.rows * EPS * closed.norm();
    return (known = isCurrent ? loop.form : schur(closed, E));
  };
  // The eigenvalues of the pencil do not suffer from a large gain, as those of the closed loop do.
  const hasMoved = X.sub(start.X).norm() > 1e-3 * X.norm();
  return { X, F, poles: start.poles && !hasMoved ? start.poles : form().eigenvalues, form, error };
}

/** Refines the solution that a deflating subspace gave, or finds that it is no stabilizing solution. */
export function refineRiccati(data: RiccatiData, start: Start): RefinedSolution | SubspaceFailure {
  try {
    return iterate(data, start);
  } catch (error) {
    if (!(error instanceof DescriptorError) || error.code === 'not-converged') throw error;
    // The closed loop's Lyapunov equation is singular, or something has overflowed.
    return error.info === 2 ? 'boundary' : 'unbounded';
  }
}
