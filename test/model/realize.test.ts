import { describe, expect, it } from 'vitest';
import { evalfr, gpole } from '../../src/index.js';
import { eigenvalues } from '../../src/lapack/schur.js';
import { type Complex, Random } from '../../src/matrix/index.js';
import { dss, tf, zpk } from '../../src/model/index.js';
import { expand } from '../../src/model/polynomial.js';
import { expectError } from '../support/ratios.js';
import { expectSameSet } from '../support/responses.js';

/** The largest error of an entry at a point, relative to the largest entry, against the factors themselves. */
function errorAt(R: ReturnType<typeof tf>, at: Complex) {
  const times = ([a, b]: number[], [c, d]: number[]) => [a * c - b * d, a * d + b * c];
  const horner = (f: readonly number[]) =>
    f.reduce((sum, c) => times(sum, [at.re, at.im]).map((x, k) => (k ? x : x + c)), [0, 0]);
  const { re, im } = evalfr(R, at);
  const entries = R.factors.flatMap((row, i) =>
    row.map(({ num, den }, j) => {
      const [above, [x, y]] = [num, den].map((factors) => factors.map(horner).reduce(times, [1, 0]));
      const exact = times(above, [x / (x * x + y * y), -y / (x * x + y * y)]);
      return [Math.hypot(exact[0] - re.get(i, j), exact[1] - im.get(i, j)), Math.hypot(...exact)];
    }),
  );
  return Math.max(...entries.map(([error]) => error)) / Math.max(...entries.map(([, size]) => size));
}

/** Σ u·vᵀ/factor, multiplied out entry by entry, whose least order is the sum of the degrees. */
function sumOfRankOnes(random: Random, factors: number[][], ts: number) {
  const [p, m] = [random.integer(1, 4), random.integer(1, 4)];
  const direction = (n: number) =>
    Array.from({ length: n }, (_, i) => (i > 0 && random.uniform() < 0.3 ? 0 : random.normal()));
  const [U, V] = [factors.map(() => direction(p)), factors.map(() => direction(m))];
  const isCommon = random.pick([true, false]);
  const entry = (i: number, j: number) => {
    const present = factors.map((_, k) => k).filter((k) => isCommon || U[k][i] * V[k][j] !== 0);
    const den = expand(present.map((k) => factors[k]));
    const num = den.map(() => 0);
    for (const k of present) {
      const gain = U[k][i] * V[k][j] * (ts === 0 ? factors[k].at(-1) || 1 : 1);
      const term = expand([[gain], ...present.filter((l) => l !== k).map((l) => factors[l])]);
      term.forEach((c, l) => (num[num.length - term.length + l] += c));
    }
    return { num, den };
  };
  const grid = Array.from({ length: p }, (_, i) => Array.from({ length: m }, (_, j) => entry(i, j)));
  return tf(
    grid.map((row) => row.map(({ num }) => num)),
    grid.map((row) => row.map(({ den }) => den)),
    { ts },
  );
}

