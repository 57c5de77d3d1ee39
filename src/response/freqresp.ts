import { checkRegular, valueAt } from '../analysis/evalfr.js';
import { DescriptorError, describeValue } from '../errors.js';
import type { ComplexMatrix } from '../matrix/index.js';
import { type SystemLike, toSystem } from '../model/index.js';
import { listOf, type RankOptions, rankSchema, readOptions } from '../options/index.js';
import { dualModel } from '../slicot/realization/model.js';
import { prescale } from '../slicot/realization/scaling.js';
import { sweepBoundary } from '../slicot/spectral/evaluation.js';

const frequencies = listOf((omega, label) => {
  if (typeof omega === 'number' && Number.isFinite(omega)) return omega;
  throw new DescriptorError('not-finite', `${label} is ${describeValue(omega)}; a frequency must be a finite number`);
});

/**
 * The frequency response G(iω), or in discrete time G(exp(iω·|ts|)), for each ω in radians per time unit. At a pole it
 * is an error; a hidden mode is no pole.
 *
 * The scaled pencil is reduced once to Hessenberg form, after which a frequency takes O(n²) operations (Laub, IEEE
 * Trans. Automat. Control 26, 1981). Where an error bound asks for it, the solution is refined against the given matrices.
 *
 * @example
 * ```ts
 * const gains = freqresp(tf`1/(s+1)`, [0, 1, 10]).map(({ re, im }) => Math.hypot(re.get(0, 0), im.get(0, 0)));
 * ```
 */
export function freqresp(
  system: SystemLike,
  omegas: ArrayLike<number> | number,
  options?: RankOptions,
): ComplexMatrix[] {
  const given = readOptions('freqresp', options, rankSchema);
  const G = toSystem(system, 'G');
  const list = frequencies(typeof omegas === 'number' ? [omegas] : omegas, 'freqresp: omegas');
  const points = G.isDiscrete
    ? frequencies(
        list.map((omega) => omega * Math.abs(G.ts)),
        'freqresp: ts·omegas',
      )
    : list;
  // No rank is decided here, so a tolerance must not clear small entries.
  const model = prescale(G, { prescale: given.prescale }, { time: false, signals: false });
  // Each frequency costs a solution for each input.
  const isWide = G.inputs > G.outputs;
  const onSuspect = (): void => checkRegular('freqresp', G, given);
  return sweepBoundary(isWide ? dualModel(model) : model, G.isDiscrete, points, onSuspect).map((value, k) => {
    if (value) return isWide ? { re: value.re.transpose(), im: value.im.transpose() } : value;
    const point = G.isDiscrete ? { angle: points[k] } : { re: 0, im: points[k] };
    return valueAt('freqresp', G, point, `the frequency omegas[${k}] = ${list[k]}`, given);
  });
}
