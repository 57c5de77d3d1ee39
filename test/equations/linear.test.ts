import { describe, expect, test } from 'vitest';
import { dlyap, lyap, Matrix, sylvester } from '../../src/index.js';
import { randomOrthogonal, upperTriangle } from '../../src/lapack/index.js';
import { schur } from '../../src/lapack/schur.js';
import { Random } from '../../src/matrix/index.js';
import { slGlme } from '../../src/slicot/index.js';
import { expectLyapunov, gram, relativeError, stablePencil, symmetric, units } from '../support/equations.js';
import { expectError, expectSmall } from '../support/ratios.js';

const ORDERS = [0, 1, 2, 3, 6, 17, 41];
const FORMS = [0, 1, 2, 3, 4, 5, 6, 7].map((k) => ({ discrete: k % 2 > 0, general: k % 4 > 1, trans: k > 3 }));
const integers = (random: Random, rows: number, cols = rows) => Matrix.build(rows, cols, () => random.integer(-9, 9));

describe('slGlme', () => {
  test.each(FORMS)('Lyapunov equations and their factors, %o', ({ discrete, general, trans }) => {
    const random = new Random(1);
    for (const n of ORDERS) {
      for (const isReduced of [false, true]) {
        const full = stablePencil(random, n, discrete, general);
        const pencil = isReduced ? schur(full.A, full.E) : full;
        const form = { a: pencil.A, e: pencil.E, discrete, trans, schur: isReduced };
        const c = symmetric(random.matrix(n));
        expectLyapunov(pencil, slGlme({ task: 'lyapunov', ...form, c }).x, c.neg(), discrete, trans);
        for (const m of [0, 1, 3, n + 2]) {
          const B = random.matrix(m, n);
          const U = slGlme({ task: 'factor', ...form, c: trans ? B.transpose() : B }).x;
          expect(U.sub(upperTriangle(U)).maxAbs()).toBe(0);
          expectLyapunov(pencil, gram(trans ? U.transpose() : U), gram(B).neg(), discrete, trans);
        }
      }
    }
  });

  test.each([false, true])(
    'the factor for a pair that is nearly real and nearly uncontrollable (discrete: %s)',
    (discrete) => {
      const pole = discrete ? 0.5 : -1;
      const A = Matrix.from([
        [pole, 1, 2],
        [0, pole, 1],
        [0, -1e-20, pole],
      ]);
      for (const B of [
        [[1], [1], [0]],
        [[1], [0], [0]],
        [[1], [1e-170], [0]],
      ].map((rows) => Matrix.from(rows))) {
        const U = slGlme({ task: 'factor', a: A, c: B, discrete, trans: true, schur: true }).x;
        expectLyapunov({ A, E: Matrix.identity(3) }, U.mulTranspose(U), B.mulTranspose(B).neg(), discrete, true);
      }
    },
  );

  test('Sylvester equations, single and coupled', () => {
    const random = new Random(2);
    for (const m of ORDERS) {
      for (const n of ORDERS) {
        const [a, d, b, e] = [m, m, n, n].map((order) => random.matrix(order));
        const [c, f] = [random.matrix(m, n), random.matrix(m, n)];
        const X = slGlme({ task: 'sylvester', a, b, c }).x;
        expectSmall(a.mul(X).add(X.mul(b)).sub(c), (a.norm() + b.norm()) * X.norm());
        const Y = slGlme({ task: 'sylvester', a, b, c, discrete: true }).x;
        expectSmall(Y.add(a.mul(Y).mul(b)).sub(c), (1 + a.norm() * b.norm()) * Y.norm());
        const { x, y } = slGlme({ task: 'coupled', a, b, c, d, e, f });
        expectSmall(a.mul(x).sub(y.mul(b)).sub(c), a.norm() * x.norm() + y.norm() * b.norm());
        expectSmall(d.mul(x).sub(y.mul(e)).sub(f), d.norm() * x.norm() + y.norm() * e.norm());
      }
    }
  });

  test('refusals', () => {
    expectError(() => slGlme({ task: 'factor', a: 1, c: 1 }), 'no-solution', /not stable/);
    expectError(() => slGlme({ task: 'factor', a: -1, e: 0, c: 1 }), 'no-solution', /not stable/);
    expectError(() => slGlme({ task: 'sylvester', a: 1, b: -1, c: 1 }), 'no-solution', /singular/);
    expectError(() => slGlme({ task: 'lyapunov', a: -1e-200, c: 1e200 }), 'no-solution', /overflows/);
    expectError(() => slGlme({ task: 'lyapunov', a: 1, b: 1, c: 1 }), 'option', /takes no b/);
    const full = new Random(1).matrix(3);
    expectError(() => slGlme({ task: 'lyapunov', a: full, c: full, schur: true }), 'option', /quasi-triangular/);
  });
});

