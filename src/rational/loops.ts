/** Feedback around a realization, and the constraints on its outputs that feedback can meet. */
import { qr, solve, solveTriangular } from '../lapack/index.js';
import { Matrix } from '../matrix/index.js';
import type { Realization } from '../model/index.js';
import { conditionOf } from './conditioning.js';
import { outputRange } from './parts.js';

/** The model with the input F·x + W·v, where v is the new input. */
export function withFeedback({ A, E, B, C, D }: Realization, F: Matrix, W?: Matrix): Realization {
  return { A: A.add(B.mul(F)), E, B: W ? B.mul(W) : B, C: C.add(D.mul(F)), D: W ? D.mul(W) : D };
}

/** The system from the outputs `from` to `to`, whose feedthrough is invertible, to all outputs. */
export function drivenBy(model: Realization, from: number, to: number): Realization {
  const { C, D } = outputRange(model, from, to);
  const gains = solve(D, Matrix.hcat(C.neg(), Matrix.identity(D.rows)), 'the feedthrough of the driving signals');
  return withFeedback(model, gains.columnRange(0, C.cols), gains.columnRange(C.cols));
}

/** The u with C·x + D·u = 0, for D of full row rank, are `bound`·x + `free`·v for any v. `free` is orthonormal. */
export function admissibleInputs({ C, D }: Pick<Realization, 'C' | 'D'>): {
  bound: Matrix;
  free: Matrix;
  tcond: number;
} {
  const { Q, R } = qr(D.transpose());
  const triangle = R.rowRange(0, D.rows);
  return {
    bound: Q.columnRange(0, D.rows).mul(solveTriangular(triangle, C.neg(), { transpose: true })),
    free: Q.columnRange(D.rows),
    tcond: conditionOf(triangle),
  };
}
