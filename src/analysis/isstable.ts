import { type SystemLike, toSystem } from '../model/index.js';
import { readOptions, real } from '../options/index.js';
import { withinMargin } from '../options/stability.js';
import { type BoundaryOptions, boundarySchema, locateEigenvalues } from '../transform/located-poles.js';

/** The options of {@link isstable}. */
export interface StabilityOptions extends BoundaryOptions {
  /** The largest real part, or in discrete time the largest modulus, of a stable pole. Default: up to the boundary. */
  smarg?: number;
}

/**
 * Whether all poles lie in the open left half-plane, or in discrete time in the open unit disc. An infinite pole does
 * not. As in {@link gpole} these are the poles of the realization, so a hidden mode counts: `gminreal(G).sys` tells
 * about the transfer function matrix alone.
 *
 * @example
 * ```ts
 * console.log(isstable(tf`1/(s+1e-9)`), isstable(tf`1/s`), isstable(tf`s`)); // true false false
 * ```
 */
export function isstable(system: SystemLike, options?: StabilityOptions): boolean {
  const { smarg, ...given } = readOptions('isstable', options, { ...boundarySchema, smarg: real });
  const G = toSystem(system, 'G');
  const { ts } = G;
  const { poles, sides, hasImpulsiveModes } = locateEigenvalues(G, ts, {
    operation: 'isstable',
    form: 'hessenberg',
    options: given,
  });
  if (hasImpulsiveModes) return false;
  return poles.every((pole, k) => (smarg === undefined ? sides[k] === 'stable' : withinMargin(ts, pole, smarg)));
}