describe('lyap, dlyap and sylvester', () => {
  test('the empty equation', () => {
    expect([lyap([], []), dlyap([], []), sylvester([], [], [])].map(({ rows }) => rows)).toEqual([0, 0, 0]);
    expect(sylvester([], 2, []).cols).toBe(1);
  });

  test.each(FORMS.slice(0, 4))(
    'an exact solution comes back to the last bits in any units, %o',
    ({ discrete, general }) => {
      const random = new Random(3);
      for (const n of [1, 2, 5, 20]) {
        const A = integers(random, n).add(Matrix.identity(n), 0.25);
        const E = general ? integers(random, n).add(Matrix.identity(n), 0.5) : Matrix.identity(n);
        const X = symmetric(integers(random, n));
        const term = (left: Matrix, right: Matrix) => left.mul(X).mulTranspose(right);
        const Q = discrete ? term(E, E).sub(term(A, A)) : symmetric(term(A, E)).neg();
        const [D, inverse] = units(random, n, 30);
        const L = general ? units(random, n, 30)[0] : inverse;
        const scaled = (discrete ? dlyap : lyap)(L.mul(A).mul(D), L.mul(Q).mul(L), { E: L.mul(E).mul(D) });
        expect(relativeError(D.mul(scaled).mul(D), X)).toBeLessThan(1e-15);
      }
    },
  );

  test('sylvester refines an ill-conditioned equation', () => {
    const random = new Random(4);
    const [A, X] = [integers(random, 6), integers(random, 6)];
    const B = A.neg().add(Matrix.identity(6), 2 ** -18);
    expect(relativeError(sylvester(A, B, A.mul(X).add(X.mul(B))), X)).toBeLessThan(1e-14);
  });

  test('dlyap takes a singular E', () => {
    expect(dlyap(2, 8, { E: 0 }).toArray()).toEqual([[-2]]);
  });

  test('a singular equation is refused in any basis', () => {
    const random = new Random(5);
    const I = Matrix.identity(4);
    for (let trial = 0; trial < 30; trial++) {
      const U = randomOrthogonal(random, 4);
      const rotated = (rows: number[][]) => U.mul(Matrix.from(rows)).mulTranspose(U);
      const A = rotated([
        [0, 1, 0, 1],
        [-1, 0, 1, 0],
        [0, 0, -2, 1],
        [0, 0, 0, -3],
      ]);
      expectError(() => lyap(A, I), 'no-solution', /add up to 0/);
      expectError(() => dlyap(A, I), 'no-solution', /product 1/);
      expectError(() => sylvester(A, A.neg(), I), 'no-solution', /add up to 0/);
    }
    expectError(() => lyap(-1, 1, { E: 0 }), 'no-solution', /E is singular/);
  });

  test('bad input', () => {
    const I = Matrix.identity(2);
    expectError(() => lyap([[1, 2]], 1), 'dimension', /lyap: A/);
    expectError(
      () =>
        lyap(I, [
          [1, 2],
          [0, 1],
        ]),
      'option',
      /Q must be symmetric/,
    );
    expectError(() => dlyap(I, I, { e: I } as never), 'option', /"E"/);
    expectError(() => sylvester(I, 1, I), 'dimension', /sylvester: C/);
    expectError(() => lyap(-1e-200, 1e200), 'no-solution', /overflows/);
  });
});
