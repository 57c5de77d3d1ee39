import { describe, expect, it } from 'vitest';
import { dss, glnull, gpole, grnull, gzero, hcat, Matrix, rss, tf, vcat } from '../../src/index.js';
import { Random } from '../../src/matrix/index.js';
import { expectError } from '../support/ratios.js';
import { boundaryPoints, expectIdentity, expectSameSet, valueAt } from '../support/responses.js';
import {
  degreeOf,
  expectBasis,
  expectProduct,
  expectStaircase,
  hidden,
  inUnits,
  inverseUnits,
  structuredSystem,
  sum,
  systemStructure,
  units,
} from './support.js';
import { unitChanges } from '../support/units.js';

const range = (from, to) => Array.from({ length: to - from }, (_, k) => from + k);
const wide = (ts = 0) =>
  structuredSystem(new Random(1), { kr: [0, 1, 2, 3], kl: [2], miev: [1, 2], finite: [0.5] }, { ts });

function expectInner(N) {
  const gram = (at) => valueAt(N, at).transposeMul(valueAt(N, at));
  expectIdentity((at) => [gram(at), Matrix.identity(2 * N.inputs)], { points: boundaryPoints(N.ts) });
  for (const { re, im } of gpole(N).finite) expect(N.ts === 0 ? re : Math.hypot(re, im) - 1).toBeLessThan(0);
}