describe('the realization of a rational matrix', () => {
  it.each([
    ['[]', 0],
    ['[0 2]', 0],
    ['[1, z/z, (z+1)/(z+1)]', 0],
    ['s', 2],
    ['[s^2, s/(s+1); 0, 1/s]', 5],
    ['[1 1; 1 1]/s', 1],
    ['[1 0; 0 1]/s', 2],
    ['[1/(s+1)^2, 1/(s+1); 1/(s+1), 0]', 2],
    ['[1/(s^2+2s+1), 1/(s+1); 0, 1/(s^2+3s+2)]', 4],
    ['(s^2 + 0.4s + 0.03)/(s + 0.1)', 2],
    ['[s^2 s; s 1]', 3],
    ['[1; 2]*[s^3 + s, 3s^3 + 3s]', 4],
    ['[1/(1e-10*s^2 + s + 1), 1/(s^2 + 1)]', 4],
    ['(s + 1.0000001)/(s + 1)', 1],
    ['[1e-9, 1e-9; 1e9, 2e9]/(s + 1)', 2],
    ['1 + 2z^-1 + 3z^-40', 40],
  ])('of %s has order %d and the right values', (text, order) => {
    expect(dss(tf(text)).order).toBe(order);
    if (text !== '[]')
      for (const at of [
        { re: 0.6, im: 0.8 },
        { re: -0.2, im: 1.1 },
      ])
        expect(errorAt(tf(text), at)).toBeLessThan(1e-14);
  });

  it('is standard where the matrix is proper, and exact where no pole is shared', () => {
    const G = dss(tf`[2/(s+3), 0; 0, s/(s+1)]`);
    expect([G.isStandard, G.A.toArray(), G.C.mul(G.B).toArray(), G.D.toArray()]).toEqual([
      true,
      [
        [-3, 0],
        [0, -1],
      ],
      [
        [2, 0],
        [0, -1],
      ],
      [
        [0, 0],
        [0, 1],
      ],
    ]);
  });

  it('keeps a shared pole at the origin exact', () => {
    expect(eigenvalues(dss(tf`[1/(s^2 + 0.3s), 1/(s^2 + 0.7s)]`).A)).toContainEqual({
      re: expect.toSatisfy((x) => x === 0),
      im: 0,
    });
  });

  it('is well scaled in any unit of time', () => {
    for (const unit of [1e-6, 1e6]) {
      const { A } = dss(tf([1], expand([1, 2, 3, 4, 5, 6].map((k) => [1, k * unit]))));
      for (const entry of A.data.filter((x) => x !== 0))
        expect(Math.abs(Math.log10(Math.abs(entry) / unit))).toBeLessThan(1.5);
    }
  });

  it('keeps a filter of high order accurate, in its stop band too', () => {
    const poles = Array.from({ length: 40 }, (_, k) => ({
      re: -Math.sin(((k + 0.5) * Math.PI) / 40),
      im: Math.cos(((k + 0.5) * Math.PI) / 40),
    }));
    const zeros = Array.from({ length: 38 }, (_, k) => ({ re: 0, im: (k % 2 ? 1 : -1) * (1.5 + (k >> 1)) }));
    const R = zpk(zeros, poles, 1);
    expectSameSet(gpole(R).finite, poles, 1e-9);
    for (const im of [0.1, 1, 3.1]) expect(errorAt(R, { re: 0, im })).toBeLessThan(1e-10);
  });

  it.each([
    ['simple poles', 0, (random: Random, k: number) => [1, k + random.uniform(0, 0.7)]],
    ['complex poles', 0, (random: Random, k: number) => (k % 2 ? [1, k] : [1, random.uniform(0, 1), (k + 1) ** 2])],
    ['repeated poles', 0, (random: Random, k: number) => expand(new Array(random.integer(1, 2)).fill([1, k]))],
    ['poles over eight decades', 0, (random: Random, k: number) => [1, 100 ** (k - 2) * random.uniform(1, 2)]],
    ['discrete poles', 1, (random: Random, k: number) => [1, 0.4 * k - random.uniform(0.7, 0.9)]],
  ])('is minimal for multiplied-out matrices with %s', (_, ts, factor) => {
    const random = new Random(1);
    for (let trial = 0; trial < 25; trial++) {
      const factors = [0, 1, 2, 3, 4].map((k) => [...factor(random, k)]);
      const R = sumOfRankOnes(random, factors, ts);
      expect(dss(R).order).toBe(expand(factors).length - 1);
      for (const size of [1e-3, 1, 1e2]) expect(errorAt(R, { re: 0.6 * size, im: 0.8 * size })).toBeLessThan(1e-10);
    }
  });

  it('refuses what overflows', () => {
    expectError(() => dss(tf([1e300], [1e-300, 1])), 'not-finite', /overflows/);
  });

  it('keeps the slow response of entries that share a fast pole', () => {
    const at = { re: 0.3, im: 0.7 };
    expect(errorAt(tf`[(s+1)(s+2); s+3]/((s+0.5)(s+4)(s+1e7))`, at)).toBeLessThan(1e-14);
    for (let seed = 0; seed < 100; seed++) {
      const random = new Random(seed);
      const roots = (length: number) => Array.from({ length }, () => -(10 ** random.uniform(-3, 3)));
      const poles = roots(random.integer(2, 5));
      const zeros = [0, 1].map(() => [roots(random.integer(0, poles.length))]);
      const R = zpk(zeros, [[poles], [poles]], [[1], [1]], { ts: seed % 2 });
      for (const size of [1e-3, 0.1, 10, 1e3])
        expect(errorAt(R, { re: at.re * size, im: at.im * size }), `seed ${seed}`).toBeLessThan(1e-7);
    }
  });

  it('keeps the slow response of an improper function with a fast pole, at the least order', () => {
    for (const [text, order] of [
      ['s^3/(s+1e6)', 4],
      ['(s^3+3s^2+3s+1)/(1e-6s+1)', 4],
      ['[s^3/(s+1e6), 1/(s+1); 0, 2]', 5],
      ['(z^2+z+1)(z+0.1)(z-3e3)/((z-0.5)(z+1e5))', 5],
    ] as const) {
      expect(dss(tf(text)).order).toBe(order);
      expect(errorAt(tf(text), { re: 0.3, im: 0.7 })).toBeLessThan(1e-9);
    }
  });

  it('prefers the right response to the least order', () => {
    expect(errorAt(tf`[(s+1)^3/(s+1e6); (s+2)^2/(s+1e5)]`, { re: 0.3, im: 0.7 })).toBeLessThan(1e-12);
  });

  it.each([1, 2])('keeps the response of improper entries with roots over eight decades, for %d outputs', (outputs) => {
    for (let seed = 0; seed < 60; seed++) {
      const random = new Random(seed);
      const polynomial = (degree) => expand(Array.from({ length: degree }, () => [1, 10 ** random.uniform(-4, 4)]));
      const degrees = Array.from({ length: outputs }, () => random.integer(1, 3));
      const numerators = degrees.map((degree) => [polynomial(degree + random.integer(1, 3))]);
      const R = tf(
        numerators,
        degrees.map((degree) => [polynomial(degree)]),
      );
      for (const size of [1e-4, 0.01, 1, 100, 1e4])
        expect(errorAt(R, { re: 0.3 * size, im: 0.7 * size }), `seed ${seed}`).toBeLessThan(1e-7);
    }
  });
});
