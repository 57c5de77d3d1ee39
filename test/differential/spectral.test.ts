import { describe, expect, it } from 'vitest';
import { onNative } from '../../bench/native/driver.js';
import { DescriptorError, dss, Matrix, rss } from '../../src/index.js';
import { randomOrthogonal, upperTriangle } from '../../src/lapack/index.js';
import { Random } from '../../src/matrix/index.js';
import { ab09ad, ab13ad, ab13bd, ab13dd, tb01kd, tb01ld, tb01wd, tb05ad } from '../../src/slicot/index.js';
import { gainAt } from '../support/sampled-norms.js';
import { expectOrthogonal, expectSmall } from '../support/ratios.js';
import { expectIdentity, expectSameResponse, expectSameSet, valueAt } from '../support/responses.js';

const CASES = 240;
type Model = Record<'a' | 'b' | 'c', Matrix> & { d?: Matrix; e?: Matrix };

const systemOf = ({ a, b, c, d, e }: Model, dico = 'C') =>
  dss({ A: a, E: e, B: b, C: c, D: d, ts: dico === 'C' ? 0 : 1 });
const listOf = (re: Float64Array, im: Float64Array) => Array.from(re, (value, k) => ({ re: value, im: im[k] }));

/** Empty, non-square and non-minimal models; a `scaled` one has states in units from 1e-3 to 1e3. */
function draw(seed: number, { stable = false, mayScale = true } = {}) {
  const random = new Random(seed);
  const dico = random.pick(['C', 'D'] as const);
  const [order, inputs, outputs] = [random.pick([0, 1, 2, 3, 5, 8, 13]), random.integer(1, 3), random.integer(1, 4)];
  const hidden = { uncontrollable: random.pick([0, 0, 2]), unobservable: random.pick([0, 0, 1]) };
  const G = rss({
    order,
    inputs: seed % 40 ? inputs : 0,
    outputs,
    ts: Number(dico === 'D'),
    stable,
    seed,
    ...(order && hidden),
  });
  const scaled = mayScale && seed % 4 === 0;
  const units = Array.from({ length: G.order }, () => (scaled ? 10 ** random.uniform(-3, 3) : 1));
  const [R, L] = [Matrix.diagonal(units), Matrix.diagonal(units.map((unit) => 1 / unit))];
  const equil = scaled ? 'S' : random.pick(['S', 'N'] as const);
  return { random, dico, equil, order, d: G.D, model: { a: L.mul(G.A).mul(R), b: L.mul(G.B), c: G.C.mul(R) } };
}

/** Both results, or `undefined` after checking that both fail with the same INFO. */
function both<T>(name: string, run: () => T) {
  const attempt = () => {
    try {
      return run();
    } catch (error) {
      if (error instanceof DescriptorError) return error;
      throw error;
    }
  };
  const [ours, native] = [attempt(), onNative(name, attempt).result];
  if (!(ours instanceof DescriptorError || native instanceof DescriptorError)) return { ours, native };
  expect((ours as DescriptorError).info, String(ours)).toBe((native as DescriptorError).info);
  return undefined;
}

/** Runs the seeds, of which most must give results to compare. */
function forSeeds(check: (seed: number) => boolean, least = 0.9) {
  let compared = 0;
  for (let seed = 0; seed < CASES; seed++) {
    try {
      compared += Number(check(seed));
    } catch (error) {
      throw new Error(`seed ${seed}: ${String(error)}`, { cause: error });
    }
  }
  expect(compared).toBeGreaterThan(least * CASES);
}

function expectSimilar(given: Model, { a, b, c, u }: Model & { u: Matrix }) {
  expect(a.sub(upperTriangle(a, -1)).norm()).toBe(0);
  expectSmall(given.a.mul(u).sub(u.mul(a)), given.a.norm() * u.norm());
  expectSmall(given.b.sub(u.mul(b)), u.norm() * b.norm());
  expectSmall(given.c.mul(u).sub(c), given.c.norm() * u.norm());
}

function expectSameValues(ours: Float64Array, native: Float64Array) {
  expect(ours.length).toBe(native.length);
  ours.forEach((value, k) => expect(Math.abs(value - native[k])).toBeLessThanOrEqual(1e-9 * native[0] + 1e-13));
}

