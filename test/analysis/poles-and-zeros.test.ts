import { describe, expect, test } from 'vitest';
import { dss, gnrank, gpole, gzero, isregular, Matrix, rss, tf } from '../../src/index.js';
import { randomOrthogonal } from '../../src/lapack/index.js';
import { Random } from '../../src/matrix/index.js';
import { slGzero } from '../../src/slicot/index.js';
import { eigenvaluesOf, hiddenPencil, hiddenSystem, randomStructure, spectralDistance } from '../support/pencils.js';
import { expectError } from '../support/ratios.js';

const withoutSignals = ({ A, E }, ts = 0) => dss({ A, E, B: Matrix.zeros(A.rows, 0), C: Matrix.zeros(0, A.rows), ts });
const real = (...values) => values.map((re) => ({ re, im: 0 }));

describe('models without states', () => {
  test('the empty system', () => {
    const G = Matrix.zeros(0);
    expect(gpole(G)).toMatchObject({ finite: [], infinite: 0, info: { regular: true, stable: true, nrank: 0 } });
    expect(gzero(G)).toMatchObject({ finite: [], infinite: 0, info: { kr: [], kl: [], minphase: true } });
    expect([gnrank(G), isregular(G)]).toEqual([0, true]);
  });

  test('constant matrices', () => {
    expect(
      gzero([
        [1, 2, 3],
        [2, 4, 6],
      ]).info,
    ).toMatchObject({ kr: [0, 0], kl: [0], nrank: 1, miev: [1], nisev: 1 });
    expect(gzero(Matrix.zeros(0, 2)).info).toMatchObject({ kr: [0, 0], kl: [], nrank: 0 });
    expect(gnrank(Matrix.zeros(3, 2))).toBe(0);
  });
});

describe('gpole', () => {
  test('counts the eigenvalues by kind', () => {
    const structure = { miev: [1, 1, 2, 4], finite: [-1, -0.5, 0, { re: 0, im: 1 }, 2] };
    const pencil = hiddenPencil(new Random(1), structure);
    const { finite, infinite, info } = gpole(withoutSignals(pencil));
    expect(spectralDistance(finite, eigenvaluesOf(structure))).toBeLessThan(1e-12);
    expect(infinite).toBe(4);
    expect(info).toMatchObject({
      nfev: 6,
      niev: 8,
      nisev: 2,
      nip: 4,
      nfsev: 2,
      nfsbev: 3,
      nfuev: 1,
      nhev: 0,
      nrank: 14,
    });
    expect(info).toMatchObject({ miev: [1, 1, 2, 4], mip: [1, 0, 1], regular: true, proper: false, stable: false });
    expect(gpole(withoutSignals(pencil, -1)).info).toMatchObject({ nfsev: 2, nfsbev: 3, nfuev: 1 });
    expect(gpole(withoutSignals(pencil), { offset: 0.6 }).info).toMatchObject({ nfsev: 1, nfsbev: 4, nfuev: 1 });
  });

  test('non-dynamic modes leave a model proper and stable', () => {
    const { infinite, info } = gpole(withoutSignals(hiddenPencil(new Random(2), { miev: [1, 1], finite: [-1] })));
    expect([infinite, info.proper, info.stable, info.mip]).toEqual([0, true, true, []]);
  });

  test('a singular pencil is reported, and has no normal rank of G', () => {
    const G = withoutSignals(hiddenPencil(new Random(3), { kr: [2], kl: [1], finite: [-1] }));
    const { finite, info } = gpole(G);
    expect(spectralDistance(finite, real(-1))).toBeLessThan(1e-12);
    expect(info).toMatchObject({ kr: [2], kl: [1], nhev: 3, nrank: 4, regular: false, proper: false, stable: false });
    expect(isregular(G)).toBe(false);
    expectError(() => gnrank(G), 'singular-pencil', /gnrank/);
  });

  test('a given tolerance decides between a fast pole and none', () => {
    const G = withoutSignals({ A: Matrix.diagonal([-1, -1]), E: Matrix.diagonal([1, 1e-5]) });
    expect(spectralDistance(gpole(G).finite, real(-1, -1e5))).toBeLessThan(1e-14);
    expect(gpole(G, { atol2: 1e-4 }).info).toMatchObject({ nfev: 1, nisev: 1, margin: { tol: 1e-4 } });
  });
});

