/** Frequencies at which a response is drawn: even on a log scale, and dense wherever a pole or zero is near. */
import { type Complex, type DescriptorSystem, gpole, gzero } from '../index.js';
import { modulus } from '../matrix/index.js';
import { continuousEquivalents } from '../response/horizon.js';
import { extentOf } from './axis.js';

const EVEN_POINTS = 400;

/** Distances from a resonance, in units of its half-width. They step its phase evenly, and then follow its flanks. */
const NEAR_OFFSETS = [0, 0.2, 0.45, 0.75, 1.1, 1.7, 2.7];
const FLANK_RATIO = 2;

/** The damping ratio as which an undamped resonance is drawn. */
const LEAST_DAMPING = 1e-7;

/** Roots this far from the middle ones are taken for rounded roots at 0 or ∞. */
const MAX_RATIO = 1e7;

/** The finite poles and zeros, as their continuous-time equivalents. */
export function featuresOf(G: DescriptorSystem, entrywise: boolean): Complex[] {
  const hasEntries = entrywise && G.outputs * G.inputs > 1;
  const entries = hasEntries ? G.D.toArray().flatMap((row, i) => row.map((_, j) => G.select(i, j))) : [G];
  const roots = [gpole(G), ...entries.map((entry) => gzero(entry))].flatMap(({ finite }) => finite);
  return continuousEquivalents(roots, Math.abs(G.ts));
}

export const nyquistOf = ({ ts }: DescriptorSystem): number => (ts === 0 ? Infinity : Math.PI / Math.abs(ts));

/** Whole decades that reach well past the poles and zeros, and end at the Nyquist frequency where all is discrete. */
export function defaultRange(systems: readonly DescriptorSystem[], features: readonly Complex[][]): [number, number] {
  const corners = systems.flatMap((G, k) => {
    const sizes = features[k]
      .map(modulus)
      .filter((size) => size > 0)
      .sort((x, y) => x - y);
    // The model's own frequency tells a rounded 0 where there is no other root to compare with.
    const own = G.isDiscrete ? nyquistOf(G) : G.A.norm1() / G.E.norm1();
    const real = sizes.filter((size) => !(Number.isFinite(own) && size < own / MAX_RATIO ** 2));
    const middle = real[Math.floor(real.length / 2)];
    return real.filter((size) => size > middle / MAX_RATIO && size < middle * MAX_RATIO);
  });
  const nyquist = systems.map(nyquistOf);
  const [low, high] = extentOf([...corners, ...nyquist.map((frequency) => frequency / 5)]) ?? [1, 1];
  const decade = (exponent: number): number => Number(`1e${Math.max(-300, Math.min(exponent, 300))}`);
  const end = nyquist.every(Number.isFinite) ? Math.max(...nyquist) : decade(Math.ceil(Math.log10(high) + 0.7));
  return [decade(Math.floor(Math.log10(Math.min(low, end / 10)) - 0.7)), end];
}

export function frequencyGrid(
  G: DescriptorSystem,
  features: readonly Complex[],
  [from, to]: readonly [number, number],
): number[] {
  const end = Math.min(to, nyquistOf(G));
  if (end <= from) return [];
  const spacing = (Math.log(end) - Math.log(from)) / EVEN_POINTS;
  // The inner points are shifted a little, so that none meets an undamped pole at a round frequency.
  const grid = Array.from({ length: EVEN_POINTS }, (_, k) => Math.exp(Math.log(from) + (k + 0.37) * spacing));
  for (const { re, im } of features) {
    const width = Math.max(Math.abs(re), LEAST_DAMPING * im);
    if (im <= 0 || width > 4 * spacing * im) continue;
    const offsets = NEAR_OFFSETS.filter((offset) => offset > 0 || width === Math.abs(re));
    for (let offset = 5; offset * width < 2 * spacing * im; offset *= FLANK_RATIO) offsets.push(offset);
    grid.push(...offsets.flatMap((offset) => [im - offset * width, im + offset * width]));
  }
  const inner = grid.filter((frequency) => frequency > from && frequency < end);
  return [...new Set([from * (1 + LEAST_DAMPING), ...inner, end * (1 - LEAST_DAMPING)])].sort((x, y) => x - y);
}
