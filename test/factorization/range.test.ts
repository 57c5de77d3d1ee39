import { describe, expect, test } from 'vitest';
import { dss, gcrange, giofac, gminreal, goifac, grange, gzero, Matrix, rdss, rss, tf, vcat } from '../../src/index.js';
import { randomOrthogonal } from '../../src/lapack/index.js';
import { Random } from '../../src/matrix/index.js';
import { excess } from '../../src/options/stability.js';
import {
  expectInner,
  expectProduct,
  expectStable,
  inOtherUnits,
  seeds,
  systemWithZeros,
  zerosOf,
} from '../support/factors.js';
import { expectError } from '../support/ratios.js';
import { boundaryPoints, expectSameSet } from '../support/responses.js';

function rotated(G, seed) {
  const U = randomOrthogonal(new Random(seed), G.order);
  return dss({
    A: U.mul(G.A).mulTranspose(U),
    E: U.mul(G.E).mulTranspose(U),
    B: U.mul(G.B),
    C: G.C.mulTranspose(U),
    D: G.D,
    ts: G.ts,
  });
}

describe('grange and gcrange', () => {
  test('the empty system, and a zero one', () => {
    expect(grange([], { inner: true }).info.nrank).toBe(0);
    const G = rss({ order: 3, outputs: 2, inputs: 3, seed: 1 });
    const { R, X } = grange(G.sub(G));
    expect([R.outputs, R.inputs, R.order, X.outputs, X.inputs]).toEqual([2, 0, 0, 0, 3]);
  });

  test.each(seeds(24))('each selection gives a basis of least degree with those zeros, seed %i', (seed) => {
    const { G, rank, leftDegree, zeros, infinite } = systemWithZeros(seed);
    const all = Object.values(zeros).flat();
    const selections = {
      none: [[], 0],
      all: [all, infinite],
      finite: [all, 0],
      infinite: [[], infinite],
      stable: [zeros.stable, 0],
      unstable: [zeros.unstable, G.ts ? infinite : 0],
      's-unstable': [zeros.unstable, infinite],
    };
    for (const [selection, [finite, atInfinity]] of Object.entries(selections)) {
      const { R, X, info } = grange(G, { zeros: selection });
      expect(info).toMatchObject({ nrank: rank, nfuz: zeros.boundary.length, niuz: G.ts ? 0 : infinite });
      expectProduct(R, X, G);
      expect(R.order, selection).toBe(leftDegree + finite.length + atInfinity);
      expectSameSet(gzero(R, { atol: 1e-9 }).finite, finite, 1e-6);
    }
  });

  test.each(seeds(12))('a coinner basis, seed %i', (seed) => {
    const G = systemWithZeros(seed).G.transpose();
    const { R, X, info } = gcrange(G, { coinner: true, zeros: seed % 2 ? 'none' : 'unstable' });
    expectProduct(X, R, G);
    expectStable(R);
    expectInner(R.transpose());
    expect(info.ricrez).toBeLessThan(1e-10);
  });

  test.each(seeds(24))('the units do not matter, seed %i', (seed) => {
    const { G, rank, leftDegree, zeros, infinite } = systemWithZeros(seed);
    const { scaled, back, inverse, In, Out } = inOtherUnits(G, seed);
    const { R, X, info } = grange(scaled, { zeros: 'finite' });
    expect(info).toMatchObject({ nrank: rank, niuz: G.ts ? 0 : infinite });
    expect(R.order).toBe(leftDegree + Object.values(zeros).flat().length);
    expectProduct(back(R, inverse(Out)), back(X, undefined, inverse(In)), G);
  });

  test('a pole of the basis does not hide a selected zero', () => {
    const { R } = grange(tf`[s^2, 0; 0, s]`, { zeros: 'all' });
    expect(gminreal(R).sys.order).toBe(3);
    expectSameSet(zerosOf(R).finite, [0, 0, 0], 1e-6);
  });

  test('a rank that long chains obscure is right or refused, never too high', () => {
    const rankOrError = (G) => {
      try {
        return grange(G).info.nrank;
      } catch (error) {
        return `${error.code}: ${error.message}`;
      }
    };
    for (const seed of seeds(6)) {
      const [order, ts] = [15, seed % 2];
      const G = rss({ order, outputs: 2, ts, seed }).mul(rss({ order, inputs: 2, ts, seed: seed + 50 }));
      expect(String(rankOrError(rotated(G, seed)))).toMatch(/^1$|^not-converged: G has rank 1/);
    }
  });

  test('X keeps the pencil of G', () => {
    const G = rdss({ order: 3, outputs: 2, inputs: 3, infinite: [2], seed: 2 });
    expect(grange(G).X).toMatchObject({ A: G.A, E: G.E, B: G.B });
  });

  test('bad input is refused', () => {
    expectError(() => grange(1, { inner: true, zeros: 'all' }), 'option', /"none" or "unstable"/);
    expectError(() => gcrange(1, { inner: true }), 'option', /coinner/);
    expectError(() => grange(dss({ A: 0, E: 0, B: 1, C: 1 })), 'singular-pencil');
  });
});

