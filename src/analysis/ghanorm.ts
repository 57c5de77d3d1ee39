import { type SystemLike, toSystem } from '../model/index.js';
import { readOptions } from '../options/index.js';
import { truncate } from '../transform/gbalmr.js';
import { type BoundaryOptions, boundarySchema, stableRealization } from '../transform/located-poles.js';

/** The result of {@link ghanorm}. */
export interface HankelNorm {
  value: number;
  /** The Hankel singular values, largest first. A hidden mode that is stable may add one that is zero up to rounding. */
  hsv: number[];
}

/**
 * The Hankel norm ‖G‖_H = σ₁(R·E·S) of a stable and proper G, where S·Sᵀ and Rᵀ·R are its controllability and
 * observability Gramians. Hidden modes do not count, so they may be unstable.
 *
 * S and R are computed directly (Hammarling, IMA J. Numer. Anal. 2, 1982; Penzl, Adv. Comput. Math. 8, 1998).
 *
 * @example
 * ```ts
 * console.log(ghanorm(tf`1/(s+1)`).value); // 0.5
 * ```
 */
export function ghanorm(system: SystemLike, options?: BoundaryOptions): HankelNorm {
  const given = readOptions('ghanorm', options, boundarySchema);
  const G = toSystem(system, 'G');
  const { hsv } = truncate('ghanorm', stableRealization('ghanorm', G, given), G.ts, { order: 0 });
  return { value: hsv[0] ?? 0, hsv };
}
