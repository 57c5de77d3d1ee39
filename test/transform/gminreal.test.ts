import { describe, expect, it } from 'vitest';
import { type DescriptorSystem, dss, gir, gminreal, hcat, Matrix, rdss, rss, tf, vcat } from '../../src/index.js';
import { lu, randomOrthogonal, rankOf, singularValues } from '../../src/lapack/index.js';
import { call, Random } from '../../src/matrix/index.js';
import { slGminr } from '../../src/slicot/index.js';
import { isClearlyInvertible } from '../../src/slicot/realization/regularity.js';
import { expectError } from '../support/ratios.js';
import { expectSameResponse } from '../support/responses.js';

const diagonal = (poles: number[], b: number[], c: number[]) =>
  dss({ A: Matrix.diagonal(poles), B: b.map((x) => [x]), C: [c] });

/** Five poles, two infinite ones and a non-dynamic mode, among hidden modes of every kind. */
const withHiddenModes = (seed: number) =>
  rdss({
    order: 5,
    outputs: 3,
    inputs: 3,
    seed,
    infinite: [3, 1],
    uncontrollable: 2,
    unobservable: 1,
    uncontrollableInfinite: [2],
    unobservableInfinite: [3],
  });

describe('gminreal', () => {
  it('takes systems with no states, inputs or outputs', () => {
    expect(gminreal(dss(Matrix.zeros(0))).sys.order).toBe(0);
    const G = rss({ order: 3, seed: 1 });
    expect(gminreal(G.select([0], [])).info).toMatchObject({ uncontrollable: 3, unobservable: 0 });
    expect(gminreal(G.select([], [0])).info).toMatchObject({ uncontrollable: 0, unobservable: 3 });
  });

  it('gives a minimal realization back as it is', () => {
    const G = rdss({ order: 6, outputs: 2, inputs: 2, infinite: [2], seed: 2 });
    expect(gminreal(G).sys).toBe(G);
  });

  it.each([{}, { fast: false }, { prescale: false }, { atol: 1e-9 }, { rtol: 1e-10 }])(
    'counts what it removes, with %o',
    (options) => {
      for (let seed = 0; seed < 10; seed++) {
        const G = withHiddenModes(seed);
        const { sys, info } = gminreal(G, options);
        expect({ order: sys.order, ...info }).toMatchObject({
          order: 8,
          uncontrollable: 4,
          unobservable: 4,
          nondynamic: 1,
        });
        expectSameResponse(sys, G);
      }
    },
  );

  it('keeps E = I and the sampling time', () => {
    const { sys } = gminreal(rss({ order: 4, uncontrollable: 2, unobservable: 2, ts: 0.5, seed: 3 }));
    expect([sys.order, sys.E.isIdentity(), sys.ts]).toEqual([4, true, 0.5]);
  });

  it('removes only non-dynamic modes with ndmonly', () => {
    const G = rdss({ order: 3, inputs: 2, outputs: 2, infinite: [1, 1], uncontrollable: 2, seed: 4 });
    const { sys, info } = gminreal(G, { ndmonly: true });
    expect({ order: sys.order, ...info }).toMatchObject({ order: 5, uncontrollable: 0, nondynamic: 2 });
    expectSameResponse(sys, G);
  });

  it('obeys a given tolerance exactly, and its margin tells where the answer turns', () => {
    const G = diagonal([-1, -2], [1, 1e-5], [1, 1]);
    const { kept } = gminreal(G).info.margin;
    const [below, above] = [0.99, 1.01].map((share) => gminreal(G, { atol: share * kept }));
    expect([below.sys.order, above.sys.order]).toEqual([2, 1]);
    expect(above.info.margin).toMatchObject({ dropped: kept, tol: 1.01 * kept });
    expect(gminreal(diagonal([-1, -2], [1, 1e-14], [1, 1]), { atol: 1e-16 }).sys.order).toBe(2);
  });

  it('tells a weak mode from rounding noise', () => {
    const orders = [1e-8, 1e-16].map((weak) => gminreal(diagonal([-1, -2], [1, weak], [1, 1])).sys.order);
    expect(orders).toEqual([2, 1]);
    expect(gminreal(diagonal([-1], [1e-20], [1])).sys.order).toBe(1);
  });

  it('keeps lightly coupled modes whose strengths fall without a gap', () => {
    const strengths = Array.from({ length: 17 }, (_, k) => 10 ** (-k / 2));
    expect(
      gminreal(
        diagonal(
          strengths.map((_, k) => -1 - k),
          strengths,
          strengths,
        ),
      ).sys.order,
    ).toBe(17);
  });

  it('keeps the slow poles of a stiff model', () => {
    const G = diagonal([-1, -2, -1e12], [1, 1, 1], [1, 1, 1]);
    expect(gminreal(G).sys.order).toBe(3);
  });

  it('merges repeated subsystems exactly, however ill conditioned their poles are', () => {
    const G = dss(tf`(s-1)^9 (s-2)^9 / ((s+1)^8 (s+1.1)^8 (s+1.2)^8)`);
    expect([G.sub(G), vcat(G, G), hcat(G, G), G.add(G)].map((H) => gminreal(H).sys.order)).toEqual([0, 24, 24, 24]);
    expectSameResponse(gminreal(hcat(G, G)).sys, hcat(G, G), { floor: 1e-3 });
  });

  it('merges copies in other units and with other signs, and copies in series', () => {
    const G = dss(tf`(s-1)^12 (s-2)^12 / ((s+1)^8 (s+1.1)^8 (s+1.2)^8)`);
    const units = Array.from({ length: G.order }, (_, k) => (-2) ** (k % 7));
    const [T, inverse] = [units, units.map((unit) => 1 / unit)].map((entries) => Matrix.diagonal(entries));
    const H = G.with({ A: T.mul(G.A).mul(inverse), B: T.mul(G.B), C: G.C.mul(inverse) });
    const chains = [G.sub(H), vcat(G, H), G.mul(G.inv()), G.inv().mul(G)];
    expect(chains.map((chain) => gminreal(chain).sys.order)).toEqual([0, 24, 0, 0]);
  });

  it('drops unconnected states without a rotation, and still knows noise beside them', () => {
    const G = diagonal([-1, -2, -3, -4], [1, 0, 1, 1], [1, 1, 0, 1]);
    expect(gminreal(G).sys.A).toEqual(Matrix.diagonal([-1, -4]));
    expect(gminreal(diagonal([-1, -2], [1, 0], [1e-17, 1])).sys.order).toBe(0);
    expect(gminreal(G.with({ E: Matrix.diagonal([1, 0, 0, 1]) })).sys.order).toBe(2);
  });

  it('takes no noise for data once the terms beside it have cancelled', () => {
    expect(gminreal(diagonal([-1, -1, -2], [1, 1, 3], [1, -1, 1e-17])).sys.order).toBe(0);
  });

  it('does not tell an integrator from a copy whose pole is noise', () => {
    const G = diagonal([-1e-16, 0, 1, 1], [1, 3, 0, 1], [1, 1, 1, 0]);
    const E = Matrix.diagonal([1, 1, 0, 0]);
    E.set(2, 3, 1);
    expect(gminreal(G.with({ E })).sys.order).toBe(3);
  });

  it('finds the hidden modes of a modal form, and tells how weak the others are', () => {
    const modal = (speeds: number[], lastCoupling = 1) => {
      const blocks = speeds.map((w) =>
        Matrix.from([
          [-0.01 * w, w],
          [-w, -0.01 * w],
        ]),
      );
      const n = 2 * speeds.length;
      const B = Matrix.build(n, 1, (i) => (i < n - 2 ? 1 + i / 7 : lastCoupling * (i - 3)));
      return dss({ A: Matrix.blockDiagonal(...blocks), B, C: Matrix.build(1, n, (_, j) => 2 + Math.sin(j)) });
    };
    const speeds = Array.from({ length: 20 }, (_, k) => 1 + k / 4);
    const orders = [modal(speeds), modal([...speeds, 2]), modal(speeds, 1e-17)].map((G) => gminreal(G).sys.order);
    expect(orders).toEqual([40, 40, 38]);
    const close = gminreal(modal([...speeds, 2.0001]));
    expect(close.sys.order).toBe(42);
    expect(close.info.margin.kept).toBeLessThan(1e-4);
  });

  it('leaves no noise in D where it cancels', () => {
    const G = rss({ order: 4, inputs: 2, outputs: 2, seed: 5 });
    const { sys } = gminreal(G.mul(G.inv()).sub(Matrix.identity(2)));
    expect(sys.order).toBe(0);
    expect(sys.D.maxAbs()).toBeLessThan(1e-13);
  });

  it('refuses a singular pencil and bad options', () => {
    const singular = dss({ A: Matrix.diagonal([1, 0]), E: Matrix.diagonal([1, 0]), B: [[1], [1]], C: [[1, 1]] });
    expectError(() => gminreal(singular), 'singular-pencil', /gminreal/);
    const ones = [
      [1, 1],
      [1, 1],
    ];
    expectError(() => gir(dss({ A: ones, E: ones, B: [[1], [1]], C: [[1, 1]] })), 'singular-pencil', /gir/);
    expectError(() => gminreal(1, { tol: 1e-7 }), 'option', /rtol/);
    expectError(() => gir(1, { job: 'minimal' }), 'option', /irreducible/);
  });
});

