/** Iterative refinement of linear matrix equations. */
import { DescriptorError } from '../errors.js';
import type { Matrix } from '../matrix/index.js';
import { EPS } from '../options/index.js';

const MAX_STEPS = 8;

export interface LinearEquation {
  /** The right side. */
  C: Matrix;
  /** The solution for a right side; a `no-solution` error if the equation is singular. */
  solve(C: Matrix): Matrix;
  /** The right side of the equation for the error of X, computed in extended precision. */
  residual(X: Matrix): Matrix;
  /** Takes a solution back to the caller's units. */
  unscale(X: Matrix): Matrix;
  /** The pair of eigenvalues that comes closest to making the equation singular: its relative gap, and the words for it. */
  closestPair(): { gap: number; cause: string };
}

/** Rounding can move the eigenvalues of a singular equation this far apart, if they lie in Jordan blocks. */
const DOUBTFUL_GAP = 1e-3;

/** And this far, if they do not. */
const ROUNDING_GAP = 32 * EPS;

interface Refined {
  X: Matrix;
  /** The relative errors of X, and of the solution before refinement. */
  error: number;
  firstError: number;
}

function refine(equation: LinearEquation): Refined {
  let X = equation.solve(equation.C);
  let best = { X, error: Infinity, firstError: Infinity };
  for (let step = 0; step < MAX_STEPS; step++) {
    const residual = equation.residual(X);
    if (!Number.isFinite(residual.maxAbs())) return { X, error: 0, firstError: 0 };
    const correction = equation.solve(residual);
    const error = correction.norm() === 0 ? 0 : correction.norm() / X.norm();
    if (!(error < best.error / 4)) break;
    best = { X, error, firstError: step === 0 ? error : best.firstError };
    X = X.add(correction);
    // The next correction would be about the square of this one.
    if (error * error <= EPS / 1024) return { ...best, X };
  }
  return best;
}

/** Solves to working precision wherever the condition number allows it, and refuses a singular equation. */
export function solveRefined(operation: string, equation: LinearEquation): Matrix {
  let solved: Refined | undefined;
  let overflows = false;
  try {
    solved = refine(equation);
  } catch (error) {
    if (!(error instanceof DescriptorError) || error.code === 'not-converged') throw error;
    overflows = error.info !== 2;
  }
  if (!overflows && (!solved || solved.firstError > 1e-6)) {
    const { gap, cause } = equation.closestPair();
    if (!solved || gap < (solved.error > 0.01 ? DOUBTFUL_GAP : ROUNDING_GAP)) {
      throw new DescriptorError(
        'no-solution',
        `${operation}: there is no unique solution, to working precision: ${cause}`,
      );
    }
  }
  const X = solved && equation.unscale(solved.X);
  if (X && Number.isFinite(X.maxAbs())) return X;
  throw new DescriptorError('no-solution', `${operation}: the solution overflows; scale the data`);
}

/** The pair, one from each list, for which `gap` is least. */
export function closestOf<T>(first: T[], second: T[], gap: (a: T, b: T) => number): { gap: number; pair: [T, T] } {
  let closest = { gap: Infinity, pair: [first[0], second[0]] as [T, T] };
  for (const a of first)
    for (const b of second) if (gap(a, b) < closest.gap) closest = { gap: gap(a, b), pair: [a, b] };
  return closest;
}
