import { decideRank } from '../lapack/index.js';
import { type Complex, Matrix, modulus } from '../matrix/index.js';
import { type DescriptorSystem, type SystemLike, toSystem } from '../model/index.js';
import { type RankOptions, rankSchema, readOptions, toleranceFor } from '../options/index.js';
import { prescale } from '../slicot/realization/scaling.js';
import { DescriptorError } from '../errors.js';
import { gir } from '../transform/gminreal.js';
import { type Entry, withGain } from './entry-gain.js';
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

/** A scaled model, as it was given and made irreducible. */
interface Source {
  given: DescriptorSystem;
  whole: DescriptorSystem;
  wholePoles: Complex[];
  frequency: number;
}

/** Above this spread, a weak but real mode may have passed for noise, and the entry is tried in other ways. */
const DOUBTFUL_SPREAD = 1e-10;
const STRICT: RankOptions = { rtol: 1e-13 };

/** Above this spread an entry is wrong, and one with more roots that fits the response is better. */
const WRONG_SPREAD = 1e-7;

/** A zero and a pole that are relatively this close stand for a hidden mode. */
const COMMON_ROOT = 1e-9;

/**
 * An entry is not scaled again, or one that is only noise would be blown up. Its non-dynamic modes stay, as eliminating
 * one is not orthogonal and may cost the zeros many digits.
 */
function entryOf({ given, whole, wholePoles, frequency }: Source, i: number, j: number, rank: RankOptions): Entry {
  const options = { ...rank, prescale: false };
  const g = gir(whole.select(i, j), options).sys;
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
  return withGain(given.select(i, j), zeros, poles, frequency);
}

/**
 * The entry from the given realization, whose hidden modes cancel as roots. The rotations of a reduction mix slow
 * states with fast ones, and so can lose roots that a graded realization holds accurately.
 */
function unreducedEntryOf({ given, frequency }: Source, i: number, j: number, options: RankOptions): Entry {
  const g = given.select(i, j);
  const [rawZeros, rawPoles] = [gzero(g, options).finite, gpole(g, options).finite];
  const poles = mergedRoots(rawPoles, rawZeros, frequency);
  const zeros = mergedRoots(rawZeros, rawPoles, frequency).filter((zero) => {
    const common = poles.findIndex(
      ({ re, im }) =>
        Math.sign(im) === Math.sign(zero.im) && Math.hypot(re - zero.re, im - zero.im) <= COMMON_ROOT * modulus(zero),
    );
    if (common >= 0) poles.splice(common, 1);
    return common < 0;
  });
  return withGain(g, zeros, poles, frequency);
}

/** A strict tolerance may take noise for a root too large to compute. The other attempts then decide. */
function unlessRefused(attempt: () => Entry): Entry | undefined {
  try {
    return attempt();
  } catch (error) {
    if (error instanceof DescriptorError) return undefined;
    throw error;
  }
}

/** What a given tolerance drops is the user's decision. With the defaults, the entry has to fit the response. */
function checkedEntryOf(source: Source, i: number, j: number, options: RankOptions): Entry {
  let best = entryOf(source, i, j, options);
  const { lower, upper } = toleranceFor(options, 'A', 1, 1);
  if (lower === upper) return best;
  const strict = { ...options, ...STRICT };
  const attempts = [
    () => entryOf(source, i, j, strict),
    () => unreducedEntryOf(source, i, j, options),
    () => unreducedEntryOf(source, i, j, strict),
  ];
  for (const [k, attempt] of attempts.entries()) {
    if (best.spread <= DOUBTFUL_SPREAD) break;
    const entry = unlessRefused(attempt);
    if (!entry) continue;
    const mayNotCancel = k > 0 && entry.poles.length > best.poles.length;
    if (entry.spread < best.spread / 100 && (!mayNotCancel || best.spread > WRONG_SPREAD)) best = entry;
  }
  return best;
}

/**
 * The zeros, poles and gain of each entry of G, with common factors cancelled. {@link zpk} takes them back.
 *
 * Each entry is reduced to an irreducible realization, whose poles and zeros are eigenvalues of pencils; the gain
 * follows from a value of the entry (Varga and Sima, Int. J. Control 33, 1981). Roots that rounding has split are
 * given as the multiple root that they stand for. The result is checked against the response at every size of root,
 * and where a reduction has cost accuracy, the roots are taken from the given realization.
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
  const given = G.with(scaled);
  const whole = gir(given, unscaled).sys;
  const frequency = whole.A.norm1() / whole.E.norm1() || 1;
  const source = { given, whole, wholePoles: gpole(whole, unscaled).finite, frequency };
  const entries = Array.from(output, (_, i) => Array.from(input, (_, j) => checkedEntryOf(source, i, j, options)));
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
