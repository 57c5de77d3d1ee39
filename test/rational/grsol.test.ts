import { describe, expect, it } from 'vitest';
import { dss, glsol, gpole, grsol, hcat, Matrix, rss, tf, vcat } from '../../src/index.js';
import { Random } from '../../src/matrix/index.js';
import { expectError } from '../support/ratios.js';
import { expectSameSet } from '../support/responses.js';
import {
  degreeOf,
  expectBasis,
  expectProduct,
  hidden,
  inUnits,
  inverseUnits,
  structuredSystem,
  sum,
  systemStructure,
  units,
} from './support.js';

const range = (from, to) => Array.from({ length: to - from }, (_, k) => from + k);

/** [G, G·X], in which the two share the states of G. */
const withProduct = (G, X) => G.mul(hcat(Matrix.identity(G.inputs), X));

describe('grsol and glsol', () => {
  it.each([false, true])('take empty, zero and constant systems, mindeg = %s', (mindeg) => {
    for (const [p, m, mf] of [
      [0, 0, 0],
      [0, 2, 1],
      [2, 0, 1],
      [2, 2, 0],
      [2, 3, 1],
    ]) {
      const { X, info, generator } = grsol(Matrix.zeros(p, m), Matrix.zeros(p, mf), { mindeg, solgen: true });
      expect([X.order, X.outputs, X.inputs, info.nrank, generator.inputs]).toEqual([0, m, mf, 0, mf + m]);
    }
    expect(grsol([[2]], [[6]], { mindeg }).X.D.get(0, 0)).toBeCloseTo(3, 14);
    expect(grsol(tf`[1/(s+1), s]`, [[0]], { mindeg }).X.order).toBe(0);
  });

  it('solve equations of hidden structure up to order 100, and report it', () => {
    for (let seed = 0; seed < 30; seed++) {
      const random = new Random(seed);
      const structure = systemStructure(random, seed < 26 ? seed : 100 - 15 * (29 - seed));
      const improper = seed % 3 === 0;
      const G = structuredSystem(random, structure, { ts: seed % 2, improper });
      const GF = withProduct(G, random.matrix(G.inputs, 2));
      const F = GF.select(undefined, [G.inputs, G.inputs + 1]);
      const { X, info, generator } = grsol(GF, 2, { solgen: true });
      const [nr, mr] = [sum(structure.kr), structure.kr.length];
      expect(info, `seed ${seed}`).toMatchObject({ nrank: structure.miev.length, nr, mr, rdeg: [0, 0] });
      if (!improper) expect([info.nf, info.ninf]).toEqual([structure.finite.length, sum(structure.miev)]);
      expect(X.order, `seed ${seed}`).toBe(nr);
      expect(generator.order).toBe(info.nr + info.nf + info.ninf);
      expectProduct([G, X], F);
      expectProduct([G, generator.select(undefined, [0, 1])], F);
      expectBasis(G, generator.select(undefined, range(2, 2 + mr)), mr);
      expect(grsol(GF, 2, { mindeg: true }).X.order).toBe(0);
    }
  });

  it('find a planted solution of low order, whatever the units', () => {
    for (let seed = 0; seed < 30; seed++) {
      const random = new Random(seed);
      // Null vectors of degree 4 and more cannot lower the order of the planted solution.
      const G = structuredSystem(
        random,
        { kr: [4, 5], kl: [seed % 3], miev: [1, 2], finite: [0.3] },
        { improper: seed % 2 === 0 },
      );
      const planted = rss({ order: 1 + (seed % 3), outputs: G.inputs, inputs: 1, seed });
      const [inputs, input, time] = [units(random, G.inputs), units(random, 1), units(random, 1).get(0, 0)];
      const GF = hidden(random, withProduct(G, planted));
      const { X } = grsol(inUnits(GF, units(random, G.outputs), Matrix.blockDiagonal(inputs, input), time, random), 1, {
        mindeg: true,
      });
      expect(X.order, `seed ${seed}`).toBe(planted.order);
      expectProduct([inUnits(X, inputs, inverseUnits(input), 1 / time)], planted, 1e-8);
    }
  });

  it('reach the order that counting gives for generic systems', () => {
    for (const [n, p, m, mf] of [
      [7, 1, 3, 1],
      [12, 2, 3, 2],
      [23, 2, 5, 3],
      [100, 2, 4, 2],
    ]) {
      const GF = rss({ order: n, outputs: p, inputs: m + mf, seed: n });
      // The n states are shared out evenly among the null vectors of [G F], and X takes the mf shortest.
      const nullity = m + mf - p;
      const { X } = grsol(GF, mf, { mindeg: true });
      expect(X.order).toBe(sum(range(0, mf).map((k) => Math.floor((n + k) / nullity))));
      expectProduct([GF.select(undefined, range(0, m)), X], GF.select(undefined, range(m, m + mf)));
    }
  });

  it('prefer a proper solution to an improper one of lower degree', () => {
    const g = dss(tf`[1/((s+1)*(s+2)*(s+3)*(s+4))]`);
    const { X, info } = grsol(hcat([[1]], g), g.mul(tf`[s]`), { mindeg: true });
    expect([X.order, gpole(X).infinite, info.rdeg]).toEqual([3, 0, [0]]);
  });

  it('give the least McMillan degree where no solution is proper', () => {
    for (let seed = 0; seed < 10; seed++) {
      const random = new Random(seed);
      const G = structuredSystem(random, { kr: [5, 6], miev: [1, 2] }, { ts: seed % 2 });
      const polynomial = dss(
        tf(
          range(0, 4).map(() => [[random.normal(), random.normal(), 0], [random.normal()]]),
          range(0, 4).map(() => [[1], [1]]),
          { ts: G.ts },
        ),
      );
      const { X, info } = grsol(withProduct(G, polynomial), 2, { mindeg: true });
      expect([degreeOf(X), X.order, info.rdeg], `seed ${seed}`).toEqual([2, 3, [2, 0]]);
      expectProduct([X], polynomial, 1e-8);
    }
  });

  it('count the integrators that make each column proper', () => {
    const G = tf`[1/(s+1)^3, 0; 0, 1/(s+2)]`;
    const F = tf`[1, 0, 1/(s+1)^2, 0; 0, 1, 0, 1/(s+3)]`;
    const { X, info } = grsol(G, F);
    expect(info.rdeg).toEqual([3, 1, 1, 0]);
    expectProduct([G, X], F);
  });

  it('assign the free poles and leave the zeros of G', () => {
    const G = structuredSystem(new Random(1), { kr: [1, 2], miev: [1, 1], finite: [0.5] });
    const identity = Matrix.identity(2);
    const { X, info, generator } = glsol(G.transpose(), identity, { poles: [-1, -2, -3], solgen: true });
    expect(info).toMatchObject({ nl: 3, pr: 2, nf: 1, ninf: 2 });
    expect(info.fnorm).toBeGreaterThan(0);
    expectProduct([X, G.transpose()], identity);
    expectProduct([generator, G.transpose()], vcat(identity, Matrix.zeros(2)));
    for (const system of [X, generator]) expectSameSet(gpole(system).finite, [-1, -2, -3, 0.5]);
    const stabilized = gpole(grsol(G, identity, { sdeg: -1 }).X).finite;
    expect(stabilized.filter(({ re }) => re > -1 + 1e-4)).toHaveLength(1);
    expect(grsol(G, identity, { sdeg: -1, mindeg: true }).info.warning).toMatch(/did not act on X/);
  });

  it('reduce X unless told not to', () => {
    const [G, F] = [tf`[(s-1)/(s+1)^2]`, tf`[(s-1)/(s+1)^2/(s+2)]`];
    expectSameSet(gpole(grsol(G, F).X).finite, [-2]);
    const { X, info, generator } = grsol(G, F, { minreal: false });
    expect([X.order, generator]).toEqual([info.nr + info.nf + info.ninf, undefined]);
    expectProduct([G, X], F);
  });

  it('cancel the zeros of an improper G against a separate realization of F', () => {
    for (let seed = 0; seed < 10; seed++) {
      const random = new Random(seed);
      const G = structuredSystem(random, { kr: [2], kl: [1, 3], miev: [1, 3], finite: [0.6] }, { improper: true });
      const F = hidden(random, G.mul(rss({ order: 1, outputs: G.inputs, inputs: 1, seed })));
      const { X } = grsol(G, F);
      expect(X.order, `seed ${seed}`).toBe(3);
      expectProduct([G, X], F, 1e-9);
    }
  });

  it('give exact zeros for a zero column of F, which the next operation cannot take for small units', () => {
    const G = hidden(new Random(3), rss({ order: 4, outputs: 1, inputs: 2, seed: 3 }));
    const { B, D } = grsol(G, tf`[1/(s+1), 0]`).X.select(undefined, 1);
    expect([B.maxAbs(), D.maxAbs()]).toEqual([0, 0]);
  });

  it('refuse an incompatible equation with both ranks', () => {
    const G = structuredSystem(new Random(2), { kr: [1], kl: [2, 3], miev: [1] });
    expectError(() => grsol(G, Matrix.identity(3)), 'no-solution', /G has rank 1 and \[G F\] has rank 3/);
    expectError(() => glsol(G, tf`[1/(s+1), 0]`), 'no-solution', /G has rank 1 and \[G; F\] has rank 2/);
    const nearly = G.select(undefined, 0).add([[1e-6], [0], [0]]);
    expectError(() => grsol(G, nearly), 'no-solution');
    expectProduct([G, grsol(G, nearly, { atol: 1e-4 }).X], nearly, 1e-4);
  });

  it('refuse bad input', () => {
    expectError(() => grsol(tf`[1/s]`, 2), 'dimension', /inputs of F is 2.*\[\[2\]\]/);
    expectError(() => glsol(tf`[1/s]`, tf`[1, 1]`), 'dimension', /1 inputs and F has 2/);
    expectError(() => grsol(tf`[1/s]`, [[1]], { sdeg: 0.5 }), 'option');
    expectError(() => grsol({ A: 0, E: 0, B: 1, C: 1 }, [[1]]), 'singular-pencil');
  });
});
