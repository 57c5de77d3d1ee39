/** Hankel-norm approximation of order zero (K. Glover, Int. J. Control 39, 1984, theorem 6.3). */
import { svd } from '../lapack/index.js';
import { Matrix } from '../matrix/index.js';
import type { DescriptorSystem } from '../model/index.js';
import { EPS } from '../options/index.js';
import { scaleColumns, scaleRows } from '../slicot/realization/scaling.js';
import { type Balanced, mirrored } from './stable-parts.js';

/**
 * Hankel singular values with a relative gap δ give X poles of size 1/δ that lie δ from the axis. Closer ones than this
 * are merged, which costs δ of optimality, because X would not be stable to working precision.
 */
const CLUSTER = 1e-6;

/** The partial isometry U with B = −Cᵀ·U, which exists because B·Bᵀ = Cᵀ·C: the polar factor of −C·B. */
function coupling(B: Matrix, C: Matrix): Matrix {
  const { U, s, V } = svd(C.mul(B), { thin: true });
  const rank = s.filter((value) => value > 16 * EPS * s[0]).length;
  return U.columnRange(0, rank).mulTranspose(V.columnRange(0, rank)).neg();
}

/**
 * The stable X with ‖G − X‖∞ least, from the balanced mirror image of an antistable G; it lacks the states of the
 * largest Hankel singular value. With a `bound` above that value, X is the central solution that keeps to the bound.
 */
export function nehariApproximation({ model, hsv }: Balanced, bound = 0): DescriptorSystem {
  if (hsv.length === 0) return model;
  const gamma = hsv[0] >= bound * (1 - CLUSTER) ? hsv[0] : bound;
  const r = hsv.filter((value) => value >= gamma * (1 - CLUSTER)).length;
  const n = hsv.length;
  const sigma = hsv.slice(r).map((value) => value / gamma);
  const [A, B, C] = [model.A.block(r, n, r, n), model.B.rowRange(r), model.C.columnRange(r)];
  const U = coupling(model.B.rowRange(0, r), model.C.columnRange(0, r));
  const CtU = C.transposeMul(U);

  // The factor (Σ² − γ²·I)⁻¹ is shared evenly between the two sides.
  const share = sigma.map((value) => 1 / Math.sqrt((1 - value) * (1 + value)));
  const state = A.transpose()
    .add(scaleColumns(scaleRows(A, sigma), sigma))
    .add(CtU.mulTranspose(B), -1 / gamma);
  return mirrored(
    model.with({
      A: scaleColumns(scaleRows(state, share), share).neg(),
      E: Matrix.identity(n - r),
      B: scaleRows(scaleRows(B, sigma).add(CtU), share).neg(),
      C: scaleColumns(scaleColumns(C, sigma).add(U.mulTranspose(B)), share),
      D: model.D.add(U, -gamma),
    }),
  );
}