describe('large models', () => {
  /** Real poles and complex pairs. One input makes the staircases too long to find what a rotated copy hides. */
  const distinctPoles = (random: Random, pairs: number) => {
    const blocks = Array.from({ length: pairs }, (_, k) => new Matrix(2, 2, [-1, -k - 1, k + 1, -1]));
    const A = Matrix.blockDiagonal(...blocks, Matrix.diagonal(blocks.map((_, k) => -k - 2)));
    return dss({ A, B: random.matrix(A.rows, 1), C: random.matrix(1, A.rows) });
  };
  const rotated = (random: Random, G: DescriptorSystem, isSimilar: boolean) => {
    const Z = randomOrthogonal(random, G.order);
    const Q = isSimilar ? Z : randomOrthogonal(random, G.order);
    const turn = (M: Matrix) => Q.transposeMul(M).mul(Z);
    return G.with({ A: turn(G.A), E: isSimilar ? G.E : turn(G.E), B: Q.transposeMul(G.B), C: G.C.mul(Z) });
  };

  it.each([true, false])('lose the clusters that hide a state, and only those (E = I: %s)', (isStandard) => {
    const random = new Random(3);
    const [G, H] = [distinctPoles(random, 8), distinctPoles(random, 40)];
    // The poles of G are double in the sum.
    const sum = rotated(random, G.add(H.with({ B: H.B.scale(1e-2), C: H.C.scale(1e-2) })), isStandard);
    const { sys } = gminreal(sum);
    expect(sys.order).toBe(H.order);
    expectSameResponse(sys, sum, { tol: 1e-8 });
  });

  it('keep their response where small singular values of E are data', () => {
    for (let seed = 0; seed < 3; seed++) {
      const random = new Random(seed);
      const gains = Array.from({ length: 140 }, (_, k) => (k < 10 ? 0 : k < 20 ? 1e-8 : 1));
      const A = Matrix.diagonal(gains.map((gain, k) => (gain === 1e-8 ? -1e-6 : -1) * (1 + k / 7)));
      const model = dss({ A, E: Matrix.diagonal(gains), B: random.matrix(140, 2), C: random.matrix(2, 140) });
      const G = rotated(random, model, false);
      const { sys } = gminreal(G);
      expect(sys.order).toBe(130);
      expectSameResponse(sys, G, { tol: 1e-6 });
    }
  });
});

