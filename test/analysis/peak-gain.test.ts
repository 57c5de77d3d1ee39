import { describe, expect, it } from 'vitest';
import {
  dss,
  ghinfnorm,
  giofac,
  gl2norm,
  glinfnorm,
  Matrix,
  rdss,
  rss,
  tf,
  type DescriptorSystem,
} from '../../src/index.js';
import { randomOrthogonal } from '../../src/lapack/index.js';
import { Random } from '../../src/matrix/index.js';
import { gainAt, sampledPeak } from '../support/sampled-norms.js';
import { expectError } from '../support/ratios.js';
import { inOtherUnits, randomUnit, unitChanges } from '../support/units.js';

const expectClose = (actual: number, expected: number, tol = 1e-9) =>
  expect(Math.abs(actual - expected), `${actual} against ${expected}`).toBeLessThanOrEqual(tol * Math.abs(expected));

function draw(seed: number) {
  const random = new Random(seed);
  const [order, outputs, inputs] = [random.integer(1, 10), random.integer(1, 4), random.integer(1, 4)];
  const shape = { order, outputs, inputs, ts: random.pick([0, 0, 0.1, -1]), stable: seed % 3 > 0, seed };
  const hidden = { uncontrollable: random.pick([0, 2]), unobservable: random.pick([0, 1]) };
  if (seed % 2) return rss({ ...shape, ...hidden });
  const infinite = random.pick(shape.ts === 0 ? [[], [1, 1]] : [[], [1], [3]]);
  return rdss({ ...shape, ...hidden, infinite, uncontrollableInfinite: random.pick([[], [2]]) });
}

function rotated(G: DescriptorSystem, seed: number) {
  const U = randomOrthogonal(new Random(seed), G.order);
  return G.with({ A: U.transposeMul(G.A).mul(U), B: U.transposeMul(G.B), C: G.C.mul(U) });
}

/** ω²/(s² + 2ζω·s + ω²), whose peak is 1/(2ζ·√(1 − ζ²)). */
const resonance = (omega: number, zeta: number) =>
  dss({
    A: [
      [0, omega],
      [-omega, -2 * zeta * omega],
    ],
    B: [[0], [omega]],
    C: [[1, 0]],
  });