describe('norms, Schur forms and model reduction beside native SLICOT', () => {
  it('TB01WD', () => {
    forSeeds((seed) => {
      const { model, equil } = draw(seed);
      const results = both('tb01wd', () => tb01wd(model));
      if (!results) return false;
      const { ours, native } = results;
      expectSimilar(model, ours);
      expectOrthogonal(ours.u);
      // Without balancing, the eigenvalues of a badly scaled matrix are ill-conditioned.
      expectSameSet(listOf(ours.wr, ours.wi), listOf(native.wr, native.wi), equil === 'S' ? 1e-4 : 1e-10);
      return true;
    });
  });

  it.each([
    ['TB01LD', tb01ld],
    ['TB01KD', tb01kd],
  ])('%s', (routine, run) => {
    forSeeds((seed) => {
      const { random, dico, model: general, equil } = draw(seed);
      const [stdom, joba] = [random.pick(['S', 'U'] as const), random.pick(['G', 'S'] as const)];
      const { a, b, c } = joba === 'S' ? tb01wd(general) : general;
      const alpha = random.uniform(dico === 'C' ? -1 : 0, 1.2);
      const results = both(routine.toLowerCase(), () => run({ a, b, c, dico, stdom, joba, alpha }));
      if (!results) return false;
      const { ours, native } = results;
      expect(ours.ndim).toBe(native.ndim);
      expectSimilar({ a, b, c }, ours);
      if (run === tb01ld) expectOrthogonal(ours.u);
      else expect(ours.a.block(0, ours.ndim, ours.ndim, a.rows).norm()).toBe(0);
      const [mine, theirs] = [ours, native].map(({ wr, wi }) => listOf(wr, wi).slice(0, ours.ndim));
      expectSameSet(mine, theirs, equil === 'S' ? 1e-4 : 1e-10);
      return true;
    });
  });

  it('TB05AD', () => {
    forSeeds((seed) => {
      const { random, model: general, equil } = draw(seed);
      const inita = random.pick(['G', 'G', 'H'] as const);
      const baleig = random.pick(
        equil === 'S' && inita === 'G' ? (['B', 'E', 'A'] as const) : (['N', 'C', 'A'] as const),
      );
      const freq = { re: random.pick([0, random.normal()]), im: random.normal() };
      const { a, b, c } = inita === 'H' ? tb05ad({ ...general, freq, baleig: 'B' }) : general;
      const results = both('tb05ad', () => tb05ad({ a, b, c, freq, inita, baleig }));
      if (!results) return false;
      const { ours, native } = results;
      for (const part of ['re', 'im'] as const) {
        expect(ours.g[part].sub(native.g[part]).norm()).toBeLessThanOrEqual(
          1e-10 * (native.g.re.norm() + native.g.im.norm()),
        );
      }
      const [H, { re, im }] = [Matrix.identity(a.rows).scale(freq.re).sub(ours.a), ours.hinvb];
      const size = (H.norm() + Math.abs(freq.im)) * (re.norm() + im.norm());
      expectSmall(H.mul(re).add(im, -freq.im).sub(ours.b), size);
      expectSmall(H.mul(im).add(re, freq.im), size);
      if (ours.rcond && native.rcond && a.rows > 0)
        expect(Math.abs(Math.log10(ours.rcond / native.rcond))).toBeLessThan(1);
      if (ours.evre && ours.evim && native.evre && native.evim) {
        expectSameSet(listOf(ours.evre, ours.evim), listOf(native.evre, native.evim));
      }
      return true;
    });
    expect(both('tb05ad', () => tb05ad({ a: 1, b: 1, c: 1, freq: 1 }))).toBeUndefined();
  });

  it('AB13AD', () => {
    forSeeds((seed) => {
      const { random, dico, equil, model } = draw(seed, { stable: seed % 3 === 0 });
      const alpha = Number(dico === 'D') - random.pick([0, random.uniform()]);
      const results = both('ab13ad', () => ab13ad({ ...model, dico, equil, alpha }));
      if (!results) return false;
      const { ours, native } = results;
      expectSameValues(ours.hsv, native.hsv);
      expect(ours.value).toBe(ours.hsv[0] ?? 0);
      expectSameResponse(systemOf(ours), systemOf(model));
      return true;
    });
  });

  it('AB13BD', () => {
    forSeeds((seed) => {
      const { random, dico, model, d } = draw(seed, { stable: seed % 2 === 0, mayScale: false });
      const feedthrough = dico === 'D' || seed % 17 === 0 ? d : undefined;
      const [jobn, tol] = [random.pick(['H', 'L', 'L'] as const), seed % 2 ? 1e-9 : 0];
      const results = both('ab13bd', () => ab13bd({ ...model, d: feedthrough, dico, jobn, tol }));
      if (!results) return false;
      const { ours, native } = results;
      expect(ours.nq).toBe(native.nq);
      // The native routine gives 0 for a model without states, and so forgets D.
      const expected = model.a.rows === 0 ? (feedthrough?.norm() ?? 0) : native.value;
      expect(Math.abs(ours.value - expected)).toBeLessThanOrEqual(1e-9 * expected);
      // Q is unique up to a constant orthogonal factor on its right.
      const squared = (Q: Model, at: { re: number; im: number }) =>
        valueAt(systemOf(Q), at).mulTranspose(valueAt(systemOf(Q), at));
      if (ours.nq > 0) expectIdentity((at) => [squared(ours, at), squared(native, at)], { tol: 1e-7 });
      return true;
    }, 0.7);
    for (const a of [
      0,
      [
        [0, 1],
        [-1, 0],
      ],
    ].map((value) => Matrix.from(value))) {
      const ones = Matrix.build(a.rows, 1, () => 1);
      expect(both('ab13bd', () => ab13bd({ jobn: 'L', a, b: ones, c: ones.transpose() }))).toBeUndefined();
    }
  });

  it('AB13DD', () => {
    forSeeds((seed) => {
      const { random, dico, equil, model, d } = draw(seed, { stable: seed % 3 > 0 });
      const n = model.a.rows;
      const e = seed % 5 < 2 ? randomOrthogonal(random, n).add(Matrix.identity(n), 2) : undefined;
      const given = {
        a: e?.mul(model.a) ?? model.a,
        e,
        b: e?.mul(model.b) ?? model.b,
        c: model.c,
        d: seed % 7 < 4 ? d : undefined,
      };
      const fpeak = random.pick([
        [0, 1],
        [1, 0],
        [random.uniform(0, 3), 1],
      ]);
      const results = both('ab13dd', () => ab13dd({ ...given, dico, equil, fpeak, tol: 1e-11 }));
      if (!results) return false;
      const { ours, native } = results;
      expect(ours.gpeak[1]).toBe(native.gpeak[1]);
      expect(ours.gpeak[0]).toBeGreaterThanOrEqual(native.gpeak[0] * (1 - 1e-9));
      const attained = gainAt(systemOf(given, dico), ours.fpeak[1] ? ours.fpeak[0] : 1e12);
      expect(Math.abs(attained - ours.gpeak[0])).toBeLessThanOrEqual(1e-9 * attained);
      // Our gain is attained, so where the native one is lower, it has missed the peak.
      return ours.gpeak[0] <= native.gpeak[0] * (1 + 1e-9);
    });
    const oscillator = {
      a: [
        [0, 2],
        [-2, 0],
      ],
      b: [[0], [1]],
      c: [[1, 0]],
    };
    const results = both('ab13dd', () => ab13dd(oscillator));
    expect(results?.ours).toEqual({ gpeak: results?.native.gpeak, fpeak: [expect.closeTo(2, 12), 1] });
    expect(
      both('ab13dd', () =>
        ab13dd({
          ...oscillator,
          e: [
            [1, 0],
            [0, 0],
          ],
        }),
      ),
    ).toBeUndefined();
  });

  it('AB09AD', () => {
    forSeeds((seed) => {
      const { random, dico, equil, order, model } = draw(seed, { stable: seed % 20 > 0 });
      const job = random.pick(['B', 'N'] as const);
      const selection =
        seed % 3 ? { nr: random.integer(0, Math.min(order, 5)) } : { tol: random.pick([1e-1, 1e-3, 1e-6]) };
      const results = both('ab09ad', () => ab09ad({ ...model, dico, job, equil, ...selection }));
      if (!results) return false;
      const { ours, native } = results;
      expect([ours.nr, ours.iwarn]).toEqual([native.nr, native.iwarn]);
      if (selection.nr !== 0) expectSameValues(ours.hsv, native.hsv);
      expectSameResponse(systemOf(ours), systemOf(native), { tol: 1e-7 });
      return true;
    });
    const twice = {
      a: [
        [-1, 0],
        [0, -1],
      ],
      b: [[1], [0]],
      c: [[1, 1]],
      nr: 2,
    };
    expect(both('ab09ad', () => ab09ad(twice))).toMatchObject({
      ours: { nr: 1, iwarn: 1 },
      native: { nr: 1, iwarn: 1 },
    });
  });
});
