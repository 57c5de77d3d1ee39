import { describe, expect, test } from 'vitest';
import { refineRiccati } from '../../src/equations/riccati-newton.js';
import { projectRiccati } from '../../src/equations/riccati-projection.js';
import { care, dare, Matrix } from '../../src/index.js';
import { randomOrthogonal } from '../../src/lapack/index.js';
import { eigenvalues } from '../../src/lapack/schur.js';
import { Random } from '../../src/matrix/index.js';
import { riccatiSubspace } from '../../src/slicot/equations/riccati-subspace.js';
import { gram, relativeError, symmetric, units } from '../support/equations.js';
import { expectError } from '../support/ratios.js';
import { expectSameSet } from '../support/responses.js';

const I = (n: number) => Matrix.identity(n);
const FORMS = [0, 1, 2, 3].map((k) => ({ discrete: k % 2 > 0, general: k > 1 }));

/** An equation with a cross term and an indefinite Q, built without rounding around its solution and gain. */
function withKnownSolution(random: Random, n: number, m: number, discrete: boolean, general: boolean) {
  const integers = (rows: number, cols: number) => Matrix.build(rows, cols, () => random.integer(-2, 2));
  const E = general
    ? integers(n, n)
        .scale(1 / 16)
        .add(I(n), 2)
    : I(n);
  const loop = E.mul(
    discrete
      ? integers(n, n).scale(1 / 16)
      : integers(n, n)
          .scale(1 / 4)
          .add(I(n), -4),
  );
  const [B, F, X] = [integers(n, m), integers(m, n), symmetric(integers(n, n))];
  const A = loop.add(B.mul(F));
  const weight = gram(integers(m, m)).add(I(m));
  const R = discrete ? weight.sub(B.transposeMul(X).mul(B)) : weight;
  const S = F.transposeMul(weight).sub((discrete ? A : E).transposeMul(X).mul(B));
  const term = (left: Matrix, right: Matrix) => left.transposeMul(X).mul(right);
  const Q = F.transposeMul(weight)
    .mul(F)
    .sub(discrete ? term(A, A).sub(term(E, E)) : symmetric(term(A, E)));
  return { A, E, B, Q, R, S, X, F, poles: eigenvalues(loop, E) };
}

