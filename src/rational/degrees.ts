/** The degrees at infinity of the columns of a system. */
import { decideRank } from '../lapack/index.js';
import type { Realization } from '../model/index.js';
import { controllabilityStaircase } from '../slicot/realization/staircase.js';
import { range } from './chains.js';
import type { ScaledSystem } from './scaled-system.js';

/**
 * The degrees of the columns of (A − λE)⁻¹·B, for a pencil with only infinite eigenvalues. A column that reaches k of
 * them has degree k − 1.
 */
export function polynomialDegrees(
  { A, E, B }: Pick<Realization, 'A' | 'E' | 'B'>,
  { tolerances, options }: ScaledSystem,
): number[] {
  // A and E change places, and so do their tolerances.
  const exchanged = { ...options, atol1: options.atol2, atol2: options.atol1 };
  const constant = E.maxAbs() === 0;
  return range(B.cols).map((j) => {
    const b = B.columnRange(j, j + 1);
    if (constant || decideRank([b.norm()], tolerances.tolA) === 0) return 0;
    return Math.max(0, controllabilityStaircase({ A: E, E: A, B: b }, exchanged).order - 1);
  });
}
