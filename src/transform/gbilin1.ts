import { DescriptorError } from '../errors.js';
import { formatNumber } from '../matrix/index.js';
import { RationalMatrix, samplingTime } from '../model/index.js';
import { nonNegative, oneOf, readOptions, real } from '../options/index.js';
import { checkDegreeOne } from './gbilin.js';

/** The maps that {@link gbilin1} makes. */
export type BilinearType = 'cayley' | 'tustin' | 'euler' | 'backward-euler' | 'moebius' | 'linear';

/** The options of {@link gbilin1}. */
export interface BilinearMapOptions {
  /** The sampling time of the new variable. Default: `0` for `'moebius'` and `'linear'`, else `-1`, for which T = 1. */
  ts?: number;
  /** For `'tustin'`: the frequency, in rad per time unit, at which the responses agree. Default: `0`. */
  prewarp?: number;
  /** For `'moebius'` and `'linear'`. Default: `1`. */
  a?: number;
  /** For `'moebius'` and `'linear'`. Default: `0`. */
  b?: number;
  /** For `'moebius'`. Default: `0`. */
  c?: number;
  /** For `'moebius'`. Default: `1`. */
  d?: number;
}

const SCHEMAS = {
  cayley: {},
  tustin: { prewarp: nonNegative },
  euler: {},
  'backward-euler': {},
  moebius: { a: real, b: real, c: real, d: real },
  linear: { a: real, b: real },
};

/** The h in s = (z − 1)/(h·(z + 1)). */
export function tustinStep(period: number, prewarp: number, operation: string): number {
  const angle = (prewarp * period) / 2;
  if (angle < Math.PI / 2) return angle === 0 ? period / 2 : Math.tan(angle) / prewarp;
  const nyquist = formatNumber(Math.PI / period);
  throw new DescriptorError('option', `${operation}: prewarp must be below the Nyquist frequency π/ts = ${nyquist}`);
}

/**
 * One of the usual maps λ = g(δ) for {@link gbilin}, which also gives the way back.
 *
 * | `type` | map |
 * |---|---|
 * | `'cayley'` | s = (z − 1)/(z + 1) |
 * | `'tustin'` | s = (2/T)·(z − 1)/(z + 1), with ω/tan(ωT/2) in place of 2/T for a `prewarp` ω |
 * | `'euler'` | s = (z − 1)/T |
 * | `'backward-euler'` | s = (z − 1)/(T·z) |
 * | `'moebius'` | λ = (a·δ + b)/(c·δ + d) |
 * | `'linear'` | λ = a·δ + b |
 *
 * @example
 * ```ts
 * const { sys, inverse } = gbilin(tf`1/(s + 3)`, gbilin1('cayley'));
 * gbilin(sys, inverse).sys.ts; // 0
 * ```
 */
export function gbilin1(type: BilinearType, options: BilinearMapOptions = {}): RationalMatrix {
  const kind = oneOf(...(Object.keys(SCHEMAS) as BilinearType[]))(type, 'gbilin1: type');
  const given: BilinearMapOptions = readOptions(`gbilin1('${kind}')`, options, { ts: samplingTime, ...SCHEMAS[kind] });
  if (kind === 'moebius' || kind === 'linear') {
    const { a = 1, b = 0, c = 0, d = 1, ts } = given;
    checkDegreeOne({ a, b, c, d }, 'gbilin1: the map');
    return new RationalMatrix({ num: [a, b], den: [c, d], ts });
  }
  const { ts = -1, prewarp = 0 } = given;
  if (ts === 0)
    throw new DescriptorError('sampling-time', `gbilin1: '${kind}' leads to discrete time, so ts cannot be 0`);
  const T = Math.abs(ts);
  const h = tustinStep(T, prewarp, 'gbilin1');
  const den = { cayley: [1, 1], tustin: [h, h], euler: [T], 'backward-euler': [T, 0] }[kind];
  return new RationalMatrix({ num: [1, -1], den, ts });
}
