/** Groups of eigenvalues that a small change of the model does not tell apart. */
import { type Complex, meanOf, modulus } from '../../matrix/index.js';

type Point = [number, number, number];

/** λ/unit on the Riemann sphere of diameter 1, as the core has it. */
export function pointOf({ re, im }: Complex, unit: number): Point {
  const length = Math.hypot(re, im, unit);
  if (length === Infinity) return [0, 0, 1];
  const [x, y, z] = [re / length, im / length, unit / length];
  return [x * z, y * z, x * x + y * y];
}

function distance(p: Point, q: Point): number {
  const [x, y, z] = [p[0] - q[0], p[1] - q[1], p[2] - q[2]];
  return Math.sqrt(x * x + y * y + z * z);
}

function nearest(points: Point[], to: Point): number {
  let best = 0;
  for (let k = 1; k < points.length; k++) if (distance(points[k], to) < distance(points[best], to)) best = k;
  return best;
}

function offsetsOf(values: Complex[], centre = meanOf(values)): Complex[] {
  return values.map(({ re, im }) => ({ re: re - centre.re, im: im - centre.im }));
}

/** The largest distance from the mean. */
export const radiusOf = (values: Complex[]): number => Math.max(...offsetsOf(values).map(modulus));

/** The mean of (λ − mean)², in modulus. */
export const spreadOf = (values: Complex[]): number =>
  modulus(meanOf(offsetsOf(values).map(({ re, im }) => ({ re: re * re - im * im, im: 2 * re * im }))));

export interface Group {
  /** The eigenvalues of the model. */
  own: Complex[];
  /** Those of the changed model among them. */
  moved: Complex[];
  /** Those of the reduced model among them. */
  kept: Complex[];
  /** How far the change has moved their mean. */
  error: number;
  /** The chordal distance from their mean to the nearest other eigenvalue. */
  gap: number;
}

/** The groups of the eigenvalues of a model, its changed copy and its reduction. Those that reach infinity are left out. */
export function groupsOf([own, moved, kept]: Complex[][], unit: number): Group[] {
  const [points, movedPoints] = [own, moved].map((values) => values.map((value) => pointOf(value, unit)));
  const errors = points.map((point) => distance(point, movedPoints[nearest(movedPoints, point)]));
  // A simple eigenvalue that stays among the copies of a multiple one must not hide how far those have moved.
  for (const point of movedPoints) {
    const k = nearest(points, point);
    errors[k] = Math.max(errors[k], distance(points[k], point));
  }
  let labels = points.map((_, k) => k);
  points.forEach((point, i) => {
    for (let j = 0; j < i; j++) {
      const [from, to] = [labels[i], labels[j]];
      if (from === to || distance(point, points[j]) > errors[i] + errors[j]) continue;
      labels = labels.map((label) => (label === from ? to : label));
    }
  });
  const infinite = labels.filter((_, k) => distance(points[k], [0, 0, 1]) <= 3 * errors[k]);
  const [movedLabels, keptLabels] = [moved, kept].map((values) =>
    values.map((value) => labels[nearest(points, pointOf(value, unit))]),
  );
  return [...new Set(labels)]
    .filter((label) => !infinite.includes(label))
    .map((label) => {
      const among = (values: Complex[], of: number[]): Complex[] => values.filter((_, k) => of[k] === label);
      const group = { own: among(own, labels), moved: among(moved, movedLabels), kept: among(kept, keptLabels) };
      const centre = meanOf(group.own);
      const point = pointOf(centre, unit);
      const gap = Math.min(2, ...points.filter((_, k) => labels[k] !== label).map((other) => distance(other, point)));
      const error = group.moved.length > 0 ? modulus(meanOf(offsetsOf(group.moved, centre))) : Infinity;
      return { ...group, error, gap };
    });
}
