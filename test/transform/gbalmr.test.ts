import { describe, expect, it } from 'vitest';
import {
  dcgain,
  type DescriptorSystem,
  dss,
  gbalmr,
  ghanorm,
  ghinfnorm,
  isstable,
  Matrix,
  rdss,
  rss,
  tf,
} from '../../src/index.js';
import { solve } from '../../src/lapack/index.js';
import { Random } from '../../src/matrix/index.js';
import { expectError } from '../support/ratios.js';
import { expectSameResponse } from '../support/responses.js';
import { inOtherUnits, randomUnit } from '../support/units.js';

function draw(seed: number) {
  const shape = { order: 2 + (seed % 7), outputs: 1 + (seed % 3), inputs: 2, ts: seed % 4 < 2 ? 0 : 0.5, seed };
  if (seed % 2) return rss({ ...shape, uncontrollable: seed % 3 });
  return rdss({ ...shape, infinite: seed % 3 ? [1] : [], unobservableInfinite: seed % 5 ? [] : [2] });
}

/** How far diag(hsv) is from solving both Lyapunov equations of a model with E = I. */
function imbalance(G: DescriptorSystem, hsv: number[]) {
  const P = Matrix.diagonal(hsv);
  const residual = ({ A, B }: DescriptorSystem) =>
    (G.isDiscrete ? A.mul(P).mulTranspose(A).sub(P) : A.mul(P).add(P.mulTranspose(A))).add(B.mulTranspose(B)).norm();
  return Math.max(residual(G), residual(G.transpose())) / (hsv[0] * Math.max(1, G.A.norm()));
}

describe('gbalmr and ghanorm', () => {
  it('take the empty system and a constant', () => {
    expect(ghanorm(Matrix.zeros(0))).toEqual({ value: 0, hsv: [] });
    expect(gbalmr([[1, 2]], { matchdc: true }).sys.D.toArray()).toEqual([[1, 2]]);
  });

  it('truncate to a low order as they do by way of a higher one', () => {
    for (let seed = 0; seed < 6; seed++) {
      const G = (seed % 2 ? rdss : rss)({ order: 60, outputs: 2, inputs: 2, seed });
      const between = gbalmr(G, { order: 12, balance: true }).sys;
      expectSameResponse(gbalmr(G, { order: 3 }).sys, gbalmr(between, { order: 3 }).sys);
    }
  });

  it('give a balanced realization whose Gramians are the Hankel singular values', () => {
    for (let seed = 0; seed < 40; seed++) {
      const G = draw(seed);
      const { sys, hsv } = gbalmr(G, { balance: true, rtol: 1e-13 });
      expect(sys.isStandard).toBe(true);
      expect(imbalance(sys, hsv.slice(0, sys.order))).toBeLessThan(1e-9);
      expectSameResponse(sys, G);
      expect(ghanorm(G)).toEqual({ value: hsv[0], hsv });
    }
  });

  it.each([{}, { balance: true }, { matchdc: true }])('keep within the error bounds with %o', (options) => {
    for (let seed = 0; seed < 40; seed++) {
      const G = draw(seed);
      const order = seed % 3;
      const { sys, hsv } = gbalmr(G, { ...options, order });
      expect([sys.order, isstable(sys)]).toEqual([order, true]);
      const error = ghinfnorm(G.sub(sys)).value;
      const slack = 1e-10 * hsv[0];
      expect(error + slack).toBeGreaterThanOrEqual(hsv[order] ?? 0);
      expect(error - slack).toBeLessThanOrEqual(2 * hsv.slice(order).reduce((sum, value) => sum + value, 0));
      if ('matchdc' in options) expect(dcgain(sys).sub(dcgain(G)).norm()).toBeLessThan(slack);
      if (order > 0 && Object.keys(options).length > 0) expect(imbalance(sys, ghanorm(sys).hsv)).toBeLessThan(1e-9);
      if (G.isStandard) expect(sys.isStandard).toBe(true);
    }
  });

  it('do not depend on units', () => {
    for (let seed = 0; seed < 100; seed++) {
      const [G, random] = [draw(seed), new Random(seed)];
      const units = { gain: randomUnit(random), time: G.isDiscrete ? 1 : randomUnit(random) };
      const [expected, actual] = [gbalmr(G), gbalmr(inOtherUnits(random, G, units))];
      expect(actual.sys.order).toBe(expected.sys.order);
      expected.hsv.forEach((value, k) =>
        expect(Math.abs(actual.hsv[k] / units.gain - value)).toBeLessThan(1e-10 * expected.hsv[0]),
      );
    }
  });

  it('drop by the relative tolerance, and never go above the minimal order', () => {
    const G = dss(tf`1/(s+1) + 0.001/(s+50)`);
    expect([gbalmr(G).sys.order, gbalmr(G, { rtol: 1e-3 }).sys.order, gbalmr(G, { tol: 1e-3 }).sys.order]).toEqual([
      2, 1, 1,
    ]);
    expect(gbalmr(G.add(G), { order: 3 }).sys.order).toBe(2);
    const H = rss({ order: 12, outputs: 2, inputs: 2, seed: 5 });
    expect(gbalmr(H.sub(H)).sys.order).toBe(0);
  });

  it('ignore unstable hidden modes, and refuse unstable poles', () => {
    const T = Matrix.from([
      [1, 2],
      [3, 4],
    ]);
    const hidden = dss({
      A: solve(T, Matrix.diagonal([-1, 1]).mul(T)),
      B: solve(T, Matrix.from([[1], [0]])),
      C: [[4, 6]],
    });
    expect(ghanorm(hidden).value).toBeCloseTo(0.5, 12);
    expectError(() => ghanorm(tf`1/(s-1)`), 'no-solution', /pole 1 lies outside/);
    expectError(() => gbalmr(tf`1/(z-1)`), 'no-solution', /on the stability boundary/);
    expectError(() => gbalmr(tf`z`), 'no-solution', /improper/);
  });
});
