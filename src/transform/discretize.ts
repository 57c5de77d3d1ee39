/** From continuous to discrete time and back. */
import { DescriptorError, describeValue } from '../errors.js';
import { Matrix } from '../matrix/index.js';
import { type DescriptorSystem, RationalMatrix, type SystemLike, toSystem } from '../model/index.js';
import { nonNegative, oneOf, readOptions } from '../options/index.js';
import { gbilin } from './gbilin.js';
import { gbilin1, tustinStep } from './gbilin1.js';
import { holdStep, standardForm } from './standard-form.js';

/** The options of {@link c2d}. */
export interface DiscretizationOptions {
  /** Default: `'zoh'`. */
  method?: 'zoh' | 'foh' | 'impulse' | 'tustin';
  /** For `'tustin'`: the frequency, in rad per time unit, at which the responses agree. Default: `0`. */
  prewarp?: number;
}

/** The options of {@link d2c}. */
export interface ContinuousOptions {
  /** Default: `'tustin'`, the only one. */
  method?: 'tustin';
  /** The frequency, in rad per time unit, at which the responses agree. Default: `0`. */
  prewarp?: number;
}

/** G(g(δ)), without the hidden eigenvalue on the stability boundary that each infinite block of G would leave. */
function mapped(G: DescriptorSystem, g: RationalMatrix): DescriptorSystem {
  const standard = standardForm(G);
  return gbilin(standard ?? G, g, { ss: true, minimal: standard === undefined }).sys;
}

/**
 * A continuous-time system sampled with the period `ts`, as a standard model wherever there is one.
 *
 * | `method` | the result |
 * |---|---|
 * | `'zoh'` | is exact for inputs that are constant between samples |
 * | `'foh'` | is exact for inputs that are linear between samples |
 * | `'impulse'` | is D + ts·Σ C·exp(A·k·ts)·B·z⁻ᵏ, and so has the samples of the impulse response |
 * | `'tustin'` | is G((2/ts)·(z − 1)/(z + 1)); the only method that takes an improper G |
 *
 * The first three take one matrix exponential (Van Loan, IEEE Trans. Automat. Control 23, 1978). `'zoh'` keeps the
 * states of a standard model.
 *
 * @example
 * ```ts
 * const Gd = c2d(tf`1/(s + 1)`, 0.1);
 * Gd.A.get(0, 0); // exp(-0.1)
 * c2d(tf`2 + 1/s + 0.1s`, 0.01, { method: 'tustin', prewarp: 30 });
 * ```
 */
export function c2d(system: SystemLike, ts: number, options: DiscretizationOptions = {}): DescriptorSystem {
  const schema = { method: oneOf('zoh', 'foh', 'impulse', 'tustin'), prewarp: nonNegative };
  const { method = 'zoh', prewarp } = readOptions('c2d', options, schema);
  const G = toSystem(system);
  if (!(Number.isFinite(ts) && ts > 0)) {
    throw new DescriptorError('sampling-time', `c2d: ts must be a finite number above 0, not ${describeValue(ts)}`);
  }
  if (G.isDiscrete && G.order > 0) throw new DescriptorError('sampling-time', 'c2d: G is in discrete time already');
  if (method === 'tustin') {
    tustinStep(ts, prewarp ?? 0, 'c2d');
    return mapped(G, gbilin1('tustin', { ts, prewarp }));
  }
  if (prewarp !== undefined) throw new DescriptorError('option', "c2d: prewarp needs the method 'tustin'");

  const standard = standardForm(G);
  if (standard === undefined) {
    throw new DescriptorError('no-solution', `c2d: G is improper, which '${method}' cannot sample; use 'tustin'`);
  }
  const { A, B, C, D } = standard;
  const { transition, constant, ramp } = holdStep(A, B, ts, method === 'foh', 'c2d');
  if (method === 'zoh') return standard.with({ A: transition, B: constant, ts });
  // Both others act on the state at once. Shifting the state by that share makes the model causal again.
  const share = method === 'foh' ? ramp : B.scale(ts);
  const later = method === 'foh' ? constant.sub(ramp) : Matrix.zeros(B.rows, B.cols);
  return standard.with({ A: transition, B: transition.mul(share).add(later), D: D.add(C.mul(share)), ts });
}

/**
 * The continuous-time system G((1 + s·ts/2)/(1 − s·ts/2)), which undoes {@link c2d} with the method `'tustin'`. A pole
 * at z = −1 makes the result improper.
 *
 * @example
 * ```ts
 * d2c(tf('(z + 1)/(z - 1)', { ts: 2 })).A.get(0, 0); // 0, the pole of 1/s
 * ```
 */
export function d2c(system: SystemLike, options: ContinuousOptions = {}): DescriptorSystem {
  const { prewarp = 0 } = readOptions('d2c', options, { method: oneOf('tustin'), prewarp: nonNegative });
  const G = toSystem(system);
  if (G.order === 0) return G.with({ ts: 0 });
  if (G.ts <= 0) {
    const cause = G.ts === 0 ? 'G is in continuous time already' : 'G has no sampling time; set one by G.with({ ts })';
    throw new DescriptorError('sampling-time', `d2c: ${cause}`);
  }
  const h = tustinStep(G.ts, prewarp, 'd2c');
  return mapped(G, new RationalMatrix({ num: [h, 1], den: [-h, 1] }));
}
