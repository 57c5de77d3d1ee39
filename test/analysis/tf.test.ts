import { describe, expect, it } from 'vitest';
import { dss, evalfr, feedback, isequal, Matrix, rdss, rss, tf, zpk, zpkdata } from '../../src/index.js';
import { randomOrthogonal } from '../../src/lapack/index.js';
import { Random } from '../../src/matrix/index.js';
import { SAMPLE } from '../io/support.js';
import { expectError } from '../support/ratios.js';
import { expectSameResponse, expectSameSet } from '../support/responses.js';

function hidden(value, seed = 1) {
  const [G, random] = [dss(value), new Random(seed)];
  const [Q, Z] = [randomOrthogonal(random, G.order), randomOrthogonal(random, G.order)];
  return G.with({ A: Q.mul(G.A).mul(Z), E: Q.mul(G.E).mul(Z), B: Q.mul(G.B), C: G.C.mul(Z) });
}

const randomModel = (seed: number) =>
  rdss({
    order: 1 + (seed % 7),
    outputs: 1 + (seed % 3),
    inputs: 1 + (seed % 2),
    ts: seed % 5 ? 0 : 0.1,
    stable: false,
    uncontrollable: seed % 2,
    infinite: [[], [1], [2], [3]][(seed >> 1) % 4],
    seed,
  });

describe('tf of a system', () => {
  it('takes systems with no states, inputs or outputs', () => {
    expect(tf(dss(Matrix.zeros(0, 2)))).toMatchObject({ outputs: 0, inputs: 2 });
    expect(tf(rss({ order: 2, inputs: 0, seed: 1 }))).toMatchObject({ outputs: 1, inputs: 0 });
    expect(tf([[1e-20, 2]]).num).toEqual([[[1e-20], [2]]]);
  });

  it.each([
    '[s^2, s/(s+1); 0, 1/s]',
    '[1/(s+1), 0; 0, 3]',
    '-2s^2(s - 1)/((s + 2)^3(s^2 + 4))',
    '1/s^3',
    '[1/z^2, (z + 1)/(z - 0.5)]',
    '(s^2 + 2s + 5)^2/(s + 1)',
    '1e-9*s/((s + 0.001)(s + 0.003))',
    '(s + 2000)/(s + 1000)^2',
  ])('finds %s again in other coordinates', (text) => {
    for (let seed = 0; seed < 10; seed++) expect(String(tf(hidden(tf(text), seed)))).toBe(String(tf(text)));
  });

  it('has the response of the system, and realizes to its least order', () => {
    for (let seed = 0; seed < 60; seed++) {
      const G = randomModel(seed);
      const back = dss(tf(G));
      expectSameResponse(back, G);
      expect([back.ts, back.order]).toEqual([G.ts, 1 + (seed % 7) + [0, 0, 2, 3][(seed >> 1) % 4]]);
    }
  });

  it('keeps poles that a characteristic polynomial would lose', () => {
    const roots = Array.from({ length: 25 }, (_, k) => -k - 1);
    const { zeros, poles, gain } = zpkdata(zpk([-0.5], roots, 7));
    expectSameSet(poles[0][0], roots, 1e-12);
    expectSameSet(zeros[0][0], [-0.5], 1e-9);
    expect(gain.get(0, 0)).toBeCloseTo(7, 8);
  });

  it('loses nothing to an algebraic equation with a small pivot', () => {
    const G = SAMPLE.with({ ts: 0 });
    const { zeros, poles, gain } = zpkdata(G);
    const product = (roots) => roots.reduce((size, { re, im }) => size * Math.hypot(re - 0.3, im - 0.7), 1);
    const { re, im } = evalfr(G, [0.3, 0.7]);
    for (const j of [0, 1]) {
      const size = (Math.abs(gain.get(0, j)) * product(zeros[0][j])) / product(poles[0][j]);
      expect(size / Math.hypot(re.get(0, j), im.get(0, j))).toBeCloseTo(1, 8);
    }
    // The pole near −1e7 gives the realization D = −1.4e8, whose rounding limits the response.
    expect(evalfr(tf(G), [0.3, 0.7]).re.sub(re).maxAbs()).toBeLessThan(1e-7);
  });

  it('finds the roots and the gain of a cascade that spans six decades', () => {
    for (let seed = 0; seed < 150; seed++) {
      const [random, ts] = [new Random(seed), seed % 2];
      const root = () => random.pick([-1, 1]) * 10 ** random.uniform(-3, 3);
      const [p, z] = [1, 0].map((least) => Array.from({ length: random.integer(least, 5) }, root));
      const k = root();
      const sections = Array.from({ length: Math.max(z.length, p.length) }, (_, i) =>
        dss(zpk(z.slice(i, i + 1), p.slice(i, i + 1), 1, { ts })),
      );
      const { zeros, poles, gain } = zpkdata(sections.reduce((G, section) => G.mul(section)).mul(k));
      expect([zeros[0][0].length, poles[0][0].length], `seed ${seed}`).toEqual([z.length, p.length]);
      expect(Math.abs(gain.get(0, 0) / k - 1), `seed ${seed}`).toBeLessThan(1e-7);
    }
  });

  it.each([46, 84])('finds the gain of an improper function over eight decades, seed %d', (seed) => {
    const random = new Random(seed);
    const root = () => random.pick([-1, 1]) * 10 ** random.uniform(-4, 4);
    const [p, z] = [1, 0].map((least) => Array.from({ length: random.integer(least, 5) }, root));
    const k = root();
    expect(zpkdata(dss(zpk(z, p, k))).gain.get(0, 0) / k).toBeCloseTo(1, 7);
  });

  it('keeps close roots apart', () => {
    expectSameSet(zpkdata(zpk([], [-1, -1.00001, -1e-5, -2e-5], 1)).poles[0][0], [-1, -1.00001, -1e-5, -2e-5], 1e-12);
  });

  it('gives data that zpk takes back', () => {
    const G = feedback(tf`[2(s + 3)/s^2, 1; 0, 1/(s - 1)]`);
    const { zeros, poles, gain, ts } = zpkdata(G);
    expectSameResponse(dss(zpk(zeros, poles, gain, { ts })), G);
  });

  it('says what is wrong', () => {
    expectError(() => tf({ A: 0, E: 0, B: 1, C: 1 }), 'singular-pencil');
    expectError(() => tf([1, 2]), 'dimension', /den is missing/);
    expectError(() => tf(null), 'dimension');
  });
});

