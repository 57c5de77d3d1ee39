/** Removes the hidden modes of a realization that was built from exact data, and makes sure that nothing else went. */
import { type Complex, Matrix, modulus } from '../matrix/index.js';
import { EPS, type RankOptions } from '../options/index.js';
import { prescale, unscale } from '../slicot/realization/scaling.js';
import { reduceModel } from '../slicot/realization/sl-gminr.js';
import { evaluateModel } from '../slicot/spectral/evaluation.js';
import type { Realization } from './realization.js';
import { powerOfTwo, roughLog2 } from './root-sizes.js';

/** The relative change of the response that a reduction may cause. */
const ALLOWED_CHANGE = 1e-9;

/** The default decisions, and then ever stricter ones. */
const ATTEMPTS: RankOptions[] = [{}, { rtol: 1e-12 }, { rtol: 1e-14 }];

/** Points at the distances of the poles from 0, and in discrete time from 1, which is where slow poles gather. */
export function pointsAmong(poles: readonly Complex[], discrete: boolean, fallback: number): Complex[] {
  const center = discrete ? 1 : 0;
  const distances = poles.map(({ re, im }) => modulus({ re: re - center, im })).filter((distance) => distance > 0);
  const exponents = new Set(distances.map((distance) => 2 * Math.round(roughLog2(distance) / 2)));
  return [...(exponents.size > 0 ? exponents : [Math.round(fallback)])].map((exponent) => ({
    re: center + 0.1372 * powerOfTwo(exponent),
    im: 0.8713 * powerOfTwo(exponent),
  }));
}

/** The largest change of the response at the points, relative to its size there. */
function changeOf(G: Realization, reduced: Realization, points: readonly Complex[]): number {
  const changes = points.map((point) => {
    const [before, after] = [evaluateModel(G, point), evaluateModel(reduced, point)];
    if (!before || !after) return 0;
    const change = Math.hypot(before.re.sub(after.re).norm(), before.im.sub(after.im).norm());
    return change === 0 ? 0 : change / Math.hypot(before.re.norm(), before.im.norm());
  });
  return Math.max(...changes);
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
 * A minimal realization of G, or G itself if it is minimal. A mode that is weak but real may pass for hidden; the
 * response at `points` then shows it, and the reduction is repeated with a smaller tolerance.
 */
export function reduced(G: Realization, points: readonly Complex[]): Realization {
  const { scaling, ...scaled } = prescale(G);
  const scaledPoints = points.map(({ re, im }) => ({ re: re / scaling.time, im: im / scaling.time }));
  for (const attempt of ATTEMPTS) {
    const result = reduceModel('dss', scaled, { ...attempt, prescale: false });
    if (result.A.rows === G.A.rows) break;
    const candidate = withoutNoise(result, scaled);
    if (changeOf(scaled, candidate, scaledPoints) <= ALLOWED_CHANGE) return unscale(candidate, scaling);
  }
  return G;
}
