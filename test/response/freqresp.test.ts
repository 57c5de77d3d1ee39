import { describe, expect, it } from 'vitest';
import { type ComplexMatrix, dss, evalfr, freqresp, Matrix, rdss, rss, tf } from '../../src/index.js';
import { Random } from '../../src/matrix/index.js';
import { responseAt } from '../support/sampled-norms.js';
import { hiddenPencil } from '../support/pencils.js';
import { expectError } from '../support/ratios.js';
import { SAMPLE_POINTS, valueAt } from '../support/responses.js';
import { inOtherUnits, randomUnit } from '../support/units.js';

function expectValue({ re, im }: ComplexMatrix, expected: Matrix, tol = 1e-10) {
  const actual = Matrix.blocks([
    [re, im.neg()],
    [im, re],
  ]);
  expect(actual.sub(expected).norm()).toBeLessThanOrEqual(tol * expected.norm());
}

function draw(seed: number) {
  const shape = { order: seed % 23, outputs: 1 + (seed % 3), inputs: 1 + (seed % 4), ts: [0, 0.2, -1][seed % 3], seed };
  return seed % 2 ? rss({ ...shape, stable: false }) : rdss({ ...shape, infinite: seed % 4 ? [3, 1] : [] });
}

describe('evalfr and freqresp', () => {
  it('take the empty system, a constant and no frequencies', () => {
    expect(evalfr(Matrix.zeros(0), 1).re.rows).toBe(0);
    expect(freqresp([[1, 2]], 3)[0].re.toArray()).toEqual([[1, 2]]);
    expect(freqresp(tf`1/s`, [])).toEqual([]);
  });

  it('agree with plain elimination, in any units', () => {
    for (let seed = 0; seed < 70; seed++) {
      const [G, random] = [draw(seed), new Random(seed)];
      const time = G.isDiscrete ? 1 : randomUnit(random);
      const omegas = [0, -0.4, 1.3, 9];
      for (const [H, unit] of [
        [G, 1],
        [inOtherUnits(random, G, { time }), time],
      ] as const) {
        freqresp(
          H,
          omegas.map((omega) => omega * unit),
        ).forEach((value, k) => expectValue(value, responseAt(G, omegas[k])));
        for (const at of SAMPLE_POINTS) expectValue(evalfr(H, [at.re * unit, at.im * unit]), valueAt(G, at));
      }
    }
  });

  it('keep the digits of a response that has rolled off by many decades', () => {
    // A chain of eight lags 1/(s + 1), with its states out of order and coupled back weakly.
    const place = [3, 6, 0, 5, 2, 7, 1, 4];
    const chain = Matrix.build(8, 8, (i, j) => (i === j ? -1 : i === j + 1 ? 1 : i < j ? 0.01 : 0));
    const unit = Matrix.identity(8);
    const G = dss({ A: chain.select(place, place), B: unit.select(place, [0]), C: unit.select([7], place) });
    const inOrder = dss({ A: chain, B: unit.columnRange(0, 1), C: unit.rowRange(7) });
    expectValue(freqresp(G, [100])[0], responseAt(inOrder, 100));
    expectValue(evalfr(G, [0, 1e6]), responseAt(inOrder, 1e6));
  });

  it('evalfr has all digits on an ill-conditioned pencil, and near overflow', () => {
    // det A = −1, so G(0) is an integer.
    const G = dss({
      A: [
        [1e6 + 1, 1e6],
        [1e6, 1e6 - 1],
      ],
      B: [[1], [0]],
      C: [[1, 0]],
    });
    expect(evalfr(G, 0).re.get(0, 0)).toBe(1e6 - 1);
    expect(evalfr({ A: -1e300, B: 1e300, C: 1 }, 1e300).re.get(0, 0)).toBeCloseTo(0.5, 15);
    expectError(() => evalfr({ A: -1, B: 1e300, C: 1e300 }, 0), 'not-finite', /overflows/);
  });

  it('pass through a hidden mode, and refuse a pole and a singular pencil', () => {
    const hidden = dss({
      A: [
        [-1, 0],
        [0, 0],
      ],
      B: [[1], [0]],
      C: [[1, 1]],
    });
    expect([evalfr(hidden, 0), freqresp(hidden, [0])[0]].map(({ re }) => re.get(0, 0))).toEqual([1, 1]);
    expectError(() => evalfr(tf`1/(s^2+4)`, [0, 2]), 'no-solution', /λ = 0 \+ 2i is a pole/);
    expectError(() => freqresp(tf`1/(z+1)`, [1, Math.PI]), 'no-solution', /omegas\[1\]/);
    for (let seed = 0; seed < 20; seed++) {
      const random = new Random(seed);
      const pencil = hiddenPencil(random, { kr: [1], kl: [1], finite: [1, 2] });
      const singular = dss({ ...pencil, B: pencil.A.columnRange(0, 1), C: random.matrix(1, 5) });
      expectError(() => evalfr(singular, 0.3), 'singular-pencil');
      expectError(() => freqresp(singular, [0.3]), 'singular-pencil');
    }
    expectError(() => freqresp(1, [1, NaN]), 'not-finite', /omegas\[1\]/);
  });
});