describe('gir', () => {
  it('leaves no noise in an E that vanishes', () => {
    const H = rss({ order: 19, inputs: 2, outputs: 2, seed: 78 }).with({ D: Matrix.zeros(2) });
    expect(gir(H.mul(H.inv())).sys.E).toEqual(Matrix.zeros(2));
  });

  it.each([
    ['irreducible', 4, 4],
    ['contr', 4, 0],
    ['obs', 0, 4],
  ])('with job %s removes %i uncontrollable and %i unobservable eigenvalues', (job, uncontrollable, unobservable) => {
    const G = withHiddenModes(1);
    const { sys, info } = gir(G, { job });
    expect(info).toMatchObject({ uncontrollable, unobservable, nondynamic: 0 });
    expect(sys.D).toEqual(G.D);
    expectSameResponse(sys, G);
  });

  it.each(['finite', 'infinite', 'finite_contr', 'infinite_contr', 'finite_obs', 'infinite_obs'])(
    'with job %s meets the rank conditions that it names, and no others',
    (job) => {
      // Eigenvalues at 0 and at infinity: one of each is uncontrollable, and one unobservable.
      const [A, E] = [Matrix.diagonal([0, 0, 1, 1, 2]), Matrix.diagonal([1, 1, 0, 0, 1])];
      const G = dss({ A, E, B: [[0], [1], [0], [1], [1]], C: [[1, 0, 1, 0, 1]] });
      const { sys } = gir(G, { job });
      const M = job.startsWith('finite') ? sys.A : sys.E;
      const hasFullRank = (X: Matrix) => rankOf(X, { lower: 1e-9, upper: 1e-9 }) === sys.order;
      expect(hasFullRank(Matrix.hcat(M, sys.B))).toBe(!job.endsWith('obs'));
      expect(hasFullRank(Matrix.vcat(M, sys.C))).toBe(!job.endsWith('contr'));
      expectSameResponse(sys, G);
    },
  );
});

