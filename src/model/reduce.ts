/** Removes the hidden modes of a realization that was built from exact data, and makes sure that nothing else went. */
import { type Complex, Matrix, modulus } from '../matrix/index.js';
import { EPS, type RankOptions } from '../options/index.js';
import { prescale, scaleColumns, scaleRows, unscale } from '../slicot/realization/scaling.js';
import { reduceModel } from '../slicot/realization/sl-gminr.js';
import { evaluateModel } from '../slicot/spectral/evaluation.js';
import { sumOf } from './algebra.js';
import { splitByPoles } from './partial-fractions.js';
import type { Polynomial } from './polynomial.js';
import { gainRealization, type Realization } from './realization.js';
import { powerOfTwo, roughLog2 } from './root-sizes.js';
import { distanceToRoot, RootFinder } from './shared-poles.js';
import type { Frame, Term } from './terms.js';

/** A reduction may change the response by this many times what the rounding of the coefficients does. */
const ALLOWED_CHANGE = 1e5;

/** However ill-conditioned the coefficients are, the change thus stays below 1e-7. */
const MAX_SENSITIVITY = 4e3;

/** The default decisions, and then ever stricter ones. */
const ATTEMPTS: RankOptions[] = [{}, { rtol: 1e-12 }, { rtol: 1e-14 }];

/** Clusters by order of magnitude, and then nearly pole by pole. */
const CLOSENESS = [0.7, 0.02];

/** Points at the distances of the poles from 0, and in discrete time from 1, which is where slow poles gather. */
function pointsAmong(
  poles: readonly Complex[],
  { discrete, frequency }: Pick<Frame, 'discrete' | 'frequency'>,
): Complex[] {
  const center = discrete ? 1 : 0;
  const distances = poles.map(({ re, im }) => modulus({ re: re - center, im })).filter((distance) => distance > 0);
  const exponents = new Set(distances.map((distance) => 2 * Math.round(roughLog2(distance) / 2)));
  return [...(exponents.size > 0 ? exponents : [Math.round(frequency)])].map((exponent) => ({
    re: center + 0.1372 * powerOfTwo(exponent),
    im: 0.8713 * powerOfTwo(exponent),
  }));
}

/** How far the responses of two models are apart. */
type Distance = (first: Realization, second: Realization) => number;

/** The distance at the points, in units of what the rounding of `factors` does to the response of G. */
function distanceFor(
  G: Realization,
  points: readonly Complex[],
  factors: readonly Polynomial[],
  { input, output } = prescale(G).scaling,
): Distance {
  const known = new Map<Realization, (Matrix | undefined)[]>();
  const valuesOf = (model: Realization): (Matrix | undefined)[] => {
    const inUnits = (part: Matrix): Matrix => scaleRows(scaleColumns(part, input), output);
    const values =
      known.get(model) ??
      points
        .map((point) => evaluateModel(model, point))
        .map((value) => value && Matrix.hcat(inUnits(value.re), inUnits(value.im)));
    known.set(model, values);
    return values;
  };
  const units = valuesOf(G).map((value, k) => {
    const sensitivity = 1 / factors.reduce((least, f) => Math.min(least, distanceToRoot(points[k], f)), 1);
    return EPS * Math.min(sensitivity, MAX_SENSITIVITY) * (value?.norm() ?? Infinity);
  });
  return (first, second) =>
    units.reduce((largest, unit, k) => {
      const [before, after] = [valuesOf(first)[k], valuesOf(second)[k]];
      const change = before && after ? after.sub(before).norm() : Infinity;
      return change > 0 && unit < Infinity ? Math.max(largest, change / unit) : largest;
    }, 0);
}

/** Entries that are only the rounding errors of the reduction become the zeros that they stand for. */
function withoutNoise(reduced: Realization, original: Realization): Realization {
  const cleaned = (name: keyof Realization): Matrix => {
    const { rows, cols, data } = reduced[name];
    const noise = 2 * EPS * original[name].maxAbs();
    return new Matrix(
      rows,
      cols,
      data.map((entry) => (Math.abs(entry) <= noise ? 0 : entry)),
    );
  };
  return { A: cleaned('A'), E: cleaned('E'), B: cleaned('B'), C: cleaned('C'), D: reduced.D };
}

