import { beforeAll, describe, expect, test } from 'vitest';
import { randomOrthogonal, upperTriangle } from '../../src/lapack/index.js';
import { Matrix, Random } from '../../src/matrix/index.js';
import { buildRoutineSet, type RoutineSet } from '../../wasm-build/routine-sets.js';
import { expectEquivalent, expectOrthogonal } from '../support/ratios.js';
import { expectSameSet } from '../support/responses.js';

const ORDERS = [0, 1, 2, 3, 4, 7, 16, 19, 35, 61, 90, 133];

const hidden = (random: Random, M: Matrix) => {
  const Q = randomOrthogonal(random, M.rows);
  return Q.mul(M).mulTranspose(Q);
};
const shift = (n: number, corner: number) =>
  Matrix.build(n, n, (i, j) => (i === j + 1 ? 1 : i === 0 && j === n - 1 ? corner : 0));

const KINDS: Record<string, (random: Random, n: number) => Matrix> = {
  random: (random, n) => random.matrix(n),
  zero: (_, n) => Matrix.zeros(n),
  identity: (_, n) => Matrix.identity(n),
  cyclic: (_, n) => shift(n, 1),
  nilpotent: (_, n) => shift(n, 0),
  'hidden Jordan block': (random, n) => hidden(random, shift(n, 0).add(Matrix.identity(n))),
  orthogonal: randomOrthogonal,
  'skew-symmetric': (random, n) => ((M) => M.sub(M.transpose()))(random.matrix(n)),
  tridiagonal: (_, n) => shift(n, 0).add(shift(n, 0).transpose()),
  repeated: (random, n) =>
    hidden(
      random,
      Matrix.build(n, n, (i, j) => (i === j ? i % 3 : 0)),
    ),
  'low rank': (random, n) => random.matrix(n, n >> 1).mul(random.matrix(n >> 1, n)),
  graded: (random, n) => Matrix.build(n, n, (i, j) => random.normal() * 2 ** (-(i + j) * (40 / n))),
  sparse: (random, n) => Matrix.build(n, n, () => (random.uniform() < 3 / n ? random.integer(-2, 2) : 0)),
  tiny: (random, n) => random.matrix(n).scale(1e-290),
  huge: (random, n) => random.matrix(n).scale(1e290),
};

let ours: RoutineSet, reference: RoutineSet;

beforeAll(async () => {
  ours = await buildRoutineSet(['dgees', 'dgeev', 'dgges3', 'dggev3', 'dlange', 'dlarfg', 'dlartg'], 'ours');
  reference = await buildRoutineSet(['dgeev', 'dggev', 'dlange', 'dlarfg', 'dlartg'], 'reference');
});

function expectQuasiTriangular(S: Matrix) {
  expect(S.sub(upperTriangle(S, -1)).maxAbs()).toBe(0);
  for (let k = 2; k < S.rows; k++) expect(S.get(k, k - 1) === 0 || S.get(k - 1, k - 2) === 0).toBe(true);
}

const square = (n: number, data: unknown) => new Matrix(n, n, data as Float64Array);

describe.each(Object.keys(KINDS))('a %s matrix', (kind) => {
  test('has a real Schur form', () => {
    for (const n of ORDERS) {
      const a = KINDS[kind](new Random(n), n);
      const result = ours.call('dgees', { jobvs: 'V', sort: 'N', n, a, wr: n, wi: n, vs: a });
      const [S, Z] = [square(n, result.a), square(n, result.vs)];
      expect(result.info).toBe(0);
      expectOrthogonal(Z);
      expectEquivalent(Z, a, Z, S, `order ${n}`);
      expectQuasiTriangular(S);
    }
  });

  test('has a generalized Schur form with every kind of second matrix', () => {
    for (const [index, other] of Object.keys(KINDS).entries()) {
      for (const n of ORDERS.filter((order, k) => order < 30 || k % 4 === index % 4)) {
        const random = new Random(n + 1000 * index);
        const [a, b] = [KINDS[kind](random, n), KINDS[other](random, n)];
        const result = ours.call('dgges3', {
          jobvsl: 'V',
          jobvsr: 'V',
          sort: 'N',
          n,
          a,
          b,
          alphar: n,
          alphai: n,
          beta: n,
          vsl: a,
          vsr: a,
        });
        const [S, T, Q, Z] = [result.a, result.b, result.vsl, result.vsr].map((data) => square(n, data));
        expect(result.info, `${other}, order ${n}`).toBe(0);
        expectOrthogonal(Q);
        expectOrthogonal(Z);
        expectEquivalent(Q, a, Z, S, `S with ${other}, order ${n}`);
        expectEquivalent(Q, b, Z, T, `T with ${other}, order ${n}`);
        expectQuasiTriangular(S);
        expect(T.sub(upperTriangle(T)).maxAbs()).toBe(0);
      }
    }
  });
});