describe('care and dare', () => {
  test('no states, and no inputs', () => {
    expect(care([], [], [], I(2))).toEqual({ X: Matrix.zeros(0), F: Matrix.zeros(2, 0), poles: [] });
    expect(care(-1, [[]], 4, []).X.toArray()).toEqual([[2]]);
    expect(dare(0.5, [[]], 3, []).X.toArray()).toEqual([[4]]);
  });

  test.each(FORMS)('known solutions to the last bits, in any units, %o', ({ discrete, general }) => {
    const random = new Random(1);
    for (const n of [1, 2, 3, 4, 5, 8, 13, 30]) {
      for (const bits of [0, 20, 60]) {
        const m = random.integer(1, 3);
        const { A, E, B, Q, R, S, X, F, poles } = withKnownSolution(random, n, m, discrete, general);
        const [[D, inverseD], [U]] = [units(random, n, bits), units(random, m, bits)];
        const L = general ? units(random, n, bits)[0] : inverseD;
        const options = { E: L.mul(E).mul(D), S: D.mul(S).mul(U) };
        const data = [L.mul(A).mul(D), L.mul(B).mul(U), D.mul(Q).mul(D), U.mul(R).mul(U)] as const;
        const result = (discrete ? dare : care)(...data, options);
        expect(relativeError(L.mul(result.X).mul(L), X), `order ${n}, ${bits} bits`).toBeLessThan(1e-13);
        expect(relativeError(U.mul(result.F).mul(inverseD), F)).toBeLessThan(1e-12);
        expectSameSet(result.poles, poles, 1e-4);
      }
    }
  });

  test.each(FORMS)(
    'a large equation with a Q of low rank agrees with the whole pencil, %o',
    ({ discrete, general }) => {
      const [n, random] = [100, new Random(2)];
      const E = general ? random.matrix(n).scale(0.02).add(I(n)) : I(n);
      const damped = random
        .matrix(n)
        .scale(discrete ? 0.03 : 0.08)
        .add(I(n), discrete ? 0 : -1.5);
      // With two unstable modes, of which Q sees only one.
      const modes = Matrix.blockDiagonal(damped.block(2, n, 2, n), Matrix.diagonal([1.2, 2]));
      const U = randomOrthogonal(random, n);
      const [A, B] = [E.mul(U).mul(modes).mulTranspose(U), random.matrix(n, 2)];
      const [C, D] = [Matrix.hcat(random.matrix(2, n - 1), Matrix.zeros(2, 1)).mulTranspose(U), random.matrix(2)];
      const [Q, R, S] = [C.transposeMul(C), D.transposeMul(D).add(I(2), 100), C.transposeMul(D)];
      const data = { discrete, A, E, B, Q, R, S };
      expect(projectRiccati(data)?.V.cols).toBeLessThan(70);

      const { X, F, poles } = (discrete ? dare : care)(A, B, Q, R, { E, S });
      const whole = refineRiccati(data, riccatiSubspace(data));
      expect(relativeError(X, whole.X)).toBeLessThan(1e-14);
      expect(relativeError(F, whole.F)).toBeLessThan(1e-14);
      expectSameSet(poles, whole.poles, 1e-10);
    },
  );

  test('a large equation with a Q of low rank is refused for the same causes', () => {
    const [n, random] = [70, new Random(3)];
    const [stable, C] = [
      random
        .matrix(n - 1)
        .scale(0.05)
        .sub(I(n - 1)),
      random.matrix(1, n - 1),
    ];
    const Q = Matrix.blockDiagonal(C.transposeMul(C), Matrix.zeros(1));
    const solve = (pole: number, input: number) =>
      care(Matrix.blockDiagonal(stable, I(1).scale(pole)), Matrix.vcat(C.transpose(), I(1).scale(input)), Q, 1);
    expectError(() => solve(1, 0), 'no-solution', /unstable mode must be controllable/);
    expectError(() => solve(0, 1), 'no-solution', /imaginary axis/);
  });

  test.each([1e-3, 1e-8, 1e-15, 1e-40])('a barely controllable unstable mode, b = %d', (b) => {
    const root = Math.sqrt(1 + b * b);
    const x12 = 1 / (2 + root);
    const { X } = care(
      [
        [1, 0],
        [0, -2],
      ],
      [[b], [0]],
      [
        [1, 1],
        [1, 1],
      ],
      1,
    );
    [(1 + root) / b / b, x12, x12, (1 - (b * x12) ** 2) / 4].forEach((exact, k) => {
      expect(X.data[k] / exact).toBeCloseTo(1, 13);
    });
  });

  test.each([1e-30, 1e-12, 1, 1e12, 1e30])('the double integrator with the weight %d', (q) => {
    const { F } = care(
      [
        [0, 1],
        [0, 0],
      ],
      [[0], [1]],
      [
        [q, 0],
        [0, 0],
      ],
      1,
    );
    expect(F.data[0] / Math.sqrt(q)).toBeCloseTo(1, 14);
    expect(F.data[1] / Math.sqrt(2 * Math.sqrt(q))).toBeCloseTo(1, 14);
  });

  test('negligible or no weights only mirror the unstable poles', () => {
    const U = randomOrthogonal(new Random(2), 3);
    const A = U.mul(Matrix.diagonal([2, -0.5, 3])).mulTranspose(U);
    for (const q of [0, 1e-40]) {
      expectSameSet(care(A, [[1], [2], [3]], I(3).scale(q), 1).poles, [-2, -0.5, -3]);
      expectSameSet(dare(A, [[1], [2], [3]], I(3).scale(q), 1).poles, [1 / 2, -0.5, 1 / 3]);
    }
    expect(care(-1, 1, 0, 1).X.maxAbs()).toBe(0);
  });

  test('dare takes a nilpotent A and a singular R', () => {
    const shift = Matrix.build(6, 6, (i, j) => Number(j === i + 1));
    for (const r of [0, 1]) {
      const { X, F } = dare(shift, I(6).columnRange(5), I(6), r);
      expect(relativeError(X, Matrix.diagonal([1, 2, 3, 4, 5, 6]))).toBeLessThan(1e-15);
      expect(F.maxAbs()).toBeLessThan(1e-15);
    }
    const { X, poles } = dare(
      [
        [2, -1],
        [1, 0],
      ],
      [[1], [0]],
      [
        [0, 0],
        [0, 1],
      ],
      0,
    );
    expect(relativeError(X, I(2))).toBeLessThan(1e-15);
    expectSameSet(poles, [0, 0], 1e-7);
  });

  test.each([false, true])(
    'a mode on the boundary without weight or input is refused in any basis (discrete: %s)',
    (discrete) => {
      const random = new Random(3);
      const solver = discrete ? dare : care;
      const modes = [
        [[0]],
        [
          [0, 1],
          [0, 0],
        ],
        [
          [0, 1, 0],
          [0, 0, 1],
          [0, 0, 0],
        ],
      ].map((rows) => Matrix.from(rows).add(I(rows.length), +discrete));
      modes.push(
        Matrix.from([
          [0, 1],
          [-1, 0],
        ]),
      );
      for (let trial = 0; trial < 120; trial++) {
        const mode = modes[trial % 4];
        const [k, rest] = [mode.rows, random.integer(0, 4)];
        const U = trial < 8 ? I(k + rest) : randomOrthogonal(random, k + rest);
        const A = U.mul(Matrix.blockDiagonal(mode, random.matrix(rest))).mulTranspose(U);
        const blind = U.columnRange(k).mul(random.matrix(rest, 2));
        const full = random.matrix(k + rest, 2);
        expectError(() => solver(A, full, blind.mulTranspose(blind), I(2)), 'no-solution', /no stabilizing solution/);
        expectError(() => solver(A, blind, I(k + rest), I(2)), 'no-solution', /no stabilizing solution/);
      }
    },
  );

  test('slow poles that the data fix are no reason to refuse', () => {
    expectSameSet(
      care(
        [
          [-1e-9, 1],
          [0, -1e-9],
        ],
        [[0], [1]],
        Matrix.zeros(2),
        1,
      ).poles,
      [-1e-9, -1e-9],
      1e-20,
    );
  });

  test('other refusals name their cause', () => {
    expectError(() => care(1, 0, 1, 1), 'no-solution', /unstable mode must be controllable/);
    expectError(() => care(-1, 1, 2, -1), 'no-solution', /imaginary axis/);
    expectError(() => care(1, 1, 1, 0), 'no-solution', /R is singular/);
    expectError(() => care(1, 1, 1, 1, { E: 0 }), 'no-solution', /E is singular/);
    expectError(() => dare(0.5, [[1, 1]], 1, Matrix.zeros(2)), 'no-solution', /BᵀXB is singular/);
    expectError(() => care(I(2), 1, I(2), 1), 'dimension', /care: B/);
    expectError(() => dare(1, 1, NaN, 1), 'not-finite', /dare: Q/);
  });
});