describe('grnull and glnull', () => {
  it.each([{}, { simple: true }, { polynomial: true }, { inner: true }, { sdeg: -1 }])(
    'take empty and zero systems: %o',
    (options) => {
      for (const [p, m] of [
        [0, 0],
        [0, 2],
        [2, 0],
        [2, 3],
      ]) {
        const { N, info } = grnull(Matrix.zeros(p, m), options);
        expect(info).toMatchObject({ nrank: 0, degs: new Array(m).fill(0), fnorm: 0 });
        expect([N.outputs, N.inputs, degreeOf(N)]).toEqual([m, m, 0]);
      }
    },
  );

  it('give no vectors for full column rank', () => {
    const { N, info } = grnull(tf`[1/(s+1); s]`, { simple: true });
    expect([N.order, N.outputs, N.inputs, info.nrank]).toEqual([0, 1, 0, 1]);
  });

  it('find hidden Kronecker indices up to order 100, for proper and improper systems', () => {
    for (let seed = 0; seed < 40; seed++) {
      const random = new Random(seed);
      const structure = systemStructure(random, seed < 34 ? seed : 100 - 10 * (39 - seed));
      const G = structuredSystem(random, structure, { ts: seed % 2, improper: seed % 3 === 0 });
      const [right, left] = [grnull(G), glnull(G)];
      expect([right.info.degs, left.info.degs], `seed ${seed}`).toEqual([structure.kr, structure.kl]);
      expect([right.N.order, left.N.order]).toEqual([sum(structure.kr), sum(structure.kl)]);
      expect([right.info.nrank, left.info.nrank]).toEqual([structure.miev.length, structure.miev.length]);
      expectBasis(G, right.N, structure.kr.length);
      expectProduct([left.N, G]);
      expectStaircase(right.N, right.info.stdim);
      expectStaircase(left.N.pertranspose(), left.info.stdim.toReversed());
    }
  });

  it('do not depend on the units of states, equations, inputs, outputs and time', () => {
    for (let seed = 0; seed < unitChanges(40); seed++) {
      const random = new Random(100 + seed);
      const structure = systemStructure(random, 2 + (seed % 40));
      const G = structuredSystem(random, structure, { improper: seed % 2 === 0 });
      const [inputs, time] = [units(random, G.inputs), units(random, 1).get(0, 0)];
      const { N, info } = grnull(inUnits(G, units(random, G.outputs), inputs, time, random));
      expect(info.degs, `seed ${seed}`).toEqual(structure.kr);
      const back = inUnits(N, inputs, Matrix.identity(N.inputs), 1 / time);
      for (let j = 0; j < N.inputs; j++) expectProduct([G, back.select(undefined, j)]);
    }
  });

  it('give a minimal basis for a realization that is not minimal', () => {
    const random = new Random(2);
    const G = rss({ order: 5, outputs: 1, inputs: 3, seed: 2 });
    const extra = vcat(rss({ order: 3, outputs: 1, inputs: 3, seed: 3 }), tf`[s^2, s, 1]`);
    const { N, info } = grnull(hidden(random, vcat(G, G, extra).select([0, 1])));
    expect(info).toMatchObject({ nrank: 1, degs: [2, 3] });
    expectBasis(G, N, 2);
    expect(grnull(G.sub(G)).info.degs).toEqual([0, 0, 0]);
  });

  it('split a simple basis into vectors of the least orders, on the diagonal', () => {
    for (let seed = 0; seed < 12; seed++) {
      const random = new Random(200 + seed);
      const structure = systemStructure(random, 5 + 5 * seed);
      const G = structuredSystem(random, structure, { improper: seed % 2 === 0 });
      const { N, info } = grnull(G, { simple: true });
      expect(info.stdim).toEqual(structure.kr);
      expectBasis(G, N, structure.kr.length);
      info.stdim.forEach((order, j) => {
        const states = range(sum(info.stdim.slice(0, j)), sum(info.stdim.slice(0, j + 1)));
        const [A, E] = [N.A, N.E].map((M) => M.select(states, states));
        const vector = dss({
          A,
          E,
          B: N.B.select(states, [j]),
          C: N.C.select(undefined, states),
          D: N.D.select(undefined, [j]),
        });
        expectProduct([vector], N.select(undefined, j));
        expect(degreeOf(vector)).toBe(order);
      });
    }
  });

  it('stay accurate on long chains', () => {
    const G = rss({ order: 91, outputs: 2, inputs: 5, seed: 4 });
    const { N, info } = grnull(G, { simple: true });
    expect(info.degs).toEqual([30, 30, 31]);
    expectProduct([G, N], undefined, 1e-12);
  });

  it('find the rank of a product whose right and left chains are too long to tell apart', () => {
    for (let seed = 0; seed < 4; seed++) {
      const factor = (outputs, inputs) =>
        rss({ order: 20, outputs, inputs, seed: seed + 99 * (inputs - 1), ts: seed % 2 });
      const G = hidden(new Random(seed), factor(2, 1).mul(factor(1, 2)));
      const { N, info } = grnull(G);
      expect(info.nrank).toBe(1);
      expectBasis(G, N, 1, 1e-8);
    }
  });

  it('keep the rank of a filter that is negligible outside a narrow band', () => {
    const stage = dss(tf`[0.01*s/(s^2 + 0.01*s + 1)]`);
    const G = range(1, 10).reduce((chain) => chain.mul(stage), stage);
    expect(grnull(G).info.nrank).toBe(1);
  });

  it('give a polynomial basis of the least degrees, without finite zeros', () => {
    const G = wide();
    const { N, info } = grnull(G, { polynomial: true });
    expect(info.stdim).toEqual([1, 2, 3, 4]);
    expectBasis(G, N, 4);
    expect(gpole(N).finite).toEqual([]);
    expect(gzero(N).finite).toEqual([]);
    expect(range(0, 4).map((j) => degreeOf(N.select(undefined, j)))).toEqual([0, 1, 2, 3]);
    expectProduct([glnull(G, { polynomial: true }).N, G]);
  });

  it.each([0, 0.1])('give inner bases and inner vectors for ts = %d', (ts) => {
    const G = wide(ts);
    const { N } = grnull(G, { inner: true });
    expectBasis(G, N, 4);
    expectInner(N);
    expectInner(glnull(G, { coinner: true }).N.transpose());
    const simple = grnull(G, { inner: true, simple: true }).N;
    expectBasis(G, simple, 4);
    for (let j = 0; j < 4; j++) expectInner(simple.select(undefined, j));
  });

  it.each([false, true])('assign poles and a stability degree, simple = %s', (simple) => {
    const G = wide();
    const poles = [{ re: -1, im: 1 }, { re: -1, im: -1 }, -2, -3, { re: -2, im: 1 }, { re: -2, im: -1 }];
    const placed = grnull(G, { simple, poles, sdeg: -0.5 });
    expectBasis(G, placed.N, 4);
    expectSameSet(gpole(placed.N).finite, poles, 1e-7);
    expect(placed.info.fnorm).toBeGreaterThan(0);

    const some = gpole(grnull(G, { simple, poles: [-3], sdeg: -1 }).N).finite;
    expect(Math.max(...some.map(({ re }) => re))).toBeLessThan(-1 + 1e-4);
    expect(Math.min(...some.map(({ re, im }) => Math.hypot(re + 3, im)))).toBeLessThan(1e-7);
  });

  it('assign poles in the units of time of the model', () => {
    const G = wide();
    const fast = inUnits(G, Matrix.identity(G.outputs), inverseUnits(units(new Random(5), G.inputs)), 1e-6);
    const poles = [-1e6, -2e6];
    expectSameSet(gpole(glnull(fast, { poles }).N).finite, poles, 1e-8);
  });

  it.each([{}, { simple: true }, { polynomial: true }, { sdeg: -1 }])(
    'multiply the extra part by the basis: %o',
    (options) => {
      const [G1, G2] = [dss(tf`[1/(s+1), s/(s+2), 1]`), dss(tf`[1/(s-3), 1/(s+1), s]`)];
      const { N } = grnull(vcat(G1, G2), { ...options, p2: 1 });
      expectBasis(G1, N.select([0, 1, 2]), 2);
      expectProduct([G2, N.select([0, 1, 2])], N.select(3));
      const left = glnull(hcat(G1.transpose(), G2.transpose()), { ...options, m2: 1 }).N;
      expectProduct([left.select(undefined, [0, 1, 2]), G2.transpose()], left.select(undefined, 3));
    },
  );

  it('make the extra part stable with an inner basis, where that is possible', () => {
    expectInner(grnull(tf`[1, 1/(s+1); 1/(s-2), 0]`, { p2: 1, inner: true }).N.select([0, 1]));
    expectInner(grnull(tf`[1, 1/(z-0.5); z, 0]`, { p2: 1, inner: true }).N.select([0, 1]));
    expectError(() => grnull(tf`[1, 1; 1/(s^2+4), 0]`, { p2: 1, inner: true }), 'no-solution', /G2 has a pole at .*2i/);
    expectError(() => glnull(tf`[1, s; 1, 0]`, { m2: 1, coinner: true }), 'no-solution', /pole at infinity/);
    expectError(() => grnull(tf`[1, 1; 1/(s+0.01), 0]`, { p2: 1, inner: true, offset: 0.1 }), 'no-solution');
  });

  it('warn when tcond passes its bound', () => {
    const { info } = grnull(wide(), { simple: true });
    expect(info.warning).toBeUndefined();
    expect(info.tcond).toBeGreaterThan(1);
    expect(grnull(wide(), { simple: true, tcond: info.tcond }).info.warning).toMatch(/tcond/);
  });

  it('obey a given tolerance, and report the margin', () => {
    const G = [
      [1, 1],
      [1, 1 + 1e-5],
    ];
    expect(grnull(G).info.nrank).toBe(2);
    const { nrank, margin } = grnull(G, { atol: 1e-4 }).info;
    expect([nrank, margin.tol]).toEqual([1, 1e-4]);
    expect(margin.dropped).toBeGreaterThan(1e-6);
  });

  it('refuse bad input', () => {
    const G = tf`[1/(s+1), 1/(s+2), 1/(s+3)]`;
    expectError(() => grnull(G, { p2: 2 }), 'dimension', /p2 is 2.*1 outputs/);
    expectError(() => grnull([[1e308, 1e308, 1e308, 1e308]], { prescale: false }), 'limit', /overflow/);
    expectError(() => glnull(G, { inner: true }), 'option', /coinner/);
    expectError(() => grnull(G, { poles: [[-1, 1]] }), 'option');
    expectError(() => grnull(G, { poles: [-1], sdeg: -2 }), 'option');
    expectError(() => grnull(G, { polynomial: true, inner: true }), 'option', /polynomial.*inner/);
    expectError(() => grnull(G, { inner: true, sdeg: -1 }), 'option', /inner.*sdeg/);
    expectError(
      () =>
        grnull(G, {
          simple: true,
          poles: [
            [-1, 1],
            [-1, -1],
          ],
        }),
      'option',
      /orders 1, 1/,
    );
    expectError(() => grnull({ A: 0, E: 0, B: [[1, 1]], C: 1 }), 'singular-pencil');
  });
});
