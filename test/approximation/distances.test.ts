import { describe, expect, test } from 'vitest';
import { blockDiagonal, dss, glinfldp, gnehari, hcat, isstable, Matrix, tf } from '../../src/index.js';
import { Random } from '../../src/matrix/index.js';
import { drawSystem, gainsOf } from '../support/gains.js';
import { expectError } from '../support/ratios.js';
import { expectSameResponse } from '../support/responses.js';

const TRIALS = process.env.FULL_TESTS ? 60 : 10;
const seeds = Array.from({ length: TRIALS }, (_, seed) => seed);

describe('gnehari', () => {
  test('empty and constant systems are their own approximations', () => {
    for (const D of [Matrix.zeros(0), Matrix.zeros(2, 0), Matrix.from([[1, 2]])]) {
      const { X, s1 } = gnehari(D);
      expect([X.order, X.D, s1]).toEqual([0, D, 0]);
    }
  });

  test.each([0, 0.5])('the optimal error is flat at s1, and the suboptimal one below gamma (ts = %d)', (ts) => {
    for (const seed of seeds) {
      const random = new Random(seed);
      const G = drawSystem(random, ts, random.integer(1, 3), random.integer(1, 3), {
        order: 8,
        improper: ts !== 0 && seed % 3 === 0,
      });
      const { X, s1 } = gnehari(G);
      const size = Math.max(...gainsOf(G));
      for (const gain of gainsOf(G.sub(X))) expect(Math.abs(gain - s1), `seed ${seed}`).toBeLessThan(1e-8 * size);
      const central = gnehari(G, { gamma: 1.2 * s1 }).X;
      expect(Math.max(...gainsOf(G.sub(central))), `seed ${seed}`).toBeLessThan(1.2 * s1 + 1e-8 * size);
      expect([isstable(X), isstable(central), X.ts], `seed ${seed}`).toEqual([true, true, ts]);
    }
  });

  test('multiple and nearly multiple Hankel singular values', () => {
    const allPass = dss(tf`(s+1)(s+2)(s+3)/((s-1)(s-2)(s-3))`);
    expect(gnehari(allPass).X.order).toBe(0);
    for (const gap of [0, 1e-12, 1e-8, 1e-7, 2e-6, 1e-4]) {
      const G = blockDiagonal(allPass, tf`${2 + 2 * gap}/(s-1)`);
      const { X, s1 } = gnehari(G);
      expect(s1).toBeCloseTo(1 + gap, 12);
      expect(Math.max(...gainsOf(G.sub(X)))).toBeLessThan(s1 + 1e-12 + (gap < 1e-6 ? 4 * gap : 1e-8));
      expect(isstable(X)).toBe(true);
    }
  });

  test.each([1e-9, 1e9])('the units of time and of the signals do not matter (%d)', (unit) => {
    const G = dss(tf`[1/(s-1), (s+1)/(s^2-s+3), 1/(s+2)]`);
    const { X, s1 } = gnehari(G.with({ A: G.A.scale(unit), C: G.C.scale(unit * unit), D: G.D.scale(unit) }));
    expect(s1 / unit).toBeCloseTo(gnehari(G).s1, 12);
    expect(isstable(X)).toBe(true);
  });

  test('refusals give the bound or the pole', () => {
    expectError(() => gnehari(tf`1/(s-1)`, { gamma: 0.4 }), 'no-solution', /least error, 0\.(5|49999)/);
    expectError(() => gnehari(tf`1/(s^2+4)`), 'no-solution', /pole .*2i/);
    expectError(() => gnehari(tf`1/(z+1)^2`), 'no-solution', /pole -1/);
    expectError(() => gnehari(tf`s`), 'no-solution', /infinity/);
  });
});

describe('glinfldp', () => {
  test('empty blocks', () => {
    expect(glinfldp(Matrix.zeros(0), 0).mindist).toBe(0);
    expect(glinfldp(tf`1/(s-1)`, []).mindist).toBeCloseTo(0.5, 14);
    expect(glinfldp(tf`3/(s-1)`, 1).mindist).toBeCloseTo(3, 12);
  });

  test('a constant second block adds in squares', () => {
    const { X, mindist } = glinfldp(tf`6/(s-1)`, [[4]]);
    expect(mindist).toBeCloseTo(5, 9);
    expectSameResponse(X, dss(-3));
  });

  test.each([0, -1])('X reaches mindist, and nothing below it is possible (ts = %d)', (ts) => {
    for (const seed of seeds) {
      const random = new Random(seed);
      const p = random.integer(1, 2);
      const [G1, G2] = [0, 1].map((k) =>
        drawSystem(random, ts, p, random.integer(1, 2), { order: 4, improper: ts !== 0 && seed % 3 === k }),
      );
      const { X, mindist } = glinfldp(G1, G2, { reltol: 1e-7 });
      expect(isstable(X), `seed ${seed}`).toBe(true);
      expect(Math.max(...gainsOf(hcat(G1.sub(X), G2))), `seed ${seed}`).toBeLessThan(mindist * (1 + 1e-7));
      expectError(() => glinfldp(G1, G2, { gamma: mindist * (1 - 1e-5) }), 'no-solution', /least error/);
      const loose = glinfldp(hcat(G1, G2), G2.inputs, { gamma: 1.1 * mindist });
      expect(loose.mindist, `seed ${seed}`).toBeGreaterThan(mindist * (1 - 1e-6));
      expect(Math.max(...gainsOf(hcat(G1.sub(loose.X), G2)))).toBeLessThan(
        Math.min(1.1 * mindist, loose.mindist * (1 + 1e-7)),
      );
    }
  });

  test('bad input', () => {
    expectError(() => glinfldp(tf`1/(s-1)`, tf`1/s`), 'no-solution', /G2 has the pole 0/);
    expectError(() => glinfldp(tf`1/(s-1)`, 2), 'dimension', /G2/);
    expectError(() => glinfldp(tf`1/(s-1)`, 0, { reltol: 0 }), 'option', /reltol/);
  });
});