function expectInnerOuter(G, options, { tol = 1e-9, points = undefined } = {}) {
  const { Gi, Go, info } = giofac(G, options);
  expect([Gi.outputs, Gi.inputs, Go.outputs]).toEqual([G.outputs, G.outputs, info.nrank]);
  expectProduct(Gi.select(undefined, seeds(info.nrank)), Go, G, { tol, points });
  expectInner(Gi, { tol });
  expectStable(Gi);
  expect(Gi.isStandard || !G.isStandard).toBe(true);
  return { Gi, Go, info };
}

describe('giofac and goifac', () => {
  test('the empty system, and a zero one', () => {
    expect(giofac([]).Gi.outputs).toBe(0);
    expect(expectInnerOuter(dss(Matrix.zeros(2, 3))).info.nrank).toBe(0);
  });

  test.each(seeds(40))('Gi is inner and of least degree, and Go is quasi-outer, seed %i', (seed) => {
    const { G, leftDegree, zeros, infinite } = systemWithZeros(seed);
    const { Gi, Go } = expectInnerOuter(G);
    expect(Gi.order).toBe(leftDegree + zeros.unstable.length + (G.ts ? infinite : 0));
    for (const zero of zerosOf(Go).finite) expect(excess(G.ts, zero)).toBeLessThan(1e-6);
    expect(expectInnerOuter(G, { minphase: false }).Gi.order).toBe(leftDegree);
  });

  test.each([0, 1])('the completion stays accurate where the Gramians are singular to rounding, ts = %i', (ts) => {
    expectInnerOuter(
      rss({ order: 60, outputs: 2, inputs: 1, ts, seed: 3 }),
      {},
      { tol: 1e-12, points: boundaryPoints(ts) },
    );
  });

  test.each([
    ['s^3 (s-1)/((s+1)(s+2)(s+3)(s+4))', 3],
    ['(s^2+1)^2 (s-1)/((s+1)(s+2)(s+3)(s+4)(s+5))', 4],
    ['(z+1)^4 (z-2)/((z-0.5)(z-0.1)(z+0.2)(z+0.6)z)', 4],
  ])('the multiple zero of %s stays on the boundary', (text, nfuz) => {
    const { Gi, info } = expectInnerOuter(rotated(dss(tf(text)), 1));
    expect([Gi.order, info.nfuz]).toEqual([1, nfuz]);
  });

  test.each([
    { ts: 0, infinite: [] },
    { ts: 1, infinite: [1] },
    { ts: 0, infinite: [3] },
  ])('many unstable poles for each input do no harm, %j', (options) => {
    const G = rdss({ order: 40, stable: false, seed: 1, ...options });
    expectInnerOuter(G, {}, { points: boundaryPoints(G.ts) });
  });

  test.each([
    { ts: 0, outputs: 1, infinite: [2, 1], seed: 51 },
    { ts: 0, outputs: 2, infinite: [3], seed: 50 },
    { ts: 0, outputs: 2, infinite: [4, 2], seed: 54 },
    { ts: 1, outputs: 1, infinite: [], seed: 3 },
  ])('on the states of Gi, Go shows no unstable zero, %j', (options) => {
    const G = rdss({ order: 80, stable: false, ...options });
    const { Go } = expectInnerOuter(G, {}, { points: boundaryPoints(G.ts) });
    expect(Go.B).not.toEqual(G.B);
    const { finite } = gzero(Go);
    expect(finite.length).toBeGreaterThanOrEqual(80);
    expect(Math.max(...finite.map((zero) => excess(G.ts, zero)))).toBeLessThan(1e-6);
  });

  test.each(seeds(6))('on other states, Go is standard if G is, in any units, seed %i', (seed) => {
    const [order, ts] = seed < 4 ? [50, 0] : [36, 1];
    const G = rss({ order, outputs: 1 + (seed % 2), ts, stable: false, seed });
    const { scaled, back } = inOtherUnits(G, seed, { spread: 1e3, signals: false });
    const { Gi, Go } = giofac(scaled);
    expect([Go.isStandard, Go.order]).toEqual([true, G.order]);
    expect(Go.B).not.toEqual(scaled.B);
    expectInner(back(Gi));
    expectProduct(back(Gi).select(undefined, [0]), back(Go), G, { points: boundaryPoints(G.ts) });
  });

  test('a given offset is obeyed', () => {
    const G = tf`(s-1e-4)/(s+1)`;
    expect([giofac(G).Gi.order, giofac(G, { offset: 1e-3 }).Gi.order]).toEqual([1, 0]);
  });

  test('unstable hidden modes and extreme gains do no harm', () => {
    const G = rss({ order: 3, outputs: 2, uncontrollable: 2, unobservable: 2, stable: false, seed: 4 });
    for (const gain of [1, 1e-200, 1e200]) expect(expectInnerOuter(G.mul(gain)).Gi.order).toBe(3);
  });

  test('goifac is the dual', () => {
    const G = vcat(tf`[(z-2)/z, 1/(z-0.5), z]`, tf`[(z-2)/z, 1/(z-0.5), z]`);
    const { Gi, Go, info } = goifac(G);
    expect(info.nrank).toBe(1);
    expectProduct(Go, Gi.select([0]), G);
    expectInner(Gi);
  });
});
