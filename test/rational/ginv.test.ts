import { describe, expect, it } from 'vitest';
import { dss, ginv, gpole, Matrix, rss, tf } from '../../src/index.js';
import { leastSquares } from '../../src/lapack/index.js';
import { Random } from '../../src/matrix/index.js';
import { expectError } from '../support/ratios.js';
import { boundaryPoints, expectIdentity, expectSameSet, valueAt } from '../support/responses.js';
import { degreeOf, expectProduct, hidden, inUnits, structuredSystem, sum, systemStructure, units } from './support.js';

const TYPES = ['1-2', '1-2-3', '1-2-4', '1-2-3-4'];

function expectInverse(G, X, type = '1-2') {
  expectProduct([G, X, G], G);
  expectProduct([X, G, X], X);
  const expectHermitian = (first, second) =>
    expectIdentity(
      (at) => {
        const product = valueAt(first, at).mul(valueAt(second, at));
        return [product, product.transpose()];
      },
      { points: boundaryPoints(G.ts), tol: 1e-8 },
    );
  if (type.includes('3')) expectHermitian(G, X);
  if (type.includes('4')) expectHermitian(X, G);
}

describe('ginv', () => {
  it.each(TYPES)('takes empty and zero systems, type %s', (type) => {
    const G = rss({ order: 2, outputs: 2, inputs: 3, seed: 1 });
    for (const zero of [Matrix.zeros(0), Matrix.zeros(0, 2), Matrix.zeros(2, 0), Matrix.zeros(2, 3), G.sub(G)]) {
      for (const mindeg of [false, true]) {
        const { X, info } = ginv(zero, { type, mindeg });
        expect([X.order, X.outputs, X.inputs, X.D.maxAbs()]).toEqual([0, dss(zero).inputs, dss(zero).outputs, 0]);
        expect(info).toMatchObject({ nrank: 0, nfp: 0 });
      }
    }
  });

  it.each(TYPES)('obeys its conditions on systems of hidden structure, type %s', (type) => {
    for (let seed = 0; seed < 18; seed++) {
      const random = new Random(seed);
      const structure = systemStructure(random, seed < 17 ? seed : 60);
      const G = structuredSystem(random, structure, { ts: seed % 2, improper: seed % 3 === 0 });
      const nfp = (type.includes('4') ? 0 : sum(structure.kr)) + (type.includes('3') ? 0 : sum(structure.kl));
      const [plain, least] = [ginv(G, { type }), ginv(G, { type, mindeg: true })];
      for (const { X, info } of [plain, least]) {
        expect(info, `seed ${seed}`).toMatchObject({ nrank: structure.miev.length, nfp });
        expectInverse(G, X, type);
      }
      expect(least.X.order).toBeLessThanOrEqual(plain.X.order);
    }
  });

  it('gives the pseudoinverse of G at each frequency', () => {
    const G = structuredSystem(new Random(1), { kr: [1, 2], kl: [2], miev: [1, 2], finite: [0.4] });
    const { X } = ginv(G, { type: '1-2-3-4' });
    const pseudoinverse = (M) => leastSquares(M, Matrix.identity(M.rows), { lower: 1e-9, upper: 1e-9 });
    expectIdentity((at) => [valueAt(X, at), pseudoinverse(valueAt(G, at))], { points: boundaryPoints(0) });
    // The two zeros, and each Kronecker index with its mirror image.
    expect(degreeOf(X)).toBe(2 + 2 * 5);
  });

  it.each([0, 1])('has only the assigned poles and the zeros of G, for ts = %d', (ts) => {
    const G = structuredSystem(new Random(2), { kr: [1, 2], kl: [1], miev: [1, 1], finite: [0.9] }, { ts });
    const poles = [-0.1, -0.3, -0.5, -0.7];
    for (const H of [G, G.transpose()]) {
      const { X, info } = ginv(H, { poles });
      expectInverse(H, X);
      expect([info.nfp, X.order]).toEqual([4, 6]);
      expectSameSet(gpole(X).finite, [...poles, -0.3, 0.9], 1e-6);
    }
    const sdeg = ts === 0 ? -0.5 : 0.3;
    const outside = gpole(ginv(G, { sdeg }).X).finite.filter(
      ({ re, im }) => (ts === 0 ? re : Math.hypot(re, im)) > sdeg + 1e-3,
    );
    expectSameSet(outside, [0.9]);
  });

  it('has the least order on either side of a matrix of full rank', () => {
    const G = rss({ order: 9, outputs: 2, inputs: 4, seed: 3 });
    // The four null vectors of [G I] have the degrees 2, 2, 2 and 3.
    for (const H of [G, G.transpose()]) expect(ginv(H, { mindeg: true }).X.order).toBe(4);
    expect(ginv(tf`[1, 1/(s+1); 2, 2/(s+1)]`, { mindeg: true }).X.order).toBe(0);
    expect(ginv(G, { mindeg: true, sdeg: -1 }).info.warning).toMatch(/did not act on X/);
  });

  it('does not depend on units', () => {
    for (let seed = 0; seed < 20; seed++) {
      const random = new Random(50 + seed);
      const structure = systemStructure(random, 3 + seed);
      const G = structuredSystem(random, structure, { improper: seed % 2 === 0 });
      const [outputs, inputs, time] = [units(random, G.outputs), units(random, G.inputs), units(random, 1).get(0, 0)];
      const { X, info } = ginv(inUnits(G, outputs, inputs, time, random));
      expect(info.nfp, `seed ${seed}`).toBe(sum([...structure.kr, ...structure.kl]));
      expectInverse(G, inUnits(X, inputs, outputs, 1 / time));
    }
  });

  it.each(TYPES.slice(1))('is accurate in every channel when the units span twelve decades, type %s', (type) => {
    for (let seed = 0; seed < 30; seed++) {
      const [random, ts] = [new Random(seed), seed % 3 === 2 ? 1 : 0];
      const structure = systemStructure(random, random.integer(1, 20));
      const G = structuredSystem(random, structure, { improper: seed % 2 === 0, ts });
      const [outputs, inputs] = [units(random, G.outputs), units(random, G.inputs)];
      const H = inUnits(G, outputs, inputs, 1, random);
      const { X, info } = ginv(H, { type });
      expect(info.nrank, `seed ${seed}`).toBe(structure.miev.length);
      expectInverse(G, inUnits(X, inputs, outputs, 1));
      const [h, x] = [H, X].map((model) => valueAt(model, boundaryPoints(ts)[0]));
      const projectors = [...(type.includes('3') ? [h.mul(x)] : []), ...(type.includes('4') ? [x.mul(h)] : [])];
      for (const P of projectors)
        expect(P.sub(P.transpose()).norm(), `seed ${seed}`).toBeLessThan(1e-10 * h.norm() * x.norm());
    }
  });

  it('weighs the rows of a least-squares problem by their units', () => {
    const { X } = ginv(
      [
        [1e6, 1e6],
        [2e6, 2e6],
        [1e-6, 0],
        [0, 0],
      ],
      { type: '1-2-3-4' },
    );
    const exact = [
      [0, 0, 1e6, 0],
      [2e-7, 4e-7, -1e6, 0],
    ];
    const inColumnUnits = Matrix.diagonal([1e6, 1e6, 1e-6, 1]);
    expect(X.D.sub(Matrix.from(exact)).mul(inColumnUnits).maxAbs()).toBeLessThan(1e-14);
  });

  it('says so where the units keep it from lowering the order accurately', () => {
    const random = new Random(21);
    const G = structuredSystem(random, systemStructure(random, random.integer(1, 20)));
    const [outputs, inputs] = [units(random, G.outputs), units(random, G.inputs)];
    const { X, info } = ginv(inUnits(G, outputs, inputs, 1), { type: '1-2-3', mindeg: true });
    expectInverse(G, inUnits(X, inputs, outputs, 1));
    expect(info.warning).toMatch(/mindeg did not act/);
  });

  it.each(TYPES)('takes no rounding errors for data where G has a zero column or a pole at 0, type %s', (type) => {
    const models = [
      tf`[0, (z-1)/(z^2-5*z+5); 0, (z^2-5*z+7)/(z^2-5*z+5)]`,
      tf`[-2, 0, 2/s; 0, 0, -1/s; 0, 0, (2*s-1)/s]`,
    ];
    for (const G of models.map((model) => hidden(new Random(4), dss(model))))
      expectInverse(G, ginv(G, { type }).X, type);
  });

  it('refuses bad input', () => {
    expectError(() => ginv([[1]], { type: '1' }), 'option', /1-2-3-4/);
    expectError(() => ginv(tf`[1/z, 1]`, { sdeg: -1 }), 'option');
    for (const type of TYPES) expectError(() => ginv({ A: 0, E: 0, B: 1, C: 1 }, { type }), 'singular-pencil');
  });
});
