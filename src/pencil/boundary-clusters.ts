/** Multiple eigenvalues on the stability boundary, which rounding scatters to both sides of it. */
import { lu } from '../lapack/index.js';
import { type Complex, Matrix, meanOf } from '../matrix/index.js';
import { EPS } from '../options/index.js';
import { sideOf } from '../options/stability.js';

const LARGEST_CLUSTER = 12;

/** Where a point between an eigenvalue and its cluster's mean is tried: no simple fraction, at which another one may lie. */
const BETWEEN = 0.381966;

/** The values that are nearest to `centre`, nearest first. */
function nearest(values: readonly Complex[], centre: Complex): Complex[] {
  const found: { value: Complex; distance: number }[] = [];
  for (const value of values) {
    const [x, y] = [value.re - centre.re, value.im - centre.im];
    const distance = x * x + y * y;
    let k = found.length;
    while (k > 0 && found[k - 1].distance > distance) k--;
    if (k < LARGEST_CLUSTER) found.splice(k, 0, { value, distance });
    if (found.length > LARGEST_CLUSTER) found.pop();
  }
  return found.map(({ value }) => value);
}

/** |Σ (λ − mean)²|. It is of the order of the perturbation for the scattered copies of one eigenvalue. */
function secondMoment(values: readonly Complex[], mean: Complex): number {
  let [re, im] = [0, 0];
  for (const value of values) {
    const [x, y] = [value.re - mean.re, value.im - mean.im];
    re += x * x - y * y;
    im += 2 * x * y;
  }
  return Math.hypot(re, im);
}

function reciprocalCondition(A: Matrix, E: Matrix, { re, im }: Complex): number {
  const real = A.add(E, -re);
  if (im === 0) return lu(real).rcond();
  const complex = Matrix.blocks([
    [real, E.scale(im)],
    [E.scale(-im), real],
  ]);
  return lu(complex).rcond();
}

/**
 * The eigenvalues of A − λE, with each copy of a multiple eigenvalue on the boundary replaced by the mean of all copies.
 *
 * Rounding moves an eigenvalue of multiplicity k by the k-th root of ε, far beyond the default offset, but moves the mean
 * of its copies only by ε. Neighbours count as copies if their mean is on the boundary, and A − λE is singular to working
 * precision between them and that mean. E is triangular and invertible.
 */
export function gatherOnBoundary(A: Matrix, E: Matrix, values: readonly Complex[], ts: number): Complex[] {
  const level = 100 * Math.max(A.rows, 10) * EPS;
  const scale = A.norm() / Math.min(...values.map((_, k) => Math.abs(E.get(k, k))));
  const gathered: Complex[] = [];
  values.forEach((value, k) => {
    const isConjugate = value.im < 0 && k > 0;
    gathered.push(isConjugate ? { re: gathered[k - 1].re, im: -gathered[k - 1].im } : (meanOnBoundary(value) ?? value));
  });
  return gathered;

  function meanOnBoundary(value: Complex): Complex | undefined {
    if (sideOf(ts, value) === 'boundary') return undefined;
    const neighbours = nearest(values, value);
    for (let size = 2; size <= neighbours.length; size++) {
      const cluster = neighbours.slice(0, size);
      const mean = meanOf(cluster);
      if (sideOf(ts, mean) !== 'boundary' || secondMoment(cluster, mean) > level * scale * scale) continue;
      const between = { re: mean.re + BETWEEN * (value.re - mean.re), im: mean.im + BETWEEN * (value.im - mean.im) };
      return reciprocalCondition(A, E, between) <= level ? mean : undefined;
    }
    return undefined;
  }
}
