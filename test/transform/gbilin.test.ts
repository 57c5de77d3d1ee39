import { describe, expect, it } from 'vitest';
import { dss, gbilin, gbilin1, gpole, rdss, rss, tf } from '../../src/index.js';
import { type Complex, Random } from '../../src/matrix/index.js';
import { expectError } from '../support/ratios.js';
import { expectIdentity, expectSameResponse, expectSameSet, valueAt } from '../support/responses.js';

function valueOf(g, at: Complex): Complex {
  const value = valueAt(dss(g), at);
  return { re: value.get(0, 0), im: value.get(1, 0) };
}

describe('gbilin', () => {
  it('takes systems with no states', () => {
    expect(gbilin([], gbilin1('cayley')).sys).toMatchObject({ order: 0, inputs: 0, ts: -1 });
    expect(gbilin([[1, 2]], gbilin1('tustin', { ts: 2 })).sys).toEqual(dss([[1, 2]]).with({ ts: 2 }));
  });

  it('gives G(g(δ)) with every option, and the inverse map undoes it', () => {
    const random = new Random(1);
    for (let seed = 0; seed < 120; seed++) {
      const sizes = {
        order: random.integer(1, 5),
        outputs: random.integer(1, 3),
        inputs: random.integer(1, 3),
        ts: random.pick([0, 0.1]),
        stable: false,
        seed,
      };
      const infinite = random.pick([[], [], [1], [2], [3, 1]]);
      const G = seed % 3 === 0 && infinite.length === 0 ? rss(sizes) : rdss({ ...sizes, infinite });
      const [a, b, c, d] = [1, 1, seed % 4 === 0 ? 0 : 1, 1].map((size) => size * random.normal());
      const g = gbilin1('moebius', { a, b, c, d, ts: random.pick([0, -1]) });
      const options = random.pick([
        {},
        { compact: false },
        { minimal: true },
        { ss: true },
        { ss: true, minimal: true },
      ]);
      const { sys, inverse } = gbilin(G, seed % 2 ? g : dss(g), options);
      expect([sys.ts, inverse.ts]).toEqual([g.ts, G.ts]);
      expectIdentity((at) => [valueAt(sys, at), valueAt(G, valueOf(g, at))]);
      expectSameResponse(gbilin(sys, inverse).sys, G, { tol: 1e-7 });
      if (c === 0) continue;
      if (options.ss) expect(sys.isStandard).toBe(true);
      const infinitePoles = Math.max(0, (infinite[0] ?? 0) - 1);
      if (options.minimal) expect(sys.order).toBe(sizes.order + infinitePoles);
      else if (options.compact === false) expect(sys.order).toBe(G.order + G.inputs);
      else expect(sys.order).toBe(G.order - (infinite.includes(1) ? 1 : 0));
    }
  });

  it('keeps a standard model standard under a polynomial map', () => {
    const { sys } = gbilin(tf`1/(s+1)`, gbilin1('linear', { a: 2, b: 3 }));
    expect([sys.isStandard, sys.A.toArray()]).toEqual([true, [[-2]]]);
  });

  it('sends a pole at g(∞) to infinity', () => {
    const { sys } = gbilin(tf`1/((s-1)(s+3))`, gbilin1('cayley'), { ss: true });
    expect(gpole(sys).infinite).toBe(1);
    expectSameSet(gpole(sys).finite, [-0.5]);
    expectSameResponse(sys, dss(tf`-(z+1)^2/(8z + 4)`));
  });

  it('refuses a map that is not of degree 1', () => {
    for (const g of [tf`s^2`, dss(tf`1/(s^2+1)`), dss(tf`s^2`), tf`[s s]`, 2])
      expectError(() => gbilin(1, g), 'dimension', /degree 1/);
    for (const g of [tf([1, 2], [2, 4]), tf`0`, tf`2`]) expectError(() => gbilin(1, g), 'option', /constant/);
  });
});

describe('gbilin1', () => {
  it('makes the usual maps', () => {
    const maps = ['cayley', 'tustin', 'euler', 'backward-euler'].map((type) => String(gbilin1(type, { ts: 0.5 })));
    expect(maps).toEqual(['(z - 1)/(z + 1)', '(z - 1)/(0.25z + 0.25)', '(z - 1)/0.5', '(z - 1)/(0.5z)']);
    expectError(() => gbilin1('Tustin'), 'option', /"tustin"/);
    expectError(() => gbilin1('euler', { a: 1 }), 'option');
    expectError(() => gbilin1('euler', { ts: 0 }), 'sampling-time');
    expectError(() => gbilin1('linear', { a: 0 }), 'option', /constant/);
  });
});
