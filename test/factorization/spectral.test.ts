import { describe, expect, test } from 'vitest';
import { glinfnorm, glsfg, gpole, grsfg, gzero, Matrix, tf } from '../../src/index.js';
import { excess } from '../../src/options/stability.js';
import { expectStable, seeds, unstableSystem } from '../support/factors.js';
import { expectError } from '../support/ratios.js';
import { boundaryPoints, expectIdentity, expectSameSet, valueAt } from '../support/responses.js';

function expectSpectralFactor(G, gamma, F) {
  const gram = (H, at) => valueAt(H, at).transposeMul(valueAt(H, at));
  const square = Matrix.identity(2 * G.inputs).scale(gamma * gamma);
  expectIdentity((at) => [gram(F, at).add(gram(G, at)), square], { points: boundaryPoints(G.ts) });
  const { finite, infinite } = gzero(F);
  expect(infinite).toBe(0);
  for (const zero of finite) expect(excess(G.ts, zero)).toBeLessThan(0);
}

describe('grsfg and glsfg', () => {
  test('the empty system, and a gain', () => {
    expect(grsfg([], 1).F.inputs).toBe(0);
    expect(glsfg(3, 5).F.D.get(0, 0)).toBeCloseTo(4, 14);
  });

  test.each(seeds(36))('the factor is stable and minimum-phase, or keeps the poles, seed %i', (seed) => {
    const { G, finite, infinite } = unstableSystem(seed, { improper: false });
    const gamma = glinfnorm(G).value * (seed % 2 ? 1.001 : 2);
    const { F } = grsfg(G, gamma);
    expectSpectralFactor(G, gamma, F);
    expectStable(F);
    const unstabilized = glsfg(G, gamma, { stabilize: false }).F;
    expectSpectralFactor(G.transpose(), gamma, unstabilized.transpose());
    expectSameSet(gpole(unstabilized).finite, [...finite, ...Array(infinite).fill(0)], 1e-4);
  });

  test('an error gives the bound, or the pole', () => {
    expectError(() => grsfg(tf`3/(s-1)`, 2.9), 'no-solution', /which is (3|2\.99999)/);
    expectError(() => glsfg(3, 3), 'no-solution', /which is 3/);
    expectError(() => glsfg(tf`1/(z+1)`, 9), 'no-solution', /pole -1/);
    expectError(() => grsfg(1, NaN), 'option', /gamma/);
  });
});
