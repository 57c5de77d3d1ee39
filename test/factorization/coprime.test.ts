import { describe, expect, test } from 'vitest';
import { dss, glcf, glcfid, gnlcf, gnrcf, gpole, grcf, grcfid, gzero, rdss, rss, tf, vcat } from '../../src/index.js';
import { randomOrthogonal } from '../../src/lapack/index.js';
import { Matrix, Random } from '../../src/matrix/index.js';
import { excess } from '../../src/options/stability.js';
import {
  expectInner,
  expectProduct,
  expectSchurForm,
  expectStable,
  inOtherUnits,
  mirrored,
  seeds,
  unstableSystem,
} from '../support/factors.js';
import { expectError } from '../support/ratios.js';
import { boundaryPoints, expectSameSet } from '../support/responses.js';

/** [N; M] on their common states. */
const stacked = ({ N, M }) => N.with({ C: Matrix.vcat(N.C, M.C), D: Matrix.vcat(N.D, M.D) });

function expectCoprime(G, factors) {
  expectProduct(G, factors.M, factors.N);
  [factors.N, factors.M].forEach(expectStable);
  const { finite, infinite } = gzero(stacked(factors));
  expect(infinite).toBe(0);
  for (const zero of finite) expect(excess(G.ts, zero)).toBeLessThan(0);
}

/** 1/s^n in coordinates in which rounding scatters the poles. */
function integrators(n) {
  const U = randomOrthogonal(new Random(n), n);
  const shift = Matrix.build(n, n, (i, j) => (j === i + 1 ? 1 : 0));
  return dss({ A: U.mul(shift).mulTranspose(U), B: U.columnRange(n - 1), C: U.columnRange(0, 1).transpose() });
}

describe('grcf and glcf', () => {
  test('the empty system, and a stable one', () => {
    expect(grcf([]).M.inputs).toBe(0);
    const { M } = grcf(rss({ order: 3, inputs: 2, seed: 1 }), { mindeg: true });
    expect([M.order, M.D]).toEqual([0, Matrix.identity(2)]);
  });

  test.each(seeds(45))('the factors are stable, coprime and of least degree, seed %i', (seed) => {
    const { G, finite, unstable, infinite } = unstableSystem(seed);
    const factors = grcf(G);
    expectCoprime(G, factors);
    expectSchurForm(factors.N);
    const { N, M } = grcf(G, { mindeg: true, mininf: true });
    expectProduct(G, M, N);
    expect([N.order, M.order]).toEqual([finite.length + infinite, unstable.length + infinite]);
    expectSameSet(gzero(M).finite, unstable, 1e-6);
  });

  test.each(seeds(30))('the poles are assigned, on the left, seed %i', (seed) => {
    const { G, unstable, infinite } = unstableSystem(seed);
    const pairs = Math.min(seed % 3, unstable.length >> 1);
    const poles = [
      ...seeds(2 * pairs).map((k) => ({ re: -0.5, im: (k % 2 ? 0.3 : -0.3) * (1 + (k >> 1)) })),
      ...seeds(unstable.length + infinite - 2 * pairs).map((k) => ({ re: -0.1 * (k + 1), im: 0 })),
    ];
    const { N, M } = glcf(G, { poles, mindeg: true });
    expectProduct(M, G, N);
    [N, M].forEach(expectSchurForm);
    expectSameSet(gpole(M).finite, poles, 1e-6);
  });

  test.each(seeds(30))('the units do not matter, seed %i', (seed) => {
    const { G, unstable, infinite } = unstableSystem(seed);
    const { scaled, back, inverse, In, Out } = inOtherUnits(G, seed);
    const { N, M } = grcf(scaled, { mindeg: true });
    expect(M.order).toBe(unstable.length + infinite);
    expectProduct(G, back(M, In, inverse(In)), back(N, inverse(Out), inverse(In)));
  });

  test('smarg chooses the poles that move, and sdeg where they go', () => {
    const { M } = grcf(tf`s^3/((s+1)(s+3))`, { smarg: -2, sdeg: -4, poles: [-5], mindeg: true });
    expectSameSet(gpole(M).finite, [-5, -4]);
    expectSameSet(gzero(M).finite, [-1]);
    expectSameSet(gpole(grcf(tf`1/((z+2)(z-3))`, { smarg: 2.5, sdeg: 1.5, mindeg: true }).M).finite, [1.5]);
    expectSameSet(gpole(grcf(tf`1/((s-2)(s+1))`, { mindeg: true }).M).finite, [-2], 1e-7);
  });

  test.each([2, 3, 5])('all copies of a pole of multiplicity %i on the boundary move', (n) => {
    const G = integrators(n);
    expect(grcf(G, { mindeg: true }).M.order).toBe(n);
    expectError(() => grcfid(G), 'no-solution', /on the stability boundary/);
  });

  test('tolmin drops a weakly controllable pole', () => {
    const G = dss({ A: Matrix.diagonal([-1, 1]), B: [[1], [1e-6]], C: [[1, 1]] });
    expect([0, 1e-4].map((tolmin) => grcf(G, { tolmin, mindeg: true, prescale: false }).M.order)).toEqual([1, 0]);
  });

  test('bad input is refused', () => {
    expectError(() => grcf(1, { poles: [[-1, 2]] }), 'option', /symmetric/);
    expectError(() => grcf(1, { poles: [1] }), 'option', /above smarg/);
    expectError(() => grcf(1, { sdeg: -1, smarg: -2 }), 'option', /outside smarg/);
    expectError(() => grcf(tf`1/z`, { sdeg: -1 }), 'option', /discrete/);
    expectError(() => glcf(dss({ A: 0, E: 0, B: 1, C: 1 })), 'singular-pencil');
  });
});