describe('the proof that a matrix is invertible', () => {
  it('comes within a factor of 32 of the least singular value, and never passes it', () => {
    for (let seed = 0; seed < 5; seed++) {
      const M = new Random(seed).matrix(150);
      const least = singularValues(M)[149];
      const proofs = [least / 32, least].map((upper) => isClearlyInvertible(M, { lower: upper, upper }));
      expect(proofs).toEqual([true, false]);
    }
  });
});

describe('a sample of the response', () => {
  it.each([
    [0, 0],
    [1, 1],
    [1, 11],
    [4, 2],
    [5, 0],
    [11, 11],
  ])('solves a pencil with %i subdiagonals and %i superdiagonals', (below, above) => {
    const random = new Random(below + above);
    const [n, m, p, lambda] = [12, 2, 3, 0.7];
    const band = () => Matrix.build(n, n, (i, j) => (i - j <= below && j - i <= above ? random.normal() : 0));
    const [b, c] = [random.matrix(n, m), random.matrix(p, n)];
    const [I, banded] = [Matrix.identity(n), band()];
    for (const [a, e] of [
      [banded, I],
      [I, banded],
      [banded, band()],
    ]) {
      const args = { standard: e === I, n, m, p, a, e, b, c, lambda, g: { rows: p, cols: m }, sizes: 3 };
      const { g, sizes } = call('sample_response', args);
      const inverse = lu(e.scale(lambda).sub(a)).solve(I);
      expect(g.sub(c.mul(inverse).mul(b)).norm() / g.norm()).toBeLessThan(1e-10);
      expect(sizes[2] / c.mul(inverse).norm()).toBeCloseTo(1, 10);
    }
  });
});

describe('slGminr', () => {
  it('takes plain matrices, and checks them', () => {
    const { A, E, uncontrollable } = slGminr({ A: Matrix.diagonal([-1, -2]), B: [[1], [0]], C: [[1, 1]] });
    expect([A.toArray(), E.toArray(), uncontrollable]).toEqual([[[-1]], [[1]], 1]);
    expectError(() => slGminr({ A: [[1, 2]], B: 1, C: 1 }), 'dimension', /slGminr/);
    expectError(() => slGminr(null), 'dimension', /object/);
  });
});
