import { readOptions } from '../options/index.js';
import { type Coefficients, RationalMatrix } from './rational.js';
import { samplingTime } from './sampling-time.js';

/** The options of {@link tf} and {@link zpk}. */
export interface RationalOptions {
  /** `0` for continuous time, the sampling time, or `-1` to leave it open. Default: `0`, and `-1` for text in z. */
  ts?: number;
}

export function tf(num: Coefficients, den: Coefficients, options: RationalOptions = {}): RationalMatrix {
  return new RationalMatrix({ num, den, ...readOptions('tf', options, { ts: samplingTime }) });
}
