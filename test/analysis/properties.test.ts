import { describe, expect, it } from 'vitest';
import { dcgain, type DescriptorSystem, dss, isproper, isstable, Matrix, rdss, rss, tf } from '../../src/index.js';
import { randomOrthogonal } from '../../src/lapack/index.js';
import { Random } from '../../src/matrix/index.js';
import { responseAt } from '../support/sampled-norms.js';
import { expectError } from '../support/ratios.js';
import { inOtherUnits, randomUnit } from '../support/units.js';

function mixed(G: DescriptorSystem, seed: number) {
  const random = new Random(seed);
  const [Q, Z] = [randomOrthogonal(random, G.order), randomOrthogonal(random, G.order)];
  return G.with({ A: Q.mul(G.A).mul(Z), E: Q.mul(G.E).mul(Z), B: Q.mul(G.B), C: G.C.mul(Z) });
}

function rescaled(G: DescriptorSystem, seed: number) {
  const random = new Random(seed);
  return inOtherUnits(random, G, { time: G.isDiscrete ? 1 : randomUnit(random) });
}

describe('isproper', () => {
  it('takes the empty system, and refuses a singular pencil', () => {
    expect(isproper(Matrix.zeros(0))).toBe(true);
    expectError(() => isproper({ A: 0, E: 0, B: 1, C: 1 }), 'singular-pencil', /isproper/);
  });

  it('sees infinite poles but no hidden blocks, in any units', () => {
    for (let seed = 0; seed < 150; seed++) {
      const infinite = [[], [1, 1], [2], [4, 1]][seed % 4];
      const hidden = { uncontrollableInfinite: [1 + (seed % 3)], unobservableInfinite: [2] };
      const G = rdss({ order: seed % 13, outputs: 2, inputs: 2, ts: seed % 5 ? 0 : 1, infinite, ...hidden, seed });
      expect([isproper(G), isproper(rescaled(G, seed))], `seed ${seed}`).toEqual([seed % 4 < 2, seed % 4 < 2]);
      expect(isproper(G.sub(G)), `seed ${seed}`).toBe(true);
    }
  });

  it('obeys a given tolerance', () => {
    const G = dss({
      A: Matrix.identity(2),
      E: [
        [0, 1],
        [0, 0],
      ],
      B: [[1], [1e-6]],
      C: [[1, 1]],
    });
    expect([isproper(G), isproper(G, { atol: 1e-5 })]).toEqual([false, true]);
  });
});

describe('isstable', () => {
  it('takes the empty system', () => {
    expect(isstable(Matrix.zeros(0))).toBe(true);
  });

  it('tells random stable models from unstable and improper ones, in any units', () => {
    for (let seed = 0; seed < 100; seed++) {
      const shape = { order: 1 + (seed % 9), ts: seed % 5 < 3 ? 0 : 1, stable: seed % 3 > 0, seed };
      const G = seed % 2 ? rss(shape) : rdss({ ...shape, infinite: [seed % 4 ? 1 : 2] });
      const expected = shape.stable && seed % 4 > 0;
      expect([isstable(G), isstable(rescaled(G, seed))], `seed ${seed}`).toEqual([expected, expected]);
    }
  });

  it('does not let rounding errors make a pole on the boundary stable', () => {
    for (let seed = 0; seed < 20; seed++) {
      for (const G of [tf`1/(s*(s+1))`, tf`1/(s^2+1)`, tf`1/(s^2*(s+3))`, tf`1/(z*(z+1))`])
        expect(isstable(mixed(dss(G), seed))).toBe(false);
    }
  });

  it('counts hidden modes, and obeys smarg and offset', () => {
    expect(isstable({ A: 1, B: 0, C: 1 })).toBe(false);
    const G = tf`1/(s+0.5)`;
    expect([isstable(G, { smarg: -1 }), isstable(G, { smarg: -0.1 }), isstable(G, { offset: 1 })]).toEqual([
      false,
      true,
      false,
    ]);
  });
});

describe('dcgain', () => {
  it('takes the empty system, and refuses a singular pencil', () => {
    expect(dcgain(Matrix.zeros(0, 2)).cols).toBe(2);
    expectError(() => dcgain({ A: 0, E: 0, B: 1, C: 1 }), 'singular-pencil', /dcgain/);
  });

  it('is the response at the frequency 0, in any units', () => {
    for (let seed = 0; seed < 40; seed++) {
      const G = rdss({ order: seed % 9, outputs: 2, inputs: 3, ts: seed % 2, infinite: [2], stable: false, seed });
      const expected = responseAt(G, 0).block(0, 2, 0, 3);
      expect(dcgain(rescaled(G, seed)).sub(expected).norm()).toBeLessThan(1e-10 * expected.norm());
    }
  });

  it.each([
    [tf`[1/s, 3/(s+2); -1/s^2 + 5/s, s+4]`, [Infinity, -Infinity, 1.5, 4]],
    [tf`[1/(z-1), 3/(z+1); -1/(z-1)^2, z+3]`, [Infinity, -Infinity, 1.5, 4]],
    [dss(tf`1/(s*(s+2))`).mul(tf`s`), [0.5]],
  ])('is infinite just in the entries with an integrator (%#)', (G, expected) => {
    for (let seed = 0; seed < 10; seed++) {
      expect(Array.from(dcgain(mixed(dss(G), seed)).data)).toEqual(expected.map((value) => expect.closeTo(value, 10)));
    }
  });
});
