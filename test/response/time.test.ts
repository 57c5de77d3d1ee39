import { describe, expect, it } from 'vitest';
import { dss, impulse, lsim, type Matrix, rdss, rss, step, tf } from '../../src/index.js';
import { expectError } from '../support/ratios.js';

function expectCurve({ t, y }: { t: number[]; y: Matrix | Matrix[] }, exact: (time: number) => number, tol = 1e-12) {
  const values = Array.isArray(y) ? y.map(({ data }) => data[0]) : Array.from(y.data);
  expect(values).toHaveLength(t.length);
  expect(Math.max(...t.map((time, k) => Math.abs(values[k] - exact(time))))).toBeLessThan(tol);
}

describe('step and impulse', () => {
  it('take systems with no states, inputs or outputs', () => {
    expectCurve(step(3), () => 3);
    expectCurve(impulse(3), () => 0);
    expect(step(rss({ order: 2, inputs: 0, seed: 1 })).y[0]).toMatchObject({ rows: 1, cols: 0 });
    expect(step([], [])).toEqual({ t: [], y: [] });
  });

  it('agree with closed forms', () => {
    expectCurve(step(tf`(s + 2)/(s + 1)`), (t) => 2 - Math.exp(-t));
    expectCurve(step(tf`1/(s^2 + 1)`), (t) => 1 - Math.cos(t));
    expectCurve(step(tf`1/s^2`, { tfinal: 3, points: 4 }), (t) => (t * t) / 2);
    expectCurve(impulse(tf`1/(s + 1)^2`, [0.5, 0.7, 4]), (t) => t * Math.exp(-t));
    expectCurve(step(tf`1e12/((s + 1)(s + 1e12))`, 5), (t) => t && 1 - (Math.exp(-t) * 1e12) / (1e12 - 1), 1e-13);
    expectCurve(step(tf('1/(z - 0.5)', { ts: 0.1 })), (t) => 2 - 2 * 0.5 ** Math.round(10 * t));
    expectCurve(impulse(tf('1 + 3/z', { ts: 0.5 }), { points: 4 }), (t) => [2, 6, 0, 0][2 * t]);
  });

  it('give a descriptor model the response of its transfer function matrix', () => {
    for (let seed = 0; seed < 12; seed++) {
      const G = rdss({
        order: 3,
        outputs: 2,
        inputs: 2,
        ts: seed % 2,
        infinite: [1],
        unobservableInfinite: seed % 3 ? [] : [3],
        seed,
      });
      const [ours, reference] = [step(G, 6).y, step(tf(G), 6).y];
      ours.forEach((y, k) => expect(y.sub(reference[k]).norm()).toBeLessThan(1e-9));
    }
  });

  it('are not spoilt by a hidden unstable mode', () => {
    expectCurve(step(dss(tf`(s - 3)/(s + 0.1)`).mul(tf`0.1/(s - 3)`)), (t) => 1 - Math.exp(-0.1 * t));
  });

  it.each([
    ['1/(s + 1)', 5, 8],
    ['1/(1e6s + 1)', 5e6, 8e6],
    ['1/(s + 1)^20', 33, 50],
    ['1/(s^2 + 0.02s + 1)', 450, 800],
    ['1/(s + 100) + 1e-12/(s + 1e-3)', 0.05, 0.08],
    ['1/(s - 2)', 1, 4],
    ['1/(s^2 + 4)', 9, 30],
    ['1/(s(s + 0.1))', 40, 120],
    ['z^-25', 26, 50],
    ['1/(z - 0.99)', 500, 800],
  ])('show %s for a sensible time', (text, least, most) => {
    const { t } = step(tf(text));
    expect(t.at(-1)).toBeGreaterThanOrEqual(least);
    expect(t.at(-1)).toBeLessThanOrEqual(most);
  });

  it('resolve a lasting oscillation', () => {
    const { t } = step(tf`1/(s^2 + 0.02s + 1)`);
    expect(t[1]).toBeLessThan((2 * Math.PI) / 15);
  });

  it('say what they cannot do', () => {
    expectError(() => step(tf`s`), 'no-solution', /improper/);
    expectError(() => impulse(tf`z`), 'no-solution', /future/);
    expectError(() => step(tf`1/(s - 1)`, 1000), 'no-solution', /overflows/);
    expectError(() => step(tf`1/z`, 1e9), 'limit');
    expectError(() => step(1, { points: 1e9 }), 'limit');
    expectError(() => step(1, [1, 0]), 'option', /rise/);
    expectError(() => step(1, [-1, 0]), 'option', /start/);
  });
});

describe('lsim', () => {
  it('takes no times and no inputs', () => {
    expect(lsim(tf`1/s`, [], []).y).toMatchObject({ rows: 0, cols: 1 });
    expectCurve(lsim({ A: -1, B: [], C: 1 }, [[], []], [0, 1], { x0: [1] }), (t) => Math.exp(-t));
  });

  it('is exact for a ramp or a held input at uneven times', () => {
    const t = [0, 0.1, 0.5, 0.6, 3];
    expectCurve(lsim(tf`1/(s + 1)`, t, t), (time) => time - 1 + Math.exp(-time));
    expect(Array.from(lsim(tf`1/s`, [1, 3, 7], [0, 1, 3], { method: 'zoh' }).y.data)).toEqual([0, 1, 7]);
  });

  it('follows the difference equation in discrete time', () => {
    const { t, y } = lsim(
      { A: 0.5, B: [[1, 2]], C: 1, D: [[0, 1]], ts: 2 },
      [
        [1, 0],
        [0, 1],
        [0, 0],
      ],
      undefined,
      { x0: [4] },
    );
    expect([t, Array.from(y.data)]).toEqual([
      [0, 2, 4],
      [4, 4, 3.5],
    ]);
  });

  it('starts a descriptor model from its own state', () => {
    // 2·ẋ₁ = −x₂ and 0 = x₁ − x₂ + u, so the given x₂ has no say.
    const G = dss({
      E: [
        [2, 0],
        [0, 0],
      ],
      A: [
        [0, -1],
        [1, -1],
      ],
      B: [[0], [1]],
      C: [[0, 1]],
    });
    expectCurve(lsim(G, [1, 1, 1], [0, 1, 2], { x0: [3, 99] }), (t) => 4 * Math.exp(-t / 2));
    const constrained = {
      E: [
        [0, 1],
        [0, 0],
      ],
      A: [
        [1, 0],
        [0, 1],
      ],
      B: [[1], [0]],
      C: [[1, 0]],
    };
    expectCurve(lsim(constrained, [0, 1], [0, 1], { x0: [0, 0] }), (t) => -t);
  });

  it('names what does not fit', () => {
    expectError(() => lsim(tf`1/s`, [1, 2], [0, 1, 2]), 'dimension', /one row for each time/);
    expectError(() => lsim(tf`1/s`, [1, 2]), 'option', /t must be/);
    expectError(() => lsim(tf`1/s`, [1, NaN], [0, 1]), 'not-finite');
    expectError(() => lsim(tf('1/z', { ts: 1 }), [1, 2], [0, 0.5]), 'sampling-time');
    expectError(() => lsim(tf`1/s`, [1], [0], { x0: [1, 2] }), 'dimension', /x0/);
    expectError(() => lsim(tf`s`, [1], [0], { x0: [1, 2] }), 'no-solution', /improper/);
  });
});
