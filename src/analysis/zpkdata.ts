import { decideRank } from '../lapack/index.js';
import { type Complex, Matrix, modulus } from '../matrix/index.js';
import { type DescriptorSystem, type SystemLike, toSystem } from '../model/index.js';
import { type RankOptions, rankSchema, readOptions, toleranceFor } from '../options/index.js';
import { prescale } from '../slicot/realization/scaling.js';
import { DescriptorError } from '../errors.js';
import { gir } from '../transform/gminreal.js';
import { evalfr } from './evalfr.js';
import { gpole } from './gpole.js';
import { gzero } from './gzero.js';
import { isregular } from './isregular.js';
import { mergedRoots } from './multiple-roots.js';

/** The result of {@link zpkdata}. Entry (i, j) is gain(i, j)·Π(λ − zero)/Π(λ − pole) over its own roots. */
export interface ZpkData {
  /** The finite zeros of each entry, by rows, in order of rising modulus. */
  zeros: Complex[][][];
  /** The finite poles, in the same form. */
  poles: Complex[][][];
  gain: Matrix;
  ts: number;
}

interface Entry {
  zeros: Complex[];
  poles: Complex[];
  gain: number;
  /** How far, relatively, the gains that different points give are apart. */
  spread: number;
}

/** Above this spread, a weak but real mode may have passed for noise, and the entry is tried with a strict tolerance. */
const DOUBTFUL_SPREAD = 1e-10;
const STRICT: RankOptions = { rtol: 1e-13 };

const DIRECTIONS = [
  [0.96, 0.28],
  [0.6, 0.8],
  [0, 1],
  [-0.6, 0.8],
  [-0.96, 0.28],
];

/** Re(value·Π(at − pole)/Π(at − zero)), with the factors taken in turn so that no partial product overflows. */
function gainFrom(value: Complex, at: Complex, zeros: readonly Complex[], poles: readonly Complex[]): number {
  let { re, im } = value;
  const multiply = (x: number, y: number): void => void ([re, im] = [re * x - im * y, re * y + im * x]);
  for (let k = 0; k < Math.max(zeros.length, poles.length); k++) {
    if (k < poles.length) multiply(at.re - poles[k].re, at.im - poles[k].im);
    if (k >= zeros.length) continue;
    const [x, y] = [at.re - zeros[k].re, at.im - zeros[k].im];
    const size = Math.hypot(x, y);
    multiply(x / size / size, -y / size / size);
  }
  return re;
}

/**
 * The gain follows from the value at one point. That is accurate among the roots but close to none, so each of a few
 * circles offers its clearest point, and the median is taken.
 */
function withGain(g: DescriptorSystem, zeros: Complex[], poles: Complex[], frequency: number): Entry {
  const roots = [...zeros, ...poles];
  const sizes = [poles, zeros].map((list) => list.map(modulus).filter((size) => size > 0));
  const radii = sizes.find((list) => list.length > 0) ?? [frequency];
  const clearance = (at: Complex): number => Math.min(...roots.map(({ re, im }) => Math.hypot(at.re - re, at.im - im)));
  const estimates = [0.1, 0.5, 0.9].map((quantile, k) => {
    const radius = radii[Math.floor(quantile * radii.length)] * [0.59, 0.77, 0.67][k];
    const points = DIRECTIONS.map(([x, y]) => ({ re: radius * x, im: radius * y }));
    const at = points.reduce((best, point) => (clearance(point) > clearance(best) ? point : best));
    const { re, im } = evalfr(g, at);
    return gainFrom({ re: re.data[0], im: im.data[0] }, at, zeros, poles);
  });
  const [low, gain, high] = estimates.sort((x, y) => x - y);
  return { zeros, poles, gain, spread: (high - low) / Math.abs(gain) };
}

/**
 * `whole` is irreducible and scaled. An entry is not scaled again, or one that is only noise would be blown up. Its
 * non-dynamic modes stay, as eliminating one is not orthogonal and may cost the zeros many digits.
 */