/**
 * G without its hidden modes. A mode that is weak but real may pass for hidden; the response then shows it, and the
 * reduction is repeated with a smaller tolerance.
 */
function reduced(G: Realization, distance: Distance): Realization {
  const { scaling, ...scaled } = prescale(G);
  for (const attempt of ATTEMPTS) {
    const result = reduceModel('dss', scaled, { ...attempt, prescale: false });
    if (result.A.rows === G.A.rows) break;
    const candidate = unscale(withoutNoise(result, scaled), scaling);
    if (distance(G, candidate) <= ALLOWED_CHANGE) return candidate;
  }
  return G;
}

/** A minimal realization of a polynomial matrix whose terms are of a like size at 2^frequency. */
export function reducedPolynomial(G: Realization, frequency: number): Realization {
  return reduced(G, distanceFor(G, pointsAmong([], { discrete: false, frequency }), []));
}

/**
 * A minimal realization of G, the sum of the terms, or G itself if it is one. The terms are reduced as a whole and in
 * partial fractions; the lowest order wins, and then the more accurate response.
 */
export function reducedTerms(G: Realization, terms: readonly Term[], finder: RootFinder, frame: Frame): Realization {
  const factors = terms.flatMap(({ denominator }) => denominator);
  const poles = factors.flatMap((f) => finder.rootsOf(f));
  const points = pointsAmong(poles, frame);
  const distance = distanceFor(G, points, factors);
  const candidates = [reduced(G, distance)];
  for (const closeness of CLOSENESS) {
    const clusters = splitByPoles(terms, finder, closeness, frame).map((parts) =>
      reduced(sumOf([gainRealization(G.D), ...parts]), distance),
    );
    if (clusters.length > 0) candidates.push(sumOf(clusters));
  }
  const valid = candidates.filter((model) => model.A.rows < G.A.rows && distance(G, model) <= ALLOWED_CHANGE);
  // Close to the origin it shows whether integrators and delays have stayed exact.
  const smallest = Math.min(...poles.map((pole) => modulus(pole) || Infinity), powerOfTwo(Math.round(frame.frequency)));
  const closeUp = distanceFor(G, [...points, { re: smallest / 300, im: smallest / 100 }], factors);
  return valid.sort((first, second) => first.A.rows - second.A.rows || closeUp(G, first) - closeUp(G, second))[0] ?? G;
}

/**
 * Of two realizations of one matrix, the first has the right response and the second the least order. The result has
 * both if it can, and else the right response. It is compared at 1 and at the sizes of the polynomials' roots and
 * beyond, both in the given units and in scaled ones.
 */
export function leastFaithful(
  faithful: Realization,
  least: Realization,
  polynomials: readonly Polynomial[],
  discrete: boolean,
): Realization {
  if (faithful.A.rows <= least.A.rows) return faithful;
  const finder = new RootFinder();
  const roots = [{ re: 0, im: 1 }, ...polynomials.flatMap((f) => finder.rootsOf(f))];
  const beyond = { re: 0, im: 8 * Math.max(...roots.map(modulus)) };
  const points = pointsAmong([...roots, beyond], { discrete, frequency: 0 });
  const inUnits = [true, false].map((scales) =>
    distanceFor(faithful, points, [], prescale(faithful, { prescale: scales }).scaling),
  );
  const distance: Distance = (first, second) => Math.max(...inUnits.map((measure) => measure(first, second)));
  const error = distance(faithful, least);
  // Rotations blur the chains at infinity, which shows far beyond all roots, so they come second.
  if (error <= ALLOWED_CHANGE) return least;
  const smaller = reduced(faithful, distance);
  return smaller.A.rows > least.A.rows && error <= ALLOWED_CHANGE * MAX_SENSITIVITY ? least : smaller;
}
