/** The stable and the antistable part of a system, and the continuous-time forms in which they are approximated. */
import { DescriptorError } from '../errors.js';
import { irreducible } from '../factorization/irreducible.js';
import { formatComplex, Matrix } from '../matrix/index.js';
import { DescriptorSystem, staticGain } from '../model/index.js';
import { EPS } from '../options/index.js';
import { stateRange } from '../slicot/realization/model.js';
import { prescale } from '../slicot/realization/scaling.js';
import { separateSpectrum } from '../slicot/spectral/sl-gsep.js';
import { truncate } from '../transform/gbalmr.js';
import { substituteProper } from '../transform/gbilin.js';
import { type BoundaryOptions, locatePoles, stableRealization } from '../transform/located-poles.js';

/** Gains and Hankel singular values below this share of the data are what rounding errors leave of zero. */
export const NOISE = 1e-12;

/** G = stable + antistable. In continuous time the antistable part is strictly proper. */
export interface StableParts {
  stable: DescriptorSystem;
  antistable: DescriptorSystem;
}

/** Splits G, which a message calls `name`. A pole on the stability boundary is a `no-solution` error. */
export function stableParts(
  operation: string,
  name: string,
  G: DescriptorSystem,
  options: BoundaryOptions,
): StableParts {
  const request = { operation, form: 'schur', options } as const;
  const { proper, polynomial, poles, sides, isReduced, hasImpulsiveModes } = locatePoles(G, request, [
    'stable',
    'unstable',
  ]);
  const refusal = (pole: string, advice: string): DescriptorError =>
    new DescriptorError(
      'no-solution',
      `${operation}: ${name} has ${pole} on the stability boundary, so its distance from any stable system is infinite; ${advice}`,
    );
  if (polynomial && !G.isDiscrete)
    throw refusal('a pole at infinity, which lies', 'it must be proper in continuous time');
  if (sides.includes('boundary')) {
    throw refusal(
      `the pole ${formatComplex(poles[sides.indexOf('boundary')])}`,
      'if the pole is only near it, try offset: 0',
    );
  }
  const zero = Matrix.zeros(G.outputs, G.inputs);
  const keepsPencil = G.isDiscrete && hasImpulsiveModes;
  if (!keepsPencil && !sides.includes('unstable'))
    return { stable: G.with(proper), antistable: staticGain(zero, G.ts) };

  // Infinite poles are not set apart: large finite ones can be too close to them for that, and are just as unstable.
  const reduced = (): DescriptorSystem => (isReduced ? irreducible(operation, G, options) : G);
  const whole = keepsPencil ? prescale(reduced(), options, { time: false, signals: false }) : proper;
  const exact = { lower: 0, upper: 0 };
  const form = separateSpectrum(whole, {
    ...{ operation, job: 'stable', form: 'diagonal', discrete: G.isDiscrete, smarg: Number(G.isDiscrete) },
    ...{ transformations: false, tolerances: { tolA: exact, tolE: exact } },
  });
  return {
    stable: G.with(stateRange(form, 0, form.leading)),
    antistable: G.with({ ...stateRange(form, form.leading, form.A.rows), D: zero }),
  };
}

/**
 * Eliminating non-dynamic modes can magnify errors, so they stay, as hidden modes at s = 1. No pole lies where the map
 * is singular, so only rounding errors may pass for a lack of rank there.
 */
function substitute(G: DescriptorSystem, map: Parameters<typeof substituteProper>[1], ts: number): DescriptorSystem {
  const image = substituteProper(G, map, { rtol: EPS, ss: ts !== 0 });
  if (image) return new DescriptorSystem({ ...image, ts }, 'result');
  const cause = 'a pole lies too close to z = −1 for the bilinear transformation to continuous time';
  throw new DescriptorError('no-solution', `${cause}; remove hidden modes with gminreal, or move the pole`);
}

/** G itself, or G((1 + s)/(1 − s)), which has the same gains and Hankel singular values. */
export function inContinuousTime(G: DescriptorSystem): DescriptorSystem {
  return G.isDiscrete ? substitute(G, { a: 1, b: 1, c: -1, d: 1 }, 0) : G;
}

/** The inverse of {@link inContinuousTime}, for a stable G. */
export function inTimeOf(ts: number, G: DescriptorSystem): DescriptorSystem {
  return ts === 0 ? G : substitute(G, { a: 1, b: -1, c: 1, d: 1 }, ts);
}

/** G(−s), which swaps stable and antistable poles. */
export function mirrored(G: DescriptorSystem): DescriptorSystem {
  return G.with({ A: G.A.neg(), B: G.B.neg() });
}

/** A stable continuous-time model with E = I whose Gramians are both diag(hsv). */
export interface Balanced {
  model: DescriptorSystem;
  hsv: number[];
}

/** Balances a stable continuous-time G, and drops the states that are only noise beside it or beside a gain of `size`. */
export function balanced(operation: string, G: DescriptorSystem, size = 0): Balanced {
  const { model, hsv } = truncate(operation, stableRealization(operation, G, { offset: 0 }), 0, { rtol: NOISE });
  const kept = hsv.slice(0, model.A.rows).filter((value) => value > NOISE * size);
  return { model: G.with(stateRange(model, 0, kept.length)), hsv: kept };
}

/** The balanced mirror image of an antistable system, in continuous time. */
export function balancedMirror(operation: string, antistable: DescriptorSystem, size = 0): Balanced {
  return balanced(operation, mirrored(inContinuousTime(antistable)), size);
}
