import { DescriptorError } from '../errors.js';
import { formatComplex, withMargin } from '../matrix/index.js';
import { type DescriptorSystem, type SystemLike, toSystem } from '../model/index.js';
import { nonNegative, readOptions } from '../options/index.js';
import { sideOf } from '../options/stability.js';
import { irreducible } from './irreducible.js';
import {
  type CoprimeFactors,
  dualFactors,
  type Plan,
  type RecursiveFactorOptions,
  recursiveFactors,
  recursiveSchema,
} from './recursive-factors.js';

export interface InnerDenominatorOptions extends RecursiveFactorOptions {
  /**
   * A pole this close to the stability boundary is on it. By default √ε, and the scattered copies of a multiple pole
   * count as on the boundary if their mean is.
   */
  offset?: number;
}

/** The plan that mirrors the unstable poles, or with `finite` false only the infinite ones. */
export function mirroring(operation: string, ts: number, offset: number | undefined, { finite = true } = {}): Plan {
  const refusal = (pole: string, advice: string): DescriptorError =>
    new DescriptorError(
      'no-solution',
      `${operation}: G has ${pole}, on the stability boundary, where it must have none; ${advice}`,
    );
  return (spectrum) => {
    if (ts === 0 && spectrum.infinite > 0) throw refusal('a pole at infinity', 'G must be proper in continuous time');
    const poles = offset === undefined ? spectrum.gathered : spectrum.finite;
    const sides = poles.map((pole) => sideOf(ts, pole, offset));
    if (sides.includes('boundary')) {
      const pole = formatComplex(poles[sides.indexOf('boundary')]);
      throw refusal(`the pole ${pole}`, 'if it is only near the boundary, try a smaller offset');
    }
    return {
      keep: sides.map((side) => side === 'stable' || !finite),
      targets: { discrete: ts !== 0, policy: 'inner' },
    };
  };
}

function innerFactors(operation: string, G: DescriptorSystem, options: unknown): CoprimeFactors {
  const given = readOptions(operation, options, { ...recursiveSchema, offset: nonNegative });
  const { result, margin } = withMargin(() =>
    recursiveFactors(irreducible(operation, G, given), mirroring(operation, G.ts, given.offset), given),
  );
  return { ...result, info: { margin } };
}

/**
 * A right coprime factorization G = N·M⁻¹ with N stable and M inner. The poles of M are the mirror images of the unstable
 * poles of G; in discrete time an infinite pole goes to 0. A pole on the stability boundary, which in continuous time
 * holds infinity, is a `no-solution` error. Hidden modes of G are removed first.
 *
 * Method: the recursive generalized Schur method (Varga, "On recursive computation of coprime factorizations of rational
 * matrices", 2017).
 *
 * @example
 * ```ts
 * const { N, M } = grcfid(tf`[z^2, z/(z-2); 0, 1/z]`, { mindeg: true });
 * gpole(M).finite; // 0, 0 and 0.5
 * ```
 */
export function grcfid(G: SystemLike, options?: InnerDenominatorOptions): CoprimeFactors {
  return innerFactors('grcfid', toSystem(G, 'G'), options);
}

/**
 * A left coprime factorization G = M⁻¹·N with N stable and M inner. The dual of {@link grcfid}.
 *
 * @example
 * ```ts
 * const { N, M } = glcfid(tf`1/(s-1)`); // 1/(s + 1) and (s − 1)/(s + 1)
 * ```
 */
export function glcfid(G: SystemLike, options?: InnerDenominatorOptions): CoprimeFactors {
  return dualFactors(innerFactors('glcfid', toSystem(G, 'G').transpose(), options));
}