describe('gzero and gnrank', () => {
  test('an improper matrix', () => {
    const G = tf`[s^2, s/(s+1); 0, 1/s]`;
    expect([gpole(G).infinite, gzero(G).infinite, gnrank(G)]).toEqual([2, 1, 2]);
    expect(spectralDistance(gzero(G).finite, real(-1, 0, 0))).toBeLessThan(1e-7);
  });

  test('counts the zeros by kind', () => {
    const zerosOf = (structure) => gzero(dss(hiddenSystem(new Random(4), structure))).info;
    const info = zerosOf({ miev: [1, 3, 3], finite: [-1, 0, 1, 2] });
    expect(info).toMatchObject({
      nfz: 4,
      niz: 4,
      niev: 7,
      nisev: 1,
      nfsz: 1,
      nfsbz: 1,
      nfuz: 2,
      miz: [0, 2],
      minphase: false,
    });
    expect(zerosOf({ miev: [1], finite: [-1] }).minphase).toBe(true);
    expect(zerosOf({ miev: [2], finite: [-1] }).minphase).toBe(false);
  });

  test.each([
    [12, 4, 2, 150],
    [20, 6, 10, 30],
    [100, 15, 3, 8],
  ])('hidden structures of order %i, with blocks up to %i and zeros up to %i', (order, longest, radius, count) => {
    for (let seed = 0; seed < count; seed++) {
      const random = new Random(seed);
      const structure = randomStructure(random, order, { longest, radius });
      const { kr, kl, miev } = structure;
      const G = dss(hiddenSystem(random, structure, { inPoles: seed % 2 === 0 ? 0 : miev.length >> 1 }));
      const { finite, info } = gzero(G, { fast: seed % 3 > 0 });
      expect(info, `seed ${seed}`).toMatchObject({ kr, kl, miev, nrank: order });
      expect(spectralDistance(finite, eigenvaluesOf(structure)), `seed ${seed}`).toBeLessThan(1e-7);
      expect(gnrank(G)).toBe(order - G.order);
    }
  });

  test('a product of a column and a row keeps rank 1, however far errors grow along its chains', () => {
    for (const [seed, order] of [10, 20, 20, 30, 40].entries()) {
      const { A, B, C, D } = rss({ order, outputs: 2, inputs: 1, seed }).mul(
        rss({ order, outputs: 1, inputs: 2, seed: seed + 100 }),
      );
      const Q = randomOrthogonal(new Random(seed), 2 * order);
      const G = dss({ A: Q.transposeMul(A).mul(Q), B: Q.transposeMul(B), C: C.mul(Q), D });
      const { info } = gzero(G);
      expect([gnrank(G), info.kr.length, info.kl.length]).toEqual([1, 1, 1]);
    }
  });

  test('a mode that a sparse model shows only faintly is not taken for a zero', () => {
    // [1; 1/s]/((s + 100)·s¹²) is within 1e-24 of a model in which −100 is unobservable, but its entries are exact.
    const A = Matrix.build(14, 14, (i, j) => (i === j + 1 ? 1 : i + j === 0 ? -100 : 0));
    const G = dss({ A, B: Matrix.identity(14, 1), C: Matrix.identity(14).rowRange(12) });
    expect(gzero(G)).toMatchObject({ finite: [], infinite: 13, info: { kl: [1] } });
    expect(gzero(G.select([1], []))).toMatchObject({ finite: [], info: { kl: [14] } });
  });

  test('entries near overflow and underflow', () => {
    for (const size of [1e-300, 1e300]) {
      const { finite } = gzero(dss({ A: -size, B: size, C: 1, D: 1 }));
      expect(finite[0].re / size).toBeCloseTo(-2, 14);
    }
    expectError(() => gpole(dss({ A: 1e300, E: 1e-300, B: 1, C: 1 })), 'limit', /too large/);
  });

  test('bad options are refused by name', () => {
    expectError(() => gzero(1, { tol: 1e-7 }), 'option', /rtol/);
    expectError(() => gpole(1, { offset: -1 }), 'option', /offset/);
  });
});

test('slGzero takes a rectangular pencil', () => {
  const structure = { kr: [1, 2], kl: [3], miev: [2], finite: [0.5] };
  const { finite, ...rest } = slGzero(hiddenPencil(new Random(5), structure));
  expect(rest).toEqual({ kr: [1, 2], kl: [3], miev: [2], nf: 1, nrank: 9 });
  expect(spectralDistance(finite, real(0.5))).toBeLessThan(1e-12);
  expectError(() => slGzero({}), 'option', /slGzero/);
});