function entryOf(whole: DescriptorSystem, i: number, j: number, wholePoles: Complex[], given: RankOptions): Entry {
  const options = { ...given, prescale: false };
  const g = gir(whole.select(i, j), options).sys;
  const frequency = whole.A.norm1() / whole.E.norm1() || 1;
  const [{ finite: ownPoles, infinite }, { finite: rawZeros }] = [gpole(g, options), gzero(g, options)];
  if (ownPoles.length + infinite === 0) {
    const [value] = evalfr(g, 0).re.data;
    const norm = Math.hypot(whole.A.norm(), whole.B.norm(), whole.C.norm(), whole.D.norm());
    const isNoise =
      whole.order > 0 && decideRank([Math.abs(value)], toleranceFor(options, 'A', norm, whole.order)) === 0;
    return { zeros: [], poles: [], gain: isNoise ? 0 : value, spread: 0 };
  }
  // Entries with all the poles get the same numbers, and so a common denominator.
  const rawPoles = ownPoles.length === wholePoles.length ? wholePoles : ownPoles;
  const [zeros, poles] = [mergedRoots(rawZeros, rawPoles, frequency), mergedRoots(rawPoles, rawZeros, frequency)];
  return withGain(whole.select(i, j), zeros, poles, frequency);
}

function checkedEntryOf(
  whole: DescriptorSystem,
  i: number,
  j: number,
  wholePoles: Complex[],
  options: RankOptions,
): Entry {
  const entry = entryOf(whole, i, j, wholePoles, options);
  const { lower, upper } = toleranceFor(options, 'A', 1, 1);
  const isGiven = lower === upper;
  if (isGiven || !(entry.spread > DOUBTFUL_SPREAD)) return entry;
  const strict = entryOf(whole, i, j, wholePoles, { ...options, ...STRICT });
  return strict.spread < entry.spread / 100 ? strict : entry;
}

/**
 * The zeros, poles and gain of each entry of G, with common factors cancelled. {@link zpk} takes them back.
 *
 * Each entry is reduced to an irreducible realization, whose poles and zeros are eigenvalues of pencils; the gain
 * follows from a value of the entry (Varga and Sima, Int. J. Control 33, 1981). Roots that rounding has split are
 * given as the multiple root that they stand for.
 *
 * @example
 * ```ts
 * const { zeros, poles, gain } = zpkdata(feedback(tf`2(s + 3)/s^2`));
 * zeros[0][0]; // [{ re: -3, im: 0 }]
 * gain.get(0, 0); // 2
 * ```
 */
export function zpkdata(system: SystemLike, options: RankOptions = {}): ZpkData {
  return entriesOf(toSystem(system), readOptions('zpkdata', options, rankSchema));
}

export function entriesOf(G: DescriptorSystem, options: RankOptions): ZpkData {
  if (!isregular(G, options))
    throw new DescriptorError('singular-pencil', 'the pencil A − λE of G is singular; check the model');
  const { scaling, ...scaled } = prescale(G, options);
  const { time, input, output } = scaling;
  const unscaled = { ...options, prescale: false };
  const whole = gir(G.with(scaled), unscaled).sys;
  const wholePoles = gpole(whole, unscaled).finite;
  const entries = Array.from(output, (_, i) =>
    Array.from(input, (_, j) => checkedEntryOf(whole, i, j, wholePoles, options)),
  );
  const inTime = (part: 'zeros' | 'poles'): Complex[][][] =>
    entries.map((row) => row.map((entry) => entry[part].map(({ re, im }) => ({ re: re * time, im: im * time }))));
  const gain = Matrix.build(G.outputs, G.inputs, (i, j) => {
    const { zeros, poles, gain } = entries[i][j];
    let value = gain / output[i] / input[j];
    for (let k = zeros.length; k < poles.length; k++) value *= time;
    for (let k = poles.length; k < zeros.length; k++) value /= time;
    if (Number.isFinite(value) && (value === 0) === (gain === 0)) return value;
    const advice = 'choose a unit of time in which its poles and zeros are nearer to 1';
    throw new DescriptorError('not-finite', `the gain of entry [${i}][${j}] is out of the range of numbers; ${advice}`);
  });
  return { zeros: inTime('zeros'), poles: inTime('poles'), gain, ts: G.ts };
}