describe('isequal', () => {
  it('takes empty systems and constants', () => {
    expect([isequal([], []), isequal(0.1 + 0.2, 0.3), isequal(1e-20, 2e-20), isequal(0, 1e-20)]).toEqual([
      true,
      true,
      false,
      false,
    ]);
  });

  it('compares transfer function matrices, not realizations', () => {
    for (let seed = 0; seed < 60; seed++) {
      const [G, H] = [randomModel(seed).mul(10 ** ((seed % 9) - 4)), randomModel(seed + 30)];
      expect(isequal(G, hidden(G, seed)), `seed ${seed}`).toBe(true);
      expect(isequal(G, G.transpose().conjugate().conjugate().transpose()), `seed ${seed}`).toBe(true);
      expect(isequal(G, G.mul(1.0001)), `seed ${seed}`).toBe(false);
      expect(isequal(G, H), `seed ${seed}`).toBe(false);
    }
    expect(isequal(tf`(s^2 - 1)/(s - 1)`, dss(tf`1/(s + 1)`).inv())).toBe(true);
  });

  it('holds for long chains of states, along which rounding errors grow', () => {
    for (let seed = 0; seed < 6; seed++) {
      const G = rss({ order: 30, seed });
      expect([isequal(G, hidden(G, seed)), isequal(G, G.mul(1.0001))]).toEqual([true, false]);
    }
  });

  it('tells sizes and time domains apart', () => {
    expect([isequal(1, [[1, 1]]), isequal(tf`1/s`, tf`1/z`), isequal(tf`1/z`, tf('1/z', { ts: 2 }))]).toEqual([
      false,
      false,
      true,
    ]);
  });

  it('obeys a tolerance', () => {
    expect(isequal(tf`1/(s + 1)`, tf`1/(s + 1.00001)`)).toBe(false);
    expect(isequal(tf`1/(s + 1)`, tf`1/(s + 1.00001)`, { rtol: 1e-4 })).toBe(true);
  });
});
