import { type Margin, withMargin } from '../matrix/index.js';
import { type SystemLike, toSystem } from '../model/index.js';
import { rankOptionsOf, readOptions } from '../options/index.js';
import { gminreal } from '../transform/gminreal.js';
import { gpole, type Poles } from './gpole.js';
import { gzero, type Zeros } from './gzero.js';
import { type SpectrumOptions, spectrumSchema } from './spectrum.js';

/** The structure of a model at a glance. */
export interface Summary {
  order: number;
  outputs: number;
  inputs: number;
  ts: number;
  /** E is the identity. */
  isStandard: boolean;
  poles: Poles;
  zeros: Zeros;
  /** The normal rank of the transfer function matrix, or `null` if A − λE is singular, so that there is none. */
  nrank: number | null;
  /** The order of a minimal realization, and the states that it drops; `null` if A − λE is singular. */
  minimal: { order: number; uncontrollable: number; unobservable: number; nondynamic: number } | null;
  /** The closest of all the rank decisions. */
  margin: Margin;
}

/**
 * The size, poles, zeros, normal rank, Kronecker structure and minimal order of E·λx = A·x + B·u, y = C·x + D·u, by
 * {@link gpole}, {@link gzero} and {@link gminreal}. `dstools info` prints it.
 *
 * @example
 * ```ts
 * const { nrank, minimal, zeros } = summarize(tf`[s^2, s/(s+1); 0, 1/s]`);
 * ```
 */
export function summarize(system: SystemLike, options?: SpectrumOptions): Summary {
  const given = readOptions('summarize', options, spectrumSchema);
  const G = toSystem(system, 'G');
  const { order, outputs, inputs, ts, isStandard } = G;
  const { result, margin } = withMargin(() => {
    const [poles, zeros] = [gpole(G, given), gzero(G, given)];
    if (!poles.info.regular) return { poles, zeros, nrank: null, minimal: null };
    const { sys, info } = gminreal(G, rankOptionsOf(given));
    const { uncontrollable, unobservable, nondynamic } = info;
    const minimal = { order: sys.order, uncontrollable, unobservable, nondynamic };
    return { poles, zeros, nrank: zeros.info.nrank - order, minimal };
  });
  return { order, outputs, inputs, ts, isStandard, ...result, margin };
}
