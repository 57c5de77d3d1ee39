import { describe, expect, it } from 'vitest';
import { gminreal, gpole, rdss, rss } from '../../src/index.js';
import { excess } from '../../src/options/stability.js';
import { expectError } from '../support/ratios.js';

describe('random models', () => {
  it('may be empty', () => {
    for (const make of [rss, rdss])
      expect(make({ order: 0, outputs: 0, inputs: 0 })).toMatchObject({ order: 0, outputs: 0, inputs: 0 });
  });

  it('follow the seed, and differ without one', () => {
    expect(rdss({ order: 3, seed: 5 })).toEqual(rdss({ order: 3, seed: 5 }));
    expect(rss({ seed: 5 })).not.toEqual(rss({ seed: 6 }));
    expect(rss()).not.toEqual(rss());
  });

  it.each([0, 0.5])('have the stability and the hidden modes asked for, with ts = %d', (ts) => {
    for (let seed = 0; seed < 30; seed++) {
      const options = {
        order: 1 + (seed % 6),
        outputs: 2,
        inputs: 3,
        ts,
        seed,
        stable: seed % 4 < 2,
        uncontrollable: seed % 3,
        unobservable: seed % 2,
      };
      const G = rss(options);
      const { sys, info } = gminreal(G);
      expect([G.isStandard, G.ts, sys.order, info.uncontrollable, info.unobservable]).toEqual([
        true,
        ts,
        options.order,
        seed % 3,
        seed % 2,
      ]);
      expect(gpole(sys).finite.every((pole) => excess(ts, pole) < 0)).toBe(options.stable);

      const H = rdss({ ...options, infinite: [3, 1, 2], uncontrollableInfinite: [2], unobservableInfinite: [1] });
      expect(gpole(H).infinite).toBe(4);
      expect(gpole(H).finite).toHaveLength(G.order);
      expect(gminreal(H).sys.order).toBe(options.order + 5);
    }
  });

  it('refuse bad sizes at once', () => {
    expectError(() => rss({ order: 1e9 }), 'limit');
    expectError(() => rdss({ infinite: [1e9] }), 'limit');
    expectError(() => rdss({ infinite: [0] }), 'option', /infinite\[0\]/);
    expectError(() => rss({ infinite: [1] }), 'option');
  });
});
