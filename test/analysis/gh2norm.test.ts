import { describe, expect, it } from 'vitest';
import { dss, gh2norm, gl2norm, Matrix, rdss, rss, tf } from '../../src/index.js';
import { Random } from '../../src/matrix/index.js';
import { integratedNorm } from '../support/sampled-norms.js';
import { expectError } from '../support/ratios.js';
import { inOtherUnits, randomUnit, unitChanges } from '../support/units.js';

function draw(seed: number) {
  const shape = { order: 1 + (seed % 5), outputs: 2, inputs: 1 + (seed % 3), stable: seed % 3 === 0, seed };
  if (seed % 4 < 2) return seed % 2 ? rss({ ...shape, ts: 1 }) : rdss({ ...shape, ts: -1, infinite: [1 + (seed % 3)] });
  return (seed % 2 ? rss(shape) : rdss({ ...shape, uncontrollableInfinite: [2] })).with({ D: undefined });
}

describe('gh2norm and gl2norm', () => {
  it('take the empty system and constants', () => {
    expect([gh2norm(Matrix.zeros(0)), gh2norm(0), gl2norm(2)]).toEqual([0, 0, Infinity]);
    expect(gh2norm(dss([[3, 4]]).with({ ts: 1 }))).toBe(5);
  });

  it('equal the integral of the squared response', () => {
    for (let seed = 0; seed < 24; seed++) {
      const G = draw(seed);
      expect(gl2norm(G) / integratedNorm(G), `seed ${seed}`).toBeCloseTo(1, 8);
      // In discrete time gl2norm does not split off the infinite part, so the two round differently.
      if (seed % 3 === 0) expect(gh2norm(G) / gl2norm(G)).toBeCloseTo(1, 13);
      else expect(gh2norm(G)).toBe(Infinity);
    }
  });

  it('do not depend on units', () => {
    for (let seed = 0; seed < unitChanges(150); seed++) {
      const [G, random] = [draw(seed), new Random(seed)];
      const units = { gain: randomUnit(random), time: G.isDiscrete ? 1 : randomUnit(random) };
      const expected = units.gain * Math.sqrt(units.time) * gl2norm(G);
      expect(gl2norm(inOtherUnits(random, G, units)) / expected, `seed ${seed}`).toBeCloseTo(1, 9);
    }
  });

  it('see through a feedthrough that an algebraic equation cancels', () => {
    const G = rdss({ order: 4, outputs: 2, inputs: 2, infinite: [1, 1], seed: 3 });
    expect(gh2norm(G)).toBe(Infinity);
    const lag = dss(tf`[2/(s+2), 0; 0, 0]`);
    expect(gh2norm(G.add(lag).sub(G))).toBeCloseTo(1, 10);
  });

  it('refuse a norm that overflows', () => {
    expectError(() => gh2norm({ A: -1, B: 1e300, C: 1e300 }), 'not-finite', /overflows/);
  });

  it('are infinite for a pole on the boundary, unless it is hidden', () => {
    expect([gl2norm(tf`1/s`), gl2norm(tf`1/(z+1)`), gl2norm(tf`s`), gh2norm(tf`z`)]).toEqual(Array(4).fill(Infinity));
    expect(gh2norm(dss(tf`1/s`).mul(tf`2*s/(s+2)`))).toBeCloseTo(1, 12);
    expect(gl2norm(tf`3*z + 4`)).toBeCloseTo(5, 12);
  });
});
