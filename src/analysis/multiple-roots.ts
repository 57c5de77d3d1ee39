/** Rounding splits a root of multiplicity k by the k-th root of ε. This puts such clusters together again. */
import { type Complex, meanOf, modulus } from '../matrix/index.js';
import { EPS } from '../options/index.js';

/** The relative change of a cluster's polynomial that counts as rounding. */
const NOISE = 1024 * EPS;
const MAX_MULTIPLICITY = 16;

const distance = (x: Complex, y: Complex): number => Math.hypot(x.re - y.re, x.im - y.im);

/** Whether Π(λ − root) is (λ − center)^k but for rounding, seen from the distance `radius`. */
function isCluster(roots: readonly Complex[], center: Complex, radius: number): boolean {
  const offsets = roots.map(({ re, im }) => ({ re: (re - center.re) / radius, im: (im - center.im) / radius }));
  // By Newton's identities, the coefficients are small just where the power sums are.
  let powers = offsets;
  return roots.every(() => {
    const sum = powers.reduce((total, z) => ({ re: total.re + z.re, im: total.im + z.im }));
    powers = powers.map(({ re, im }, k) => ({
      re: re * offsets[k].re - im * offsets[k].im,
      im: re * offsets[k].im + im * offsets[k].re,
    }));
    return modulus(sum) <= roots.length * NOISE;
  });
}

function centerOf(roots: readonly Complex[]): Complex {
  const { re, im } = meanOf(roots);
  return { re: Math.abs(re) <= NOISE * Math.abs(im) ? 0 : re, im: Math.abs(im) <= NOISE * Math.abs(re) ? 0 : im };
}

/**
 * The roots by rising modulus, with each cluster replaced by its mean. A cluster around 0 is seen from the next root,
 * be that one of `others`, and from `frequency` at most.
 */
export function mergedRoots(roots: readonly Complex[], others: readonly Complex[], frequency: number): Complex[] {
  const origin = { re: 0, im: 0 };
  const left = roots.toSorted((x, y) => modulus(x) - modulus(y) || y.im - x.im);
  const merged: Complex[] = [];
  const largestCluster = (
    candidates: Complex[],
    least: number,
    accepts: (cluster: Complex[]) => boolean,
  ): Complex[] => {
    for (let k = Math.min(candidates.length, MAX_MULTIPLICITY); k > least; k--) {
      if (accepts(candidates.slice(0, k))) return candidates.slice(0, k);
    }
    return candidates.slice(0, least);
  };
  const replace = (cluster: Complex[], center: Complex): void => {
    for (const root of cluster) left.splice(left.indexOf(root), 1);
    merged.push(...cluster.map(() => ({ ...center })));
  };

  const nearOrigin = largestCluster(left, 0, (cluster) => {
    const outside = [...left.slice(cluster.length), ...others].map(modulus);
    return isCluster(cluster, origin, Math.min(frequency, ...outside));
  });
  replace(nearOrigin, origin);
  while (left.length > 0) {
    const [first] = left;
    const nearest = left.toSorted((x, y) => distance(x, first) - distance(y, first));
    const cluster = largestCluster(nearest, 1, (members) =>
      isCluster(members, centerOf(members), modulus(centerOf(members))),
    );
    replace(cluster, centerOf(cluster));
  }
  return merged;
}
