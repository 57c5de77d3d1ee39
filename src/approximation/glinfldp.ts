import { irreducible } from '../factorization/irreducible.js';
import { Matrix } from '../matrix/index.js';
import { type DescriptorSystem, type SystemLike, toSystem } from '../model/index.js';
import { readOptions } from '../options/index.js';
import { type BoundaryOptions, boundarySchema } from '../transform/located-poles.js';
import { type DistanceOptions, distanceSchema, leastPeakDistance } from './least-distance.js';
import { readPair } from './operand-pair.js';
import { stableParts } from './stable-parts.js';

/** The options of {@link glinfldp}. */
export interface LeastDistanceOptions extends BoundaryOptions, DistanceOptions {}

/** The result of {@link glinfldp}. */
export interface LeastDistanceSolution {
  /** Stable and proper. */
  X: DescriptorSystem;
  /** The distance ‖[G1 − X, G2]‖∞ that X reaches. */
  mindist: number;
}

/**
 * The stable X that minimizes ‖[G1 − X, G2]‖∞, or that keeps it below `gamma`. G1 and G2 have no pole on the stability
 * boundary. An empty G2 leaves the Nehari problem. A number in the place of G2 is a count: write the constant 1 as `[[1]]`.
 *
 * Each step of a bisection on γ takes a spectral factor of γ²·I − G2·G2~, which leaves a Nehari problem (Chu, Doyle and
 * Lee, Int. J. Control 44, 1986).
 *
 * @example
 * ```ts
 * const { X, mindist } = glinfldp(tf`1/(s-1)`, tf`1/(s-2)`); // mindist = 0.6547
 * ```
 */
export function glinfldp(G1: SystemLike, G2: SystemLike, options?: LeastDistanceOptions): LeastDistanceSolution;
/** The same for G = [G1 G2], where G2 has `m2` inputs. */
export function glinfldp(G: SystemLike, m2: number, options?: LeastDistanceOptions): LeastDistanceSolution;
export function glinfldp(G1: SystemLike, G2: SystemLike, options?: LeastDistanceOptions): LeastDistanceSolution {
  const { gamma, reltol, ...given } = readOptions('glinfldp', options, { ...boundarySchema, ...distanceSchema });
  const isEmpty = (Array.isArray(G2) && G2.length === 0) || (G2 instanceof Matrix && G2.rows + G2.cols === 0);
  const names: [string, string] = ['G1', 'G2'];
  const blocks = readPair('glinfldp', isEmpty ? toSystem(G1, 'G1') : G1, isEmpty ? 0 : G2, {
    names,
    counted: 'last',
    side: 'right',
  });
  const [first, second] = blocks.map((G, k) =>
    stableParts('glinfldp', names[k], irreducible('glinfldp', G, given).transpose(), given),
  );
  const { Y, distance } = leastPeakDistance({ operation: 'glinfldp', first, second, size: 0 }, { gamma, reltol });
  return { X: Y.pertranspose(), mindist: distance };
}
