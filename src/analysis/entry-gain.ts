/** The gain that goes with the zeros and poles of one entry, and how well the three fit its response. */
import { type Complex, modulus } from '../matrix/index.js';
import type { DescriptorSystem } from '../model/index.js';
import { evaluateModel } from '../slicot/spectral/evaluation.js';

export interface Entry {
  zeros: Complex[];
  poles: Complex[];
  gain: number;
  /** How far, relatively, the gains that different points give are apart. */
  spread: number;
}

/** Roots within this ratio of sizes are checked on one circle. */
const CIRCLE_RATIO = 8;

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
 * The gain follows from the value of g at one point. That is accurate among the roots but close to none, so each of a
 * few circles offers its clearest point, and the median is taken. A wrong root shows only on circles of about its size,
 * so the spread is taken over all sizes.
 */
export function withGain(g: DescriptorSystem, zeros: Complex[], poles: Complex[], frequency: number): Entry {
  const roots = [...zeros, ...poles];
  const clearance = (at: Complex): number => Math.min(...roots.map(({ re, im }) => Math.hypot(at.re - re, at.im - im)));
  const estimatesOn = (radii: number[]): number[] =>
    radii.flatMap((radius) => {
      const points = DIRECTIONS.map(([x, y]) => ({ re: radius * x, im: radius * y }));
      const at = points.reduce((best, point) => (clearance(point) > clearance(best) ? point : best));
      const value = evaluateModel(g, at);
      return value ? [gainFrom({ re: value.re.data[0], im: value.im.data[0] }, at, zeros, poles)] : [];
    });

  const sizes = [poles, zeros].map((list) => list.map(modulus).filter((size) => size > 0));
  const typical = sizes.find((list) => list.length > 0) ?? [frequency];
  const central = estimatesOn(
    [0.1, 0.5, 0.9].map((quantile, k) => typical[Math.floor(quantile * typical.length)] * [0.59, 0.77, 0.67][k]),
  );
  const circles: number[] = [];
  for (const size of sizes.flat().sort((x, y) => x - y)) {
    if (size > CIRCLE_RATIO * (circles.at(-1) ?? 0)) circles.push(size);
  }
  const all = [...central, ...estimatesOn(circles.map((size) => 0.71 * size))];
  const candidates = (central.length > 0 ? central : all).toSorted((x, y) => x - y);
  const gain = candidates.at(candidates.length >> 1) ?? NaN;
  const spread = (Math.max(...all) - Math.min(...all)) / Math.abs(gain);
  return { zeros, poles, gain, spread: spread >= 0 ? spread : Infinity };
}
