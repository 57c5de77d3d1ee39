/** The degrees at infinity of the columns of a system. */
import type { Realization } from '../model/index.js';
import { kroneckerForm } from '../pencil/kronecker-form.js';
import { controllabilityStaircase } from '../slicot/realization/staircase.js';
import { range } from './chains.js';
import { stateRange } from './parts.js';
import type { ScaledSystem } from './scaled-system.js';

/**
 * The degrees of the columns of (A − λE)⁻¹·B, for a pencil with only infinite eigenvalues. A column that reaches k of
 * them has degree k − 1.
 */
export function polynomialDegrees(
  { A, E, B }: Realization,
  { tolerances: { tolA, tolE, fast } }: ScaledSystem,
): number[] {
  // A and E change places, and so do their tolerances.
  const options = { tolerances: { A: tolE, B: tolA }, fast, transformations: false };
  const reached = (j: number): number =>
    controllabilityStaircase({ A: E, E: A, B: B.columnRange(j, j + 1) }, options).order;
  const constant = E.maxAbs() === 0;
  return range(B.cols).map((j) => (constant ? 0 : Math.max(0, reached(j) - 1)));
}

/** The numbers of infinite poles of the columns of a model that is observable at infinity. */
export function columnDegrees(X: Realization, scaled: ScaledSystem): number[] {
  const request = { ...scaled.tolerances, job: 'left', wantZ: false, startQ: X.B.transpose() } as const;
  const { A, E, Q, infinite } = kroneckerForm(X.A, X.E, request);
  return polynomialDegrees(stateRange({ ...X, A, E, B: Q.transpose() }, infinite.top, infinite.bottom), scaled);
}
