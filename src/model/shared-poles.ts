/** Finds the terms of a realization that may hide modes, so that all others can stay exactly as they were built. */
import { eigenvalues } from '../lapack/schur.js';
import { type Complex, modulus } from '../matrix/index.js';
import { realizeChain } from './chain.js';
import type { Polynomial } from './polynomial.js';

/** A relative change of the coefficients that is far above any rank tolerance. */
const NEAR = 1e-6;

/** A term of a sum: the factors of its denominator, and those of the numerator of each of its outputs. */
export interface Term {
  denominator: readonly Polynomial[];
  members: readonly { factors: readonly Polynomial[] }[];
}

/** Whether a change of the coefficients by `NEAR` makes `root` a root of f. */
function isNearRoot(root: Complex, f: Polynomial): boolean {
  const size = modulus(root);
  // Outside the unit circle the reversed polynomial at 1/root gives the same ratio, and cannot overflow.
  const [x, y, r] = size > 1 ? [root.re / size / size, root.im / size / size, 1 / size] : [root.re, root.im, size];
  let [re, im, bound] = [0, 0, 0];
  for (const coefficient of size > 1 ? f.toReversed() : f) {
    [re, im, bound] = [re * x - im * y + coefficient, re * y + im * x, bound * r + Math.abs(coefficient)];
  }
  return Math.hypot(re, im) <= NEAR * bound;
}

export class RootFinder {
  private readonly known = new Map<Polynomial, Complex[]>();

  rootsOf(f: Polynomial): Complex[] {
    const roots =
      this.known.get(f) ?? (f.length === 2 ? [{ re: -f[1], im: 0 }] : eigenvalues(realizeChain([f], [], 0, false).A));
    this.known.set(f, roots);
    return roots;
  }

  /** Both ways are tried, as a root is accurate enough only on the side where it has the lower multiplicity. */
  mayShareRoot(first: readonly Polynomial[], second: readonly Polynomial[]): boolean {
    const meets = (f: Polynomial, g: Polynomial): boolean => this.rootsOf(f).some((root) => isNearRoot(root, g));
    return first.some((f) => second.some((g) => meets(f, g) || meets(g, f)));
  }

  /** A term alone is controllable, and it is observable unless all its numerators vanish at one of its poles. */
  mayCancel({ denominator, members }: Term): boolean {
    return denominator.some((f) => members.every(({ factors }) => this.mayShareRoot([f], factors)));
  }

  /** The terms in sets, between which no pole is shared. */
  linkedSets<T extends Term>(terms: readonly T[]): T[][] {
    let sets: T[][] = [];
    for (const term of terms) {
      const linked = sets.filter((set) => set.some((other) => this.mayShareRoot(term.denominator, other.denominator)));
      sets = [...sets.filter((set) => !linked.includes(set)), [...linked.flat(), term]];
    }
    return sets;
  }
}
