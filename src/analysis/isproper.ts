import { type SystemLike, toSystem } from '../model/index.js';
import { type RankOptions, rankSchema, readOptions } from '../options/index.js';
import { prescale } from '../slicot/realization/scaling.js';
import { splitPolynomial } from '../transform/polynomial-part.js';

/**
 * Whether G(λ) stays bounded as λ grows, that is, has no infinite poles. Hidden modes do not count.
 *
 * The infinite eigenvalues are split off by rank decisions, and each coefficient of the polynomial that they realize is
 * compared with what errors within the tolerances can make of zero.
 *
 * @example
 * ```ts
 * const G = dss(tf`s^2/(s+1)`);
 * console.log(isproper(G), isproper(G.sub(tf`s`))); // false true
 * ```
 */
export function isproper(system: SystemLike, options?: RankOptions): boolean {
  const given = readOptions('isproper', options, rankSchema);
  const { A, E, B, C } = toSystem(system, 'G');
  return E.isIdentity() || splitPolynomial('isproper', prescale({ A, E, B, C }, given), given).coefficients.length <= 1;
}
