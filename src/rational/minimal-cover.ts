/**
 * Minimal dynamic covers. The staircase with two groups of inputs is Varga's (2004). Where he then eliminates the
 * coupling between the groups, the chains of one group are split off here by orthogonal transformations, so that the
 * gains F and G are never applied to the state equation.
 */
import { qr, solveTriangular } from '../lapack/index.js';
import { Matrix } from '../matrix/index.js';
import type { Realization } from '../model/index.js';
import type { FormOptions } from '../slicot/realization/coordinate-forms.js';
import { controllabilityStaircase } from '../slicot/realization/staircase.js';
import { chainsFrom, range, withTriangularSteps } from './chains.js';
import { conditionOf, type Conditioning } from './conditioning.js';
import { drivenBy } from './loops.js';
import { fullyObserved, outputRange, stateRange } from './parts.js';

export type CoverType = 1 | 2;

export interface Cover extends Conditioning {
  /** The least-order part, in staircase form. Its outputs are the model's, and then the model's inputs [u1; u2]. */
  reduced: Realization;
  /** The heights of its steps. */
  stdim: number[];
}

/**
 * The smallest part of a model with an invertible E within which the state stays, when the first `m1` inputs u1 are
 * free and the others are u2 = F·x (type 1) or u2 = F·x + G·u1 (type 2).
 */
export function minimalCover(model: Realization, m1: number, type: CoverType, options: FormOptions): Cover {
  const [p, m] = [model.D.rows, model.D.cols];
  const groups = [range(m1), range(m - m1, m1)];
  const [leading, trailing] = type === 1 ? groups : groups.reverse();
  const inTurn = (X: Matrix): Matrix => X.select(undefined, [...leading, ...trailing]);
  const request = { ...options, m1: leading.length, transformations: false };
  const form = controllabilityStaircase({ ...model, B: inTurn(model.B) }, request);

  const observed = fullyObserved(stateRange(form, 0, form.order));
  const stairs = { inputs: [leading.length, trailing.length], states: form.blocks };
  const echelon = withTriangularSteps({ ...observed, D: inTurn(observed.D) }, stairs);
  const part = chainsFrom(echelon, stairs, range(m1, type === 1 ? 0 : m - m1));
  return {
    reduced: outputRange(part, 0, p + m),
    stdim: form.blocks.filter((height, k) => height > 0 && k % 2 === type - 1),
    ...gainsOf(outputRange(part, p), m1, m),
  };
}

/** The size of the gains, from the orthonormal basis of a cover in the coordinates [u1; u2; x]. */
function gainsOf(basis: Realization, m1: number, m: number): Conditioning {
  const W = Matrix.hcat(basis.D, basis.C);
  const states = qr(basis.C.rowRange(m), { thin: true }).R;
  const feedback = drivenBy(basis, 0, m1).C.rowRange(m1, m);
  return {
    tcond: conditionOf(Matrix.vcat(W.rowRange(0, m1), W.rowRange(m))),
    fnorm: solveTriangular(states, feedback, { right: true }).norm(),
  };
}