function eigenvalues(set: RoutineSet, name: string, a: Matrix, b = a) {
  const n = a.rows;
  const outputs = { wr: n, wi: n, alphar: n, alphai: n, beta: n, vl: 1, vr: 1 };
  const {
    wr,
    wi,
    alphar = wr,
    alphai = wi,
    beta,
  } = set.call(name, { jobvl: 'N', jobvr: 'N', n, a, b, ...outputs }) as Record<string, Float64Array>;
  return Array.from(alphar, (re, k) => ({ re: re / (beta?.[k] ?? 1), im: alphai[k] / (beta?.[k] ?? 1) }));
}

test.each([...ORDERS, 310])('eigenvalues alone agree with the reference code at order %i', (n) => {
  const random = new Random(n);
  const [a, b] = [random.matrix(n), random.matrix(n)];
  expectSameSet(eigenvalues(ours, 'dgeev', a), eigenvalues(reference, 'dgeev', a), 1e-11);
  expectSameSet(eigenvalues(ours, 'dggev3', a, b), eigenvalues(reference, 'dggev', a, b), 1e-10);
});

test.each([20, 70, 140])('the small eigenvalues of a graded matrix of order %i keep their digits', (n) => {
  const a = KINDS.graded(new Random(n), n);
  const logarithms = (set: RoutineSet) =>
    eigenvalues(set, 'dgeev', a).map(({ re, im }) => Math.log(Math.hypot(re, im)));
  expectSameSet(
    logarithms(ours).map((re) => ({ re, im: 0 })),
    logarithms(reference),
    1e-9,
  );
});

test('rotations and reflectors agree with the reference code over the whole range of numbers', () => {
  const values = [0, 1e-300, -3e-170, 0.5, -2, 1e160, -1e300];
  for (const [f, g, h] of values.flatMap((f) => values.flatMap((g) => values.map((h) => [f, g, h])))) {
    const [actual, expected] = [ours, reference].map((set) => {
      const { c, s, r } = set.call('dlartg', { f, g });
      const { alpha, x, tau } = set.call('dlarfg', { n: 3, alpha: f, x: [g, h], incx: 1 });
      return [c, s, r, alpha, ...(x as Float64Array), tau] as number[];
    });
    actual.forEach((value, k) => {
      const bound = 4 * Number.EPSILON * Math.abs(expected[k]) + (k === 2 || k === 3 ? 0 : 1e-100);
      expect(Math.abs(value - expected[k]), `output ${k} for ${[f, g, h]}`).toBeLessThanOrEqual(bound);
    });
  }
});

test('norms agree with the reference code, at any scale and with NaN', () => {
  for (const [k, m] of [0, 1, 2, 3, 4, 7, 18].entries()) {
    for (const factor of [0, 1, 1e-300, 1e300, NaN]) {
      const a = new Random(m).matrix(Math.max(1, m + (k % 2)), 5).scale(Number.isNaN(factor) ? 1 : factor);
      if (Number.isNaN(factor)) a.set(0, 2, NaN);
      for (const norm of 'M1OIFE') {
        const [actual, expected] = [ours, reference].map(
          (set) => set.call('dlange', { norm, m, n: 5, a, work: m }).value as number,
        );
        if (expected > 0) expect(actual / expected).toBeCloseTo(1, 14);
        else expect(actual).toBe(expected);
      }
    }
  }
});