describe('grcfid and glcfid', () => {
  test('the empty system', () => {
    expect(glcfid([]).M.inputs).toBe(0);
  });

  test.each(seeds(45))('M is inner, with the mirror images of the unstable poles, seed %i', (seed) => {
    const { G, unstable, infinite } = unstableSystem(seed, { improper: false });
    expectCoprime(G, grcfid(G));
    const { N, M } = glcfid(G, { mindeg: true, mininf: true });
    expectProduct(M, G, N);
    expectInner(M);
    const poles = [...unstable.map((pole) => mirrored(G.ts, pole)), ...Array(infinite).fill(0)];
    expectSameSet(gpole(M).finite, poles, infinite > 1 ? 1e-4 : 1e-8);
  });

  test.each([0, 1])('many unstable poles and one input need no large gain, ts = %i', (ts) => {
    const G = rdss({ order: 60, outputs: 2, stable: false, ts, seed: 5 });
    const { N, M } = grcfid(G);
    expectProduct(G, M, N, { points: boundaryPoints(ts) });
    expectInner(M);
  });

  test('a pole on the boundary is named', () => {
    expectError(() => grcfid(tf`1/(s^2+4)`), 'no-solution', /pole .*2i/);
    expectError(() => glcfid(tf`s`), 'no-solution', /infinity/);
    expectError(() => grcfid(tf`1/(z-1.001)`, { offset: 0.01 }), 'no-solution', /1\.001/);
  });
});

describe('gnrcf and gnlcf', () => {
  test('the empty system, and a gain', () => {
    expect(gnrcf([]).M.inputs).toBe(0);
    expect(gnrcf(0.75).M.D.get(0, 0)).toBeCloseTo(0.8, 14);
  });

  test.each(seeds(45))('[N; M] is inner and of least degree, seed %i', (seed) => {
    const { G, finite, infinite } = unstableSystem(seed);
    const factors = gnrcf(G);
    expectCoprime(G, factors);
    expectInner(stacked(factors));
    expect(factors.M.order).toBe(finite.length + infinite);
    const { N, M } = gnlcf(G, { ss: true, balance: seed % 2 === 0 });
    expectProduct(M, G, N);
    expectInner(vcat(N.transpose(), M.transpose()));
    expect(N.isStandard && M.isStandard).toBe(true);
  });

  test.each([1e-12, 1, 1e12])('the unit of time, %f, does not matter', (time) => {
    for (const pole of [-1, 0, 1]) {
      const { M } = gnrcf(dss({ A: pole * time, B: time, C: 100 }));
      expect(M.A.get(0, 0) / (time * Math.hypot(pole, 100))).toBeCloseTo(-1, 13);
    }
  });

  test('poles on the boundary are no obstacle', () => {
    const G = integrators(3);
    expectCoprime(G, gnrcf(G));
  });
});
