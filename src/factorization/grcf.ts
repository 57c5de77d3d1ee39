import { DescriptorError } from '../errors.js';
import { type Complex, withMargin } from '../matrix/index.js';
import { type DescriptorSystem, type SystemLike, toSystem } from '../model/index.js';
import { DEFAULT_OFFSET, nonNegative, readOptions, real } from '../options/index.js';
import { defaultMargin, withinMargin } from '../options/stability.js';
import { checkPoleOptions, checkPolesWithin, type PoleOptions, poleSchema } from '../pencil/pole-options.js';
import type { Targets } from '../slicot/assignment/assign-eigenvalues.js';
import { irreducible } from './irreducible.js';
import {
  type CoprimeFactors,
  dualFactors,
  type Plan,
  type RecursiveFactorOptions,
  recursiveFactors,
  recursiveSchema,
  type Spectrum,
  speedsOf,
} from './recursive-factors.js';

export interface CoprimeOptions extends RecursiveFactorOptions, PoleOptions {
  /** Poles with a real part, or in discrete time a of at most this stay. Default −√ε, or 1 − √ε. */
  smarg?: number;
}

const schema = { ...recursiveSchema, ...poleSchema, smarg: real };

/** The largest modulus of a reflected pole in discrete time, as a share of `smarg`. */
const DISCRETE_DEPTH = 0.95;

/**
 * Without `sdeg`, poles are reflected in the margin, which takes the least effort and keeps them apart. Those on it, and
 * infinite ones, go to places that the other poles suggest, so that the unit of time does not matter.
 */
function reflection(spectrum: Spectrum, discrete: boolean, smarg: number): Omit<Targets, 'discrete'> {
  if (discrete) return { policy: 'reflect', bound: smarg, depth: DISCRETE_DEPTH * smarg, infinite: 0 };
  const { slowest, typical } = speedsOf(spectrum, 100 * DEFAULT_OFFSET);
  return { policy: 'reflect', bound: smarg, depth: smarg - slowest / 2, infinite: smarg - typical };
}

/** The plan that moves the poles outside the margin into it. */
function stabilizing(ts: number, { smarg, sdeg, poles }: { smarg?: number; sdeg?: number; poles?: Complex[] }): Plan {
  const [discrete, margin] = [ts !== 0, smarg ?? defaultMargin(ts)];
  return (spectrum) => {
    const { finite, gathered } = spectrum;
    const rule: Omit<Targets, 'discrete'> =
      sdeg === undefined ? reflection(spectrum, discrete, margin) : { policy: 'project', bound: sdeg, infinite: sdeg };
    const keep = (smarg === undefined ? gathered : finite).map((pole) => withinMargin(ts, pole, margin));
    return { keep, targets: { discrete, poles, ...rule } };
  };
}

function stableFactors(operation: string, G: DescriptorSystem, options: unknown): CoprimeFactors {
  const given = readOptions(operation, options, schema);
  const { ts, isDiscrete: discrete } = G;
  const { smarg = defaultMargin(ts), sdeg, poles = [] } = given;
  if (discrete) nonNegative(smarg, `${operation}: smarg, in discrete time,`);
  // A margin beyond the stability boundary allows a degree beyond it too.
  if (sdeg === undefined || smarg < Number(discrete) || (discrete && sdeg < 0))
    checkPoleOptions(operation, given, discrete);
  else checkPolesWithin(operation, poles, discrete, 'sdeg', sdeg);
  checkPolesWithin(operation, poles, discrete, 'smarg', smarg);
  if (sdeg !== undefined && sdeg > smarg) {
    throw new DescriptorError(
      'option',
      `${operation}: sdeg = ${sdeg} lies outside smarg = ${smarg}; lower sdeg, or raise smarg`,
    );
  }

  const { result, margin } = withMargin(() =>
    recursiveFactors(irreducible(operation, G, given), stabilizing(ts, given), given),
  );
  return { ...result, info: { margin } };
}

/**
 * A right coprime factorization G = N·M⁻¹, with N and M proper and all their poles within `smarg`.
 *
 * The poles of G within `smarg` stay in N. The others, infinite ones included, are the zeros of M, whose McMillan degree
 * is their number, the least possible. They are replaced by `poles`, the infinite ones first and by real values; once those
 * are used up, by the nearest values with the stability degree `sdeg`; and without `sdeg`, by their reflections in the
 * margin. Hidden modes of G are removed first.
 *
 * Method: the recursive generalized Schur method (Varga, "On recursive computation of coprime factorizations of rational
 * matrices", 2017).
 *
 * @example
 * ```ts
 * const { N, M } = grcf(tf`[s^2, s/(s+1); 0, 1/s]`, { poles: [-1, -2, -3], mindeg: true });
 * M.order; // 3
 * ```
 */
export function grcf(G: SystemLike, options?: CoprimeOptions): CoprimeFactors {
  return stableFactors('grcf', toSystem(G, 'G'), options);
}

/**
 * A left coprime factorization G = M⁻¹·N, with N and M proper and all their poles within `smarg`. The dual of {@link grcf}.
 *
 * @example
 * ```ts
 * const { N, M } = glcf(tf`1/(s-1)`, { sdeg: -2 }); // 1/(s + 2) and (s − 1)/(s + 2)
 * ```
 */
export function glcf(G: SystemLike, options?: CoprimeOptions): CoprimeFactors {
  return dualFactors(stableFactors('glcf', toSystem(G, 'G').transpose(), options));
}
