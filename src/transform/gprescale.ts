import { Matrix } from '../matrix/index.js';
import { DescriptorSystem, type SystemLike, toSystem } from '../model/index.js';
import { readOptions } from '../options/index.js';
import { prescale } from '../slicot/realization/scaling.js';

export interface PrescaledSystem {
  /** (L·A·R − λ·L·E·R, L·B, C·R, D). */
  sys: DescriptorSystem;
  /** L, a diagonal matrix of powers of two. */
  left: Matrix;
  /** R, likewise. It is L⁻¹ for a standard model. */
  right: Matrix;
}

/**
 * Scales the equations and states of G by powers of two, so that the entries of its matrices are of like size. The
 * scaling is exact, and G(λ) is unchanged. E = I stays so, and a well-scaled model is left as it is.
 *
 * The factors start from a least-squares fit of the entries' logarithms (Ward, SIAM J. Sci. Stat. Comput. 2, 1981),
 * and then make the mean square of each row and column equal. Entries at the level of rounding errors take no part.
 *
 * @example
 * ```ts
 * const G = dss({ A: [[-1, 1e8], [1e-8, -2]], B: [[1e8], [1]], C: [[1e-8, 1]] });
 * console.log(gprescale(G).sys.A.maxAbs() < 4); // true
 * ```
 */
export function gprescale(system: SystemLike, options?: Record<string, never>): PrescaledSystem {
  readOptions('gprescale', options, {});
  const G = toSystem(system);
  const { A, E, B, C, D, scaling } = prescale(G, {}, { time: false, signals: false });
  return {
    sys: A === G.A ? G : new DescriptorSystem({ A, E, B, C, D, ts: G.ts }),
    left: Matrix.diagonal(scaling.left),
    right: Matrix.diagonal(scaling.right),
  };
}
