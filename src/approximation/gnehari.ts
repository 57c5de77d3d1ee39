import { DescriptorError } from '../errors.js';
import { type DescriptorSystem, type SystemLike, toSystem } from '../model/index.js';
import { nonNegative, readOptions } from '../options/index.js';
import { type BoundaryOptions, boundarySchema } from '../transform/located-poles.js';
import { nehariApproximation } from './glover.js';
import { balancedMirror, inTimeOf, stableParts } from './stable-parts.js';

/** The options of {@link gnehari}. */
export interface NehariOptions extends BoundaryOptions {
  /** A bound on the error, at least `s1`, for the central suboptimal solution. Default: the optimal solution. */
  gamma?: number;
}

/** The result of {@link gnehari}. */
export interface NehariApproximation {
  /** Stable and proper. */
  X: DescriptorSystem;
  /** The Hankel norm of the mirrored antistable part of G, which is the least error. */
  s1: number;
}

/**
 * The stable X that minimizes ‖G − X‖∞, or that keeps it below `gamma`. G has no pole on the stability boundary; in
 * discrete time it may be improper.
 *
 * X is the stable part of G plus the Hankel-norm approximation of order zero of its antistable part, from a balanced
 * realization (K. Glover, Int. J. Control 39, 1984). Discrete-time parts go through a bilinear transformation.
 *
 * @example
 * ```ts
 * const { X, s1 } = gnehari(tf`1/(s-1)`); // X = −0.5 and s1 = 0.5
 * ```
 */
export function gnehari(system: SystemLike, options?: NehariOptions): NehariApproximation {
  const { gamma, ...given } = readOptions('gnehari', options, { ...boundarySchema, gamma: nonNegative });
  const G = toSystem(system, 'G');
  const { stable, antistable } = stableParts('gnehari', 'G', G, given);
  const mirror = balancedMirror('gnehari', antistable);
  const s1 = mirror.hsv[0] ?? 0;
  if (gamma !== undefined && gamma < s1) {
    const advice = 'raise gamma, or leave it out for the optimal solution';
    throw new DescriptorError('no-solution', `gnehari: gamma = ${gamma} is below the least error, ${s1}; ${advice}`);
  }
  return { X: stable.add(inTimeOf(G.ts, nehariApproximation(mirror, gamma))), s1 };
}
