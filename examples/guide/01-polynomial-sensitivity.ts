/** Example 1: the poles of 1/((s + 1)(s + 2)…(s + 25)) are lost in its coefficients, and kept by its factors. */
import { dss, gpole, gss2ss, type SystemLike, tf, zpk } from 'descriptor-systems';

const exactPoles = (count: number): number[] => Array.from({ length: count }, (_, k) => -(k + 1));

/** How far the worst pole is from a whole number. */
function poleError(G: SystemLike): number {
  return Math.max(...gpole(G).finite.map(({ re, im }) => Math.hypot(re - Math.round(re), im)));
}

export const factored = zpk([], exactPoles(25), 1);
export const expanded = tf([1], factored.den[0][0]);

// Descriptor arithmetic never forms the coefficients either.
const s = dss(tf`s`);
export const chained = exactPoles(20).reduce((g, pole) => g.rdiv(s.sub(pole)), dss(1));
export const standard = gss2ss(chained).sys;

export const errors = { expanded: poleError(expanded), factored: poleError(factored), standard: poleError(standard) };
console.log(`from the coefficients, the poles are off by up to ${errors.expanded.toPrecision(2)}`);
console.log(`from the factors, by ${errors.factored}`);
console.log(
  `from ${chained.order} descriptor states reduced to ${standard.order}, by ${errors.standard.toPrecision(2)}`,
);
