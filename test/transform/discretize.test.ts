import { describe, expect, it } from 'vitest';
import { c2d, d2c, dss, gpole, impulse, lsim, rdss, rss, tf } from '../../src/index.js';
import { Random } from '../../src/matrix/index.js';
import { expectError } from '../support/ratios.js';
import { expectIdentity, expectSameResponse, expectSameSet, valueAt } from '../support/responses.js';

const METHODS = ['zoh', 'foh', 'impulse', 'tustin'] as const;

describe('c2d', () => {
  it.each(METHODS)('takes systems with no states or inputs (%s)', (method) => {
    expect(c2d([[1, 2]], 0.5, { method })).toEqual(dss([[1, 2]]).with({ ts: 0.5 }));
    expect(c2d(rss({ order: 2, inputs: 0, seed: 1 }), 0.5, { method })).toMatchObject({ order: 2, inputs: 0 });
  });

  it('gives the textbook results', () => {
    const expected = {
      zoh: tf`0.125(z + 1)/(z - 1)^2`,
      foh: tf`(z^2 + 4z + 1)/(24(z - 1)^2)`,
      impulse: tf`0.25z/(z - 1)^2`,
      tustin: tf`(z + 1)^2/(16(z - 1)^2)`,
    };
    for (const method of METHODS)
      expectSameResponse(c2d(tf`1/s^2`, 0.5, { method }), dss(expected[method]), { tol: 1e-14 });
    const lag = c2d({ A: -2, B: 3, C: 5 }, 0.1);
    expect([lag.A, lag.B, lag.C].map(({ data }) => data[0])).toEqual(
      [Math.exp(-0.2), -1.5 * Math.expm1(-0.2), 5].map((x) => expect.closeTo(x, 15)),
    );
  });

  it('is exact for its kind of input, on proper descriptor models too', () => {
    const random = new Random(1);
    const t = Array.from({ length: 12 }, (_, k) => 0.3 * k);
    for (let seed = 0; seed < 20; seed++) {
      const G = rdss({
        order: 4,
        outputs: 2,
        inputs: 2,
        stable: false,
        infinite: seed % 2 ? [1] : [],
        uncontrollableInfinite: seed % 3 ? [] : [2],
        seed,
      });
      const u = [[0, 0], ...random.matrix(t.length - 1, 2).toArray()];
      for (const method of ['zoh', 'foh'] as const) {
        const [sampled, exact] = [lsim(c2d(G, 0.3, { method }), u).y, lsim(G, u, t, { method }).y];
        expect(sampled.sub(exact).norm()).toBeLessThan(1e-11 * exact.norm());
      }
      const [sampled, exact] = [impulse(c2d(G, 0.3, { method: 'impulse' }), t).y[7], impulse(G, t).y[7]];
      expect(sampled.sub(exact).norm()).toBeLessThan(1e-11 * exact.norm());
    }
  });

  it('keeps the slow pole of a stiff model', () => {
    expectSameSet(gpole(c2d(tf`1/((s + 1)(1e-12s + 1))`, 1)).finite, [Math.exp(-1), 0], 1e-15);
  });

  it('matches at the prewarping frequency, and d2c undoes it', () => {
    for (let seed = 0; seed < 20; seed++) {
      const G = rdss({ order: 3, outputs: 2, inputs: 2, infinite: [[], [1], [2], [3, 1]][seed % 4], seed });
      const Gd = c2d(G, 0.4, { method: 'tustin', prewarp: 5 });
      expect([Gd.isStandard, Gd.order]).toEqual([true, [3, 3, 4, 5][seed % 4]]);
      expectIdentity(() => [valueAt(Gd, { re: Math.cos(2), im: Math.sin(2) }), valueAt(G, { re: 0, im: 5 })]);
      const back = d2c(Gd, { prewarp: 5 });
      expect(back.ts).toBe(0);
      expectSameResponse(back, G);
    }
  });

  it('says what it cannot do', () => {
    const lag = tf`1/(s+1)`;
    expectError(() => c2d(tf`s`, 1), 'no-solution', /improper.*tustin/);
    expectError(() => c2d(tf`1/z`, 1), 'sampling-time', /already/);
    for (const ts of [0, -1, NaN, '1']) expectError(() => c2d(lag, ts), 'sampling-time');
    expectError(() => c2d(lag, 1, { method: 'tustin', prewarp: 4 }), 'option', /Nyquist/);
    expectError(() => c2d(lag, 1, { prewarp: 1 }), 'option', /tustin/);
    expectError(() => c2d(tf`1/(s-1)`, 1e4), 'no-solution', /overflows/);
    expectError(() => c2d({ A: 0, E: 0, B: 1, C: 1 }, 1), 'singular-pencil');
    expectError(() => d2c(lag), 'sampling-time', /already/);
    expectError(() => d2c(tf`1/z`), 'sampling-time', /no sampling time/);
  });
});
