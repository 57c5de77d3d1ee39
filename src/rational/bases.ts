/** The kinds of nullspace basis that are made from the proper one in staircase form. */
import { DescriptorError } from '../errors.js';
import { innerBasis } from '../factorization/inner-basis.js';
import { eigenvalues } from '../lapack/schur.js';
import { formatComplex, Matrix } from '../matrix/index.js';
import type { Realization } from '../model/index.js';
import { resultOf } from '../model/system.js';
import { sideOf } from '../options/stability.js';
import { kroneckerForm } from '../pencil/kronecker-form.js';
import { chainsFrom, pencilOf, range } from './chains.js';
import { conditionOf } from './conditioning.js';
import { withFeedback } from './loops.js';
import type { NullPencil } from './null-pencil.js';
import { fullyObserved, outputRange } from './parts.js';
import { type ScaledSystem, systemPencil, weighted } from './scaled-system.js';

/**
 * One vector for each Kronecker chain, of the chain's order (Varga 2008). Each is split off orthogonally. Their state
 * spaces are not orthogonal to each other, and `tcond` tells how near they are to dependent.
 */
export function simpleVectors({ basis, stairs, degrees }: NullPencil): { vectors: Realization[]; tcond: number } {
  const [p, observed] = [basis.D.rows, fullyObserved(basis)];
  const chains = degrees.map((_, j) => chainsFrom(observed, stairs, [j]));
  return {
    vectors: chains.map((chain) => outputRange(chain, 0, p)),
    tcond: conditionOf(Matrix.hcat(...chains.map((chain) => pencilOf(outputRange(chain, p)).W))),
  };
}

/**
 * The numerator of a simple vector. Its pencil [b, A − λE] becomes unimodular with one more equation, which makes the
 * last state the input.
 */
export function numeratorOf(vector: Realization): Realization {
  const { M, N, W } = pencilOf(vector);
  const last = Matrix.zeros(1, M.cols);
  last.set(0, M.rows, M.maxAbs() || 1);
  return {
    A: Matrix.vcat(M, last),
    E: Matrix.vcat(N, Matrix.zeros(1, M.cols)),
    B: last.transpose().neg(),
    C: W,
    D: Matrix.zeros(W.rows, 1),
  };
}

/** A pole of the extra outputs alone is a zero of the basis, and on the boundary no inner basis can cancel it. */
export function checkBoundaryZeros(operation: string, basis: Realization, scaled: ScaledSystem, offset?: number): void {
  const { M, N } = systemPencil(basis);
  const { A, E, finite, miev } = kroneckerForm(M, N, { ...scaled.tolerances, wantQ: false, wantZ: false });
  const [Af, Ef] = [A, E].map((X) => X.block(finite.top, finite.bottom, finite.left, finite.right));
  const zeros = eigenvalues(Af.scale(scaled.time), Ef);
  if (miev.some((order) => order > 1)) zeros.push({ re: Infinity, im: 0 });
  const pole = zeros.find((zero) => sideOf(scaled.ts, zero, offset) === 'boundary');
  if (!pole) return;
  throw new DescriptorError(
    'no-solution',
    `${operation}: G2 has a pole at ${Number.isFinite(pole.re) ? formatComplex(pole) : 'infinity'}, on the boundary of ` +
      'the stability region, that G1 lacks, so no inner basis makes the product stable; try sdeg or poles instead',
  );
}

/** The ratio of the sizes of rows that one Riccati equation, which squares it, takes on; and the most such steps. */
const GRADING_STEP = 1e3;
const MAX_STEPS = 8;

/**
 * Makes the first `rows` outputs inner, by the feedback from a Riccati equation (Zhou, Doyle and Glover 1996). Where
 * the rows span many decades, the large ones are given their weight in steps, each from the inner basis of the last.
 */
export function madeInner(basis: Realization, rows: number, ts: number): { model: Realization; fnorm: number } {
  const outputs = Matrix.hcat(basis.C, basis.D);
  const sizes = Float64Array.from(range(rows), (i) => outputs.rowRange(i, i + 1).norm());
  const smallest = Math.min(...sizes.filter((size) => size > 0));
  const caps = [Math.max(...sizes)];
  while (caps.length < MAX_STEPS && caps[0] > GRADING_STEP * smallest) caps.unshift(caps[0] / GRADING_STEP);
  // The last step still squares a ratio. Its result is nearly inner, so repeating it is well conditioned.
  if (caps.length > 1) caps.push(caps[caps.length - 1]);

  let [model, fnorm] = [basis, 0];
  for (const cap of caps) {
    const capped = weighted(outputRange(model, 0, rows), { rows: sizes.map((size) => (size > cap ? cap / size : 1)) });
    const { F, W } = innerBasis(resultOf(capped, ts));
    [model, fnorm] = [withFeedback(model, F, W), Math.max(fnorm, F.norm())];
  }
  return { model, fnorm };
}
