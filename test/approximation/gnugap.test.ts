import { expect, test } from 'vitest';
import { dss, evalfr, gnugap, Matrix, tf } from '../../src/index.js';
import { Random } from '../../src/matrix/index.js';
import { drawSystem } from '../support/gains.js';
import { expectError } from '../support/ratios.js';

const TRIALS = process.env.FULL_TESTS ? 60 : 10;

test('empty systems and constants', () => {
  expect(gnugap(Matrix.zeros(0), Matrix.zeros(0)).value).toBe(0);
  expect(gnugap(Matrix.zeros(2, 0), Matrix.zeros(2, 0)).value).toBe(0);
  expect(gnugap(0, 1).value).toBeCloseTo(Math.SQRT1_2, 14);
  expect(gnugap(2, -0.5)).toEqual({ value: 1, fpeak: null });
});

test.each([0, 0.5])('it is a metric, which inversion and transposition keep (ts = %d)', (ts) => {
  for (let seed = 0; seed < TRIALS; seed++) {
    const random = new Random(seed);
    const [p, m] = [random.integer(1, 2), random.integer(1, 2)];
    const G = drawSystem(random, ts, p, m, { improper: seed % 3 === 0 });
    const [H, K] = [0, 1].map(() => G.add(drawSystem(random, ts, p, m, { stable: true, order: 2 }).mul(0.05)));
    const gap = gnugap(G, H).value;
    expect(gnugap(G, G).value, `seed ${seed}`).toBeLessThan(1e-9);
    expect(gnugap(H, G).value, `seed ${seed}`).toBeCloseTo(gap, 7);
    expect(gnugap(G.transpose(), H.transpose()).value, `seed ${seed}`).toBeCloseTo(gap, 7);
    if (p === 1 && m === 1) expect(gnugap(G.inv(), H.inv()).value, `seed ${seed}`).toBeCloseTo(gap, 7);
    expect(gap).toBeLessThanOrEqual(gnugap(G, K).value + gnugap(K, H).value + 1e-9);
  }
});

test('the pointwise gap is the chordal distance', () => {
  const [G1, G2] = [tf('1/(z-1)', { ts: 0.5 }), tf('z^2/(z-0.9)/(z+3)', { ts: 0.5 })].map((G) => dss(G));
  const H = G1.add(G2.mul(0.1));
  const near = G1.add(tf('0.1/(z-0.5)', { ts: 0.5 }));
  const freq = [0.3, 1, 4];
  const { value, fpeak } = gnugap(G1, near, { freq });
  freq.forEach((w, k) => {
    const [[a, b], [c, d]] = [G1, near].map((G) => {
      const { re, im } = evalfr(G, [Math.cos(w / 2), Math.sin(w / 2)]);
      return [re.get(0, 0), im.get(0, 0)];
    });
    expect(value[k]).toBeCloseTo(Math.hypot(a - c, b - d) / Math.hypot(1, a, b) / Math.hypot(1, c, d), 12);
  });
  expect(fpeak).toBe(freq[value.indexOf(Math.max(...value))]);
  // An extra unstable pole with a small residue is far away, however alike the responses are.
  expect(gnugap(G1, H, { freq })).toEqual({ value: [1, 1, 1], fpeak: null });
});

test.each([1e-9, 1, 1e9])('the winding condition holds in any unit of time (%d)', (w) => {
  const lag = (gain: number, pole: number) => dss({ A: pole * w, B: w, C: gain });
  expect(gnugap(lag(100, -1), lag(100, 1)).value).toBeCloseTo(200 / 10001, 10);
  expect(gnugap(lag(0.01, -1), lag(0.01, 1)).value).toBe(1);
});

test('sizes and sampling times must agree', () => {
  expectError(() => gnugap([[1, 2]], 1), 'dimension', /1×2/);
  expectError(() => gnugap(tf`1/s`, tf`1/z`), 'sampling-time');
  expectError(() => gnugap(1, 1, { freq: [-1] }), 'option', /freq\[0\]/);
});