describe('glinfnorm and ghinfnorm', () => {
  it('take the empty system, constants and zero', () => {
    expect(glinfnorm(Matrix.zeros(0))).toEqual({ value: 0, fpeak: 0 });
    expect(ghinfnorm([[3, 4]])).toEqual({ value: 5, fpeak: 0 });
    expect(
      glinfnorm({
        A: [
          [-1, 0],
          [0, -2],
        ],
        B: [[1], [0]],
        C: [[0, 1]],
      }).value,
    ).toBe(0);
  });

  it('give a gain that is attained, and that no sample exceeds', () => {
    for (let seed = 0; seed < 80; seed++) {
      const G = draw(seed);
      const { value, fpeak } = glinfnorm(G);
      expect(sampledPeak(G), `seed ${seed}`).toBeLessThanOrEqual(value * (1 + 1e-9));
      expectClose(gainAt(G, Math.min(fpeak, 1e4)), value, fpeak < Infinity ? 1e-9 : 1e-5);
    }
  });

  it('do not depend on units', () => {
    for (let seed = 0; seed < unitChanges(150); seed++) {
      const [G, random] = [draw(seed), new Random(-seed)];
      const units = { gain: randomUnit(random), time: G.isDiscrete ? 1 : randomUnit(random) };
      expectClose(glinfnorm(inOtherUnits(random, G, units)).value, units.gain * glinfnorm(G).value);
    }
  });

  it.each([1e-3, 1e-6, 1e-9, 1e-12])('resolve a resonance with the damping %d', (zeta) => {
    for (const omega of [1e-5, 1.7, 3e6]) {
      const { value, fpeak } = ghinfnorm(resonance(omega, zeta));
      expectClose(value, 1 / (2 * zeta * Math.sqrt(1 - zeta * zeta)), zeta < 1e-10 ? 1e-7 : 1e-9);
      expectClose(fpeak, omega * Math.sqrt(1 - 2 * zeta * zeta), 1e-8);
    }
  });

  it('find the highest of many sharp peaks that are nearly equal', () => {
    for (let seed = 0; seed < 10; seed++) {
      const random = new Random(seed);
      const zetas = Array.from({ length: 12 }, () => 1e-3 * (1 + 1e-6 * random.uniform()));
      const modes = zetas.map((zeta) => resonance(10 ** random.uniform(-1, 1), zeta));
      const stacked = (name: 'A' | 'B' | 'C') => Matrix.blockDiagonal(...modes.map((mode) => mode[name]));
      const zeta = Math.min(...zetas);
      const G = rotated(dss({ A: stacked('A'), B: stacked('B'), C: stacked('C') }), seed);
      expectClose(ghinfnorm(G).value, 1 / (2 * zeta * Math.sqrt(1 - zeta * zeta)));
    }
  });

  it.each([1e-2, 1e-3, 1e-4, 1e-5])('find a peak just above the gain of D, far beyond the poles (%d)', (x) => {
    // s²/(s² + 2ζs + 1) peaks at 1/√(1 − x²), where x = 1 − 2ζ².
    const G = tf([1, 0, 0], [1, Math.sqrt(2 * (1 - x)), 1]);
    const { value, fpeak } = ghinfnorm(G);
    expectClose(value, 1 / Math.sqrt(1 - x * x), 1e-12);
    expectClose(fpeak, 1 / Math.sqrt(x), 0.1);
  });

  it('are not misled by a flat gain, or by zeros at the obvious samples', () => {
    expectClose(ghinfnorm(tf`(s-1)*(s^2-s+4)/((s+1)*(s^2+s+4))`).value, 1, 1e-13);
    expectClose(ghinfnorm(tf`s*(s^2+1)/(s+1)^4`).value, 0.25);
    expect(ghinfnorm(tf`s/(s+1)`)).toEqual({ value: 1, fpeak: Infinity });
    expect(ghinfnorm(tf`1/(z+0.5)`)).toEqual({ value: expect.closeTo(2, 12), fpeak: Math.PI });
    const G = rss({ order: 8, outputs: 2, inputs: 2, seed: 1 });
    expect(glinfnorm(G.sub(G)).value).toBeLessThan(1e-12);
  });

  it('are infinite for poles on the boundary, multiple ones too, in any coordinates', () => {
    const models = [tf`1/(s*(s+1))`, tf`1/(s^2*(s+1))`, tf`1/(s^4*(s+1))`, tf`1/(s^2+4)^2`, tf`1/((z-1)^3*z)`];
    for (const G of models) {
      for (let seed = 0; seed < 10; seed++) expect(glinfnorm(rotated(dss(G), seed)).value, String(G)).toBe(Infinity);
    }
    expect(glinfnorm(tf`s^2/(s+1)`)).toEqual({ value: Infinity, fpeak: Infinity });
    expect(ghinfnorm(tf`z`).value).toBe(Infinity);
    expect(ghinfnorm(tf`1/(s-1)`).value).toBe(Infinity);
    expect(glinfnorm(tf`1/(s+1e-4)`, { offset: 1e-3 }).value).toBe(Infinity);
  });

  it('are finite for a slow multiple pole, and where the offending modes are hidden', () => {
    const lag = dss(tf`1/(s+0.001)`);
    expectClose(ghinfnorm(lag.mul(lag).mul(lag).mul(lag).mul(lag).mul(lag)).value, 1e18);
    const A = Matrix.diagonal([-2, 0, 3]);
    expectClose(ghinfnorm(rotated(dss({ A, B: [[1], [0], [1]], C: [[1, 1, 0]] }), 1)).value, 0.5);
  });

  it('see through the product of a strictly proper model and its inverse', () => {
    for (let seed = 70; seed < 90; seed++) {
      const G = rss({ order: 19, inputs: 2, outputs: 2, seed }).with({ D: undefined });
      expectClose(ghinfnorm(G.mul(G.inv())).value, 1, 1e-7);
    }
  });

  it('need no rank of E in discrete time, where it may be all but singular', () => {
    const draw = (inputs: number, seed: number) => rss({ order: 30, outputs: 3, inputs, ts: 1, seed });
    const G = draw(1, 5);
    const H = giofac(draw(2, 4)).Gi.conjugate().mul(G);
    expectClose(glinfnorm(H).value, glinfnorm(G).value, 1e-7);
    expectClose(gl2norm(H), gl2norm(G), 1e-7);
  });

  it('refuse a singular pencil and a tolerance of 1', () => {
    expectError(() => glinfnorm({ A: 0, E: 0, B: 1, C: 1 }), 'singular-pencil', /glinfnorm/);
    expectError(() => glinfnorm(1, { rtolinf: 1 }), 'option', /rtolinf/);
  });
});
