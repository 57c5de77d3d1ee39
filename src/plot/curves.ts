/** The gain and the phase of one entry of a frequency response. */
import { type ComplexMatrix, type DescriptorSystem, gnrank } from '../index.js';

export interface Sweep {
  frequencies: number[];
  values: ComplexMatrix[];
}

export interface Curve {
  series: number;
  frequencies: number[];
  gains: number[];
  /** In degrees, without jumps of a whole turn. */
  phases: number[];
}

/** An entry that stays this far below the largest may be a zero entry's rounding errors. */
const FAINT = 1e-9;

/** Starts in the turn that the slope of the gain suggests, so that each integrator counts −90°. */
function unwrapped(frequencies: readonly number[], gains: readonly number[], angles: readonly number[]): number[] {
  const slope = Math.log(gains[1] / gains[0]) / Math.log(frequencies[1] / frequencies[0]);
  // A negative gain is shown as a lag.
  let expected = (Number.isFinite(slope) ? 90 * Math.round(slope) : 0) - 45;
  return angles.map((angle, k) => {
    if (gains[k] === 0) return NaN;
    const phase = angle + 360 * Math.round((expected - angle) / 360);
    // The half turn at an undamped zero is a lead, and that at an undamped pole a lag.
    expected = phase + (gains[k] < gains[k - 1] ? 1 : -1);
    return phase;
  });
}

/** The curve of entry (i, j), or none where G has no such entry or it is zero. */
export function curveOf(
  G: DescriptorSystem,
  series: number,
  { frequencies, values }: Sweep,
  i: number,
  j: number,
): Curve[] {
  if (i >= G.outputs || j >= G.inputs || values.length === 0) return [];
  const gains = values.map(({ re, im }) => Math.hypot(re.get(i, j), im.get(i, j)));
  const isFaint = values.every(({ re, im }, k) => gains[k] <= FAINT * Math.max(re.maxAbs(), im.maxAbs()));
  if (isFaint && gnrank(G.select(i, j)) === 0) return [];
  const angles = values.map(({ re, im }) => (Math.atan2(im.get(i, j), re.get(i, j)) * 180) / Math.PI);
  return [{ series, frequencies, gains, phases: unwrapped(frequencies, gains, angles) }];
}

/** The phases of a curve, moved by whole turns to lie next to those of `first` where that has its largest gain. */
export function phaseBeside({ frequencies, phases }: Curve, first: Curve): number[] {
  const peak = first.gains.reduce((best, gain, k) => (gain > first.gains[best] ? k : best), 0);
  const gap = first.phases[peak] - phases[frequencies.findIndex((frequency) => frequency >= first.frequencies[peak])];
  // Half a turn, as between G and −G or 1/s² and 1, stays as it is.
  const turns = Math.abs(gap) > 225 ? Math.round(gap / 360) : 0;
  return phases.map((phase) => phase + 360 * turns);
}
