/**
 * Splits terms by clusters of their poles (after Gilbert, SIAM J. Control 1, 1963). A cluster is then reduced on its
 * own scale and by a short staircase, where one staircase over poles of many sizes would lose the small ones.
 */
import { lu } from '../lapack/index.js';
import { type Complex, Matrix, moduli, modulus } from '../matrix/index.js';
import { EPS } from '../options/index.js';
import { realizeChain } from './chain.js';
import type { Polynomial } from './polynomial.js';
import type { Realization } from './realization.js';
import { linkedSets, type RootFinder } from './shared-poles.js';
import { type Frame, placed, type Term } from './terms.js';

/** A value that cancels to this share of its terms is what a numerator leaves at a computed root of its own. */
const CANCELLED = 1e3 * EPS;

/** X·f(A). */
const timesValue = (X: Matrix, f: Polynomial, A: Matrix): Matrix =>
  f.slice(1).reduce((Y, coefficient) => Y.mul(A).add(X, coefficient), X);

const factorFor = ({ re, im }: Complex): Polynomial => (im === 0 ? [1, -re] : [1, -2 * re, re * re + im * im]);

/** If (A, b, c) realizes 1/inside, the part of num/(inside·outside) with these poles is (A, outside(A)⁻¹·b, c·num(A)). */
function principalPart(term: Term, inside: Polynomial[], outside: Polynomial[], frame: Frame): Realization | undefined {
  const { A, b, C: c } = realizeChain(inside, [{ gain: 1, factors: [] }], Math.round(frame.frequency), frame.discrete);
  const I = Matrix.identity(A.rows);
  let input = b;
  for (const f of outside) {
    const factors = lu(timesValue(I, f, A));
    if (factors.singular) return undefined;
    input = factors.solve(input);
  }
  const outputs = term.members.map(({ gain, factors }) =>
    factors.reduce((row, f) => {
      const [value, bound] = [timesValue(row, f, A), timesValue(moduli(row), f.map(Math.abs), moduli(A))];
      return value.norm() < CANCELLED * bound.norm() ? row.scale(0) : value;
    }, c.scale(gain)),
  );
  const C = Matrix.vcat(...outputs);
  return input.maxAbs() > 0 && Number.isFinite(input.maxAbs() * C.maxAbs())
    ? placed({ A, b: input, C }, term, frame)
    : undefined;
}

/**
 * For each cluster, the parts of the terms that have its poles; none where the split fails. Poles belong
 * together if they are closer than `closeness` times their distance from 0, and in discrete time from 1.
 */
export function splitByPoles(
  terms: readonly Term[],
  finder: RootFinder,
  closeness: number,
  frame: Frame,
): Realization[][] {
  const upperRoots = (f: Polynomial): Complex[] => finder.rootsOf(f).filter(({ im }) => im >= 0);
  const reach = ({ re, im }: Complex): number =>
    Math.min(modulus({ re, im }), frame.discrete ? modulus({ re: re - 1, im }) : Infinity);
  const areClose = (x: Complex, y: Complex): boolean =>
    Math.hypot(x.re - y.re, x.im - y.im) <= closeness * Math.max(reach(x), reach(y));
  const clusters = linkedSets(
    terms.flatMap(({ denominator }) => denominator.flatMap(upperRoots)),
    areClose,
  );
  if (clusters.length < 2) return [];
  const split = clusters.map((poles) => {
    const cluster = new Set(poles);
    return terms.flatMap((term) => {
      const [inside, outside] = [true, false].map((wanted) =>
        term.denominator.flatMap((f) => {
          const roots = upperRoots(f).filter((root) => cluster.has(root) === wanted);
          return roots.length === upperRoots(f).length ? [f] : roots.map(factorFor);
        }),
      );
      return inside.length > 0 ? [principalPart(term, inside, outside, frame)] : [];
    });
  });
  if (split.some((parts) => parts.includes(undefined))) return [];
  return split.map((parts) => parts.filter((part): part is Realization => part !== undefined && part.C.maxAbs() > 0));
}
