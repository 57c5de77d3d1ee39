/** Finds the terms of a realization that may hide modes, so that all others can stay exactly as they were built. */
import { eigenvalues } from '../lapack/schur.js';
import { type Complex, modulus } from '../matrix/index.js';
import { realizeChain } from './chain.js';
import type { Polynomial } from './polynomial.js';
import type { Term } from './terms.js';

/** A relative change of the coefficients that is far above any rank tolerance. */
const NEAR = 1e-6;

/** The relative change of the coefficients of f that makes `point` a root. */
export function distanceToRoot(point: Complex, f: Polynomial): number {
  const size = modulus(point);
  // Outside the unit circle the reversed polynomial at 1/point gives the same ratio, and cannot overflow.
  const [x, y, r] = size > 1 ? [point.re / size / size, point.im / size / size, 1 / size] : [point.re, point.im, size];
  let [re, im, bound] = [0, 0, 0];
  for (const coefficient of size > 1 ? f.toReversed() : f) {
    [re, im, bound] = [re * x - im * y + coefficient, re * y + im * x, bound * r + Math.abs(coefficient)];
  }
  return Math.hypot(re, im) / (bound || 1);
}

/** The items in sets, between which there is no link. */
export function linkedSets<T>(items: readonly T[], areLinked: (first: T, second: T) => boolean): T[][] {
  let sets: T[][] = [];
  for (const item of items) {
    const linked = sets.filter((set) => set.some((other) => areLinked(item, other)));
    sets = [...sets.filter((set) => !linked.includes(set)), [...linked.flat(), item]];
  }
  return sets;
}

export class RootFinder {
  private readonly known = new Map<Polynomial, Complex[]>();

  /** The roots of a monic polynomial. Each call gives the same objects. */
  rootsOf(f: Polynomial): Complex[] {
    const roots =
      this.known.get(f) ?? (f.length === 2 ? [{ re: -f[1], im: 0 }] : eigenvalues(realizeChain([f], [], 0, false).A));
    this.known.set(f, roots);
    return roots;
  }

  /** Both ways are tried, as a root is accurate enough only on the side where it has the lower multiplicity. */
  mayShareRoot(first: readonly Polynomial[], second: readonly Polynomial[]): boolean {
    const meets = (f: Polynomial, g: Polynomial): boolean =>
      this.rootsOf(f).some((root) => distanceToRoot(root, g) <= NEAR);
    return first.some((f) => second.some((g) => meets(f, g) || meets(g, f)));
  }

  /** A term alone is controllable, and it is observable unless all its numerators vanish at one of its poles. */
  mayCancel({ denominator, members }: Term): boolean {
    return denominator.some((f) => members.every(({ factors }) => this.mayShareRoot([f], factors)));
  }
}
