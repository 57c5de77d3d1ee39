/** Zeros and symmetry open shorter ways to a result. It must be the one that the same model gives in full coordinates. */
import { describe, expect, test } from 'vitest';
import { dss, evalfr, freqresp, gbalmr, glinfnorm, gpole, gzero, Matrix } from '../../src/index.js';
import { randomOrthogonal } from '../../src/lapack/index.js';
import { Random } from '../../src/matrix/index.js';
import { expectSameSet } from '../support/responses.js';

const banded = (random: Random, n: number, isKept: (i: number, j: number) => boolean) =>
  Matrix.build(n, n, (i, j) => (isKept(i, j) ? random.normal() : 0));
const symmetric = (M: Matrix) => M.add(M.transpose());

function shuffled(random: Random, M: Matrix) {
  const keys = Array.from({ length: M.rows }, () => random.uniform());
  const order = keys.map((_, k) => k).sort((i, j) => keys[i] - keys[j]);
  return M.select(order, order);
}

const KINDS: Record<string, (random: Random, n: number) => Matrix> = {
  symmetric: (random, n) => symmetric(random.matrix(n)),
  'symmetric and tridiagonal': (random, n) => symmetric(banded(random, n, (i, j) => Math.abs(i - j) <= 1)),
  'banded and Hessenberg': (random, n) => banded(random, n, (i, j) => i - j <= 1 && j - i <= 3),
  'made of shuffled pairs': (random, n) =>
    shuffled(
      random,
      banded(random, n, (i, j) => i >> 1 === j >> 1),
    ),
  'shuffled and block triangular': (random, n) =>
    shuffled(
      random,
      banded(random, n, (i, j) => i >> 3 <= j >> 3),
    ),
};

describe.each(Object.keys(KINDS))('a model whose A is %s', (kind) => {
  test.each([false, true])('has the poles, gains and Hankel values of its full form; with an E: %s', (hasE) => {
    for (const n of [1, 2, 3, 12, 13, 26, 41]) {
      const random = new Random(n);
      const M = KINDS[kind](random, n);
      const A = M.add(Matrix.identity(n), -1.1 * M.norm());
      const E = Matrix.diagonal(Array.from({ length: n }, () => (hasE ? random.uniform(1, 2) : 1)));
      const [B, C, Q] = [random.matrix(n, 2), random.matrix(3, n), randomOrthogonal(random, n)];
      const [a, e] = [A, E].map((X) => Q.transposeMul(X).mul(Q));
      const [G, full] = [dss({ A, E, B, C }), dss({ A: a, E: e, B: Q.transposeMul(B), C: C.mul(Q) })];

      expectSameSet(gpole(G).finite, gpole(full).finite, 1e-9);
      expect(glinfnorm(G).value / glinfnorm(full).value).toBeCloseTo(1, 9);
      const [hsv, expected] = [G, full].map((model) => gbalmr(model).hsv);
      hsv.forEach((value, k) => expect(Math.abs(value - expected[k])).toBeLessThan(1e-12 * hsv[0]));
      for (const im of [0, 0.7, 300]) {
        const [[value], direct] = [freqresp(G, im), evalfr(G, { re: 0, im })];
        expect(value.re.sub(direct.re).norm() + value.im.sub(direct.im).norm()).toBeLessThan(1e-12 * hsv[0]);
      }
    }
  });
});

test.each([1, -1])('a graded symmetric model keeps its small poles and Hankel values, in direction %i', (direction) => {
  const n = 12;
  const size = (k: number) => 4 ** (direction > 0 ? k : n - 1 - k);
  const A = Matrix.build(n, n, (i, j) => size(i) * size(j) * (i === j ? -1 : Math.abs(i - j) === 1 ? 0.3 : 0));
  const B = Matrix.build(n, 1, (i) => size(i));
  const G = dss({ A, B, C: B.transpose() });
  // The determinant of the matrix without its grading, by the three-term recurrence.
  let [determinant, previous] = [1, 0];
  for (let k = 0; k < n; k++) [determinant, previous] = [determinant - 0.09 * previous, determinant];
  const product = gpole(G).finite.reduce((total, { re }, k) => (total * -re) / size(k) ** 2, 1);
  expect(product / determinant).toBeCloseTo(1, 11);
  // The Hankel singular values of a symmetric model add up to half its steady-state gain.
  const sum = gbalmr(G, { offset: 0 }).hsv.reduce((total, value) => total + value);
  expect((2 * sum) / evalfr(G, 0).re.get(0, 0)).toBeCloseTo(1, 10);
});

test('an E with many zero rows and columns gives the structure and the response of its full form', () => {
  const [random, n] = [new Random(5), 50];
  const E = Matrix.build(n, n, (i, j) => (i % 5 < 3 && j % 2 === 1 ? random.normal() : 0));
  const [A, B, C] = [random.matrix(n), random.matrix(n, 2), random.matrix(2, n)];
  const [Q, Z] = [randomOrthogonal(random, n), randomOrthogonal(random, n)];
  const [G, full] = [dss({ A, E, B, C }), dss({ A: Q.mul(A).mul(Z), E: Q.mul(E).mul(Z), B: Q.mul(B), C: C.mul(Z) })];
  expect(gpole(G).finite).toHaveLength(n / 2);
  expectSameSet(gpole(G).finite, gpole(full).finite, 1e-9);
  expectSameSet(gzero(G).finite, gzero(full).finite, 1e-9);
  expect(glinfnorm(G).value / glinfnorm(full).value).toBeCloseTo(1, 8);
});
