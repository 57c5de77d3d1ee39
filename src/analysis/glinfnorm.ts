import { DescriptorError } from '../errors.js';
import { norm2 } from '../lapack/index.js';
import { call, Matrix } from '../matrix/index.js';
import { type DescriptorSystem, type SystemLike, toSystem } from '../model/index.js';
import { EPS, reader, readOptions } from '../options/index.js';
import { boundaryFrequency, excess, type Side } from '../options/stability.js';
import { isStandard } from '../slicot/realization/model.js';
import { evaluateModel } from '../slicot/spectral/evaluation.js';
import { type BoundaryOptions, boundarySchema, type LocatedPoles, locatePoles } from '../transform/located-poles.js';

/** The options of {@link glinfnorm} and {@link ghinfnorm}. */
export interface PeakGainOptions extends BoundaryOptions {
  /** No gain exceeds the result by more than this share of it. Default: 1e-10. */
  rtolinf?: number;
}

/** A peak gain, and where it is reached. */
export interface PeakGain {
  value: number;
  /**
   * In radians per time unit, and `Infinity` for the limit at high frequency. Where `value` is infinite, it is the
   * frequency of the pole that is to blame.
   */
  fpeak: number;
}

const schema = {
  ...boundarySchema,
  rtolinf: reader<number>('a number from 0 up to 1', (value) => typeof value === 'number' && value >= 0 && value < 1),
};

/** A pole this close to the boundary, relative to ‖A‖/‖E‖, lets the errors of the reductions show in the peak. */
const SENSITIVE = 1e12 * EPS;

function finitePeak(operation: string, located: LocatedPoles, ts: number, tol: number): { value: number; at: number } {
  const { proper: model, poles } = located;
  const { A, E, B, C, D } = model;
  const [n, standard] = [A.rows, isStandard(model)];
  const { peak, frequency, info } = call('peak_gain', {
    discrete: ts !== 0,
    standard,
    n,
    m: D.cols,
    p: D.rows,
    a: A,
    e: standard ? 0 : E,
    b: B,
    c: C,
    d: D,
    tol,
    wr: poles.map(({ re }) => re),
    wi: poles.map(({ im }) => im),
  });
  if (info !== 0) {
    const advice = info === 4 ? 'try a larger rtolinf' : 'try gminreal or gbalmr on G first';
    throw new DescriptorError('not-converged', `${operation}: the peak gain of G did not converge; ${advice}`, {
      info,
    });
  }
  const [value, at] = [peak, frequency].map((x) => (x < Number.MAX_VALUE ? x : Infinity));
  return { value, at };
}

/** The gain from the given matrices, which no reduction has touched. An error in the frequency only counts squared. */
function exactGain(G: DescriptorSystem, at: number): number | undefined {
  const value = evaluateModel(G, G.ts === 0 ? { re: 0, im: at } : { angle: at });
  return (
    value &&
    norm2(
      Matrix.blocks([
        [value.re, value.im.neg()],
        [value.im, value.re],
      ]),
    )
  );
}

function peakGain(operation: string, system: SystemLike, options: unknown, harmless: Side[]): PeakGain {
  const { rtolinf = 1e-10, ...given } = readOptions(operation, options, schema);
  const original = toSystem(system, 'G');
  // Each frequency costs a solution for each input.
  const G = original.inputs > original.outputs ? original.transpose() : original;
  const { ts } = G;
  const located = locatePoles(
    G,
    { operation, form: 'hessenberg', options: given, unsplit: harmless.includes('unstable') },
    harmless,
  );
  const { poles, sides, polynomial, isReduced, rate } = located;
  for (const side of ['boundary', 'unstable'] as const) {
    const pole = harmless.includes(side) ? undefined : poles[sides.indexOf(side)];
    if (pole) return { value: Infinity, fpeak: boundaryFrequency(ts, pole) };
  }
  if (polynomial) return { value: Infinity, fpeak: Infinity };

  const { value, at } = finitePeak(operation, located, ts, rtolinf);
  const isSensitive = !G.isStandard || poles.some((pole) => Math.abs(excess(ts, pole)) < SENSITIVE * rate);
  const exact = isSensitive && !isReduced && value + at < Infinity ? exactGain(G, at) : undefined;
  // A large difference comes from modes that were taken as hidden, and whose couplings are only noise.
  const isConsistent = exact !== undefined && Math.abs(exact - value) <= 1e-3 * value;
  return { value: isConsistent ? exact : value, fpeak: ts === 0 ? at : at / Math.abs(ts) };
}

/**
 * The L∞ norm of G: the peak of its largest singular value along the stability boundary. G may be unstable, and in
 * discrete time improper. The norm is `Infinity` if G has a pole on the boundary, or is improper in continuous time.
 * Hidden modes do not count.
 *
 * The gain is maximized locally, and the eigenvalues of a Hamiltonian matrix or pencil then show that it exceeds that
 * level nowhere, or where it does (Bruinsma and Steinbuch, Systems Control Lett. 14, 1990; Benner and Mitchell, SIAM J.
 * Sci. Comput. 40, 2018).
 *
 * @example
 * ```ts
 * const { value, fpeak } = glinfnorm(tf`s/(s^2 - 0.1*s + 4)`); // 10 at 2 rad/s
 * ```
 */
export function glinfnorm(system: SystemLike, options?: PeakGainOptions): PeakGain {
  return peakGain('glinfnorm', system, options, ['stable', 'unstable']);
}

/**
 * The H∞ norm of G: its {@link glinfnorm} if it is stable and proper, and `Infinity` otherwise. Hidden modes do not count.
 *
 * @example
 * ```ts
 * const { value, fpeak } = ghinfnorm(tf`s/(s^2 + 0.1*s + 4)`); // 10 at 2 rad/s
 * ```
 */
export function ghinfnorm(system: SystemLike, options?: PeakGainOptions): PeakGain {
  return peakGain('ghinfnorm', system, options, ['stable']);
}
