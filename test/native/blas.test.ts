import { beforeAll, expect, test } from 'vitest';
import { Matrix, Random } from '../../src/matrix/index.js';
import { buildRoutineSet, type RoutineSet } from '../../wasm-build/routine-sets.js';
import { expectError, THRESHOLD } from '../support/ratios.js';

const SIZES = [0, 1, 2, 3, 4, 5, 7, 8, 9, 13, 16, 31, 67];
/** Past the edges of OpenBLAS's blocks. */
const LARGE = [131, 259, 1031];
const INCREMENTS = [1, 1, 1, 2, 3, -1, -2];
const FACTORS = [0, 1, -1, 0.7, -2.3];

/** Makes the random arguments of one call. */
function maker(seed: number) {
  const random = new Random(seed);
  const large = seed % 10 === 0 ? LARGE[(seed / 10) % 3] : 0;
  const sizes = [0, 1, 2].map(() => random.pick(large && large < 1000 ? [large, large, 67, 5] : SIZES));
  if (large) sizes[random.integer(0, 2)] = large;
  const [m, n, k] = sizes;
  // The leading dimension often exceeds the rows in use, and the comparison shows that those are left alone.
  const matrix = (rows: number, cols: number) => random.matrix(Math.max(1, rows + random.integer(0, 2)), cols);
  return {
    m,
    n,
    k,
    random,
    matrix,
    scalars: { alpha: random.pick(FACTORS), beta: random.pick(FACTORS) },
    incx: random.pick(INCREMENTS),
    incy: random.pick(INCREMENTS),
    letter: (letters: string) => random.pick([...letters]),
    vector: (length: number, increment: number) => random.matrix(length * Math.abs(increment) + 1, 1).data,
    operand: (trans: string, rows: number, cols: number) =>
      /n/i.test(trans) ? matrix(rows, cols) : matrix(cols, rows),
  };
}
type Maker = ReturnType<typeof maker>;

const twoVectors = ({ n, incx, incy, vector }: Maker) => ({ n, incx, incy, dx: vector(n, incx), dy: vector(n, incy) });

function triangular({ m, n, scalars, letter, matrix }: Maker) {
  const side = letter('LR');
  const order = side === 'L' ? m : n;
  const entries = matrix(order, order);
  const a = entries.scale(0.5 / (order + 1)).add(Matrix.identity(entries.rows, order), 2);
  return { side, uplo: letter('UL'), transa: letter('NT'), diag: letter('UN'), m, n, ...scalars, a, b: matrix(m, n) };
}

function rankUpdate({ n, k, scalars, letter, matrix, operand }: Maker) {
  const trans = letter('NT');
  return {
    uplo: letter('UL'),
    trans,
    n,
    k,
    ...scalars,
    a: operand(trans, n, k),
    b: operand(trans, n, k),
    c: matrix(n, n),
  };
}

/** Reflectors in any of LAPACK's four layouts, often with zeros at their far ends. */
function reflectors({ random, letter, matrix }: Maker, n: number) {
  const [direct, storev, k] = [letter('FB'), letter('CR'), random.integer(1, Math.min(n, 35))];
  const reach = random.pick([n, n, 2]);
  const stored = storev === 'C' ? matrix(n, k) : matrix(k, n);
  const isZero = (i: number, j: number) => Math.abs(i - j - (direct === 'F' ? 0 : n - k)) > reach;
  const v = Matrix.build(stored.rows, stored.cols, (i, j) =>
    (storev === 'C' ? isZero(i, j) : isZero(j, i)) ? 0 : stored.get(i, j) / Math.sqrt(n),
  );
  return { direct, storev, k, v, t: matrix(k, k), tau: Float64Array.from({ length: k }, () => random.uniform()) };
}

const ARGUMENTS = {
  daxpy: (make: Maker) => ({ ...twoVectors(make), da: make.scalars.alpha }),
  ddot: twoVectors,
  idamax: twoVectors,
  dscal: (make: Maker) => ({ ...twoVectors(make), da: make.scalars.alpha }),
  drot: (make: Maker) => ({ ...twoVectors(make), c: 0.6, s: -0.8 }),
  dnrm2: ({ n, incx, vector, random }: Maker) => {
    const scale = random.pick([1, 1, 1e-300, 1e-160, 1e160, 1e300, 0]);
    return { n, incx, x: vector(n, incx).map((x) => x * scale) };
  },
  dgemv: ({ m, n, incx, incy, scalars, letter, matrix, vector }: Maker) => {
    const trans = letter('NTnC');
    const [inner, outer] = /n/i.test(trans) ? [n, m] : [m, n];
    return { trans, m, n, ...scalars, a: matrix(m, n), x: vector(inner, incx), incx, y: vector(outer, incy), incy };
  },
  dger: ({ m, n, incx, incy, scalars, matrix, vector }: Maker) => ({
    m,
    n,
    ...scalars,
    x: vector(m, incx),
    incx,
    y: vector(n, incy),
    incy,
    a: matrix(m, n),
  }),
  dgemm: ({ m, n, k, scalars, letter, matrix, operand }: Maker) => {
    const [transa, transb] = [letter('NTnt'), letter('NTC')];
    return { transa, transb, m, n, k, ...scalars, a: operand(transa, m, k), b: operand(transb, k, n), c: matrix(m, n) };
  },
  dsymm: ({ m, n, scalars, letter, matrix }: Maker) => {
    const side = letter('LR');
    const a = side === 'L' ? matrix(m, m) : matrix(n, n);
    return { side, uplo: letter('UL'), m, n, ...scalars, a, b: matrix(m, n), c: matrix(m, n) };
  },
  dsyrk: rankUpdate,
  dsyr2k: rankUpdate,
  dtrmm: triangular,
  dtrsm: triangular,
  dlarft: (make: Maker) => ({ ...reflectors(make, make.n + 1), n: make.n + 1 }),
  dlarfb: (make: Maker) => {
    const [side, trans, m, n] = [make.letter('LR'), make.letter('NT'), make.m + 1, make.n + 1];
    const work = Matrix.zeros(Math.max(m, n), 35);
    return { ...reflectors(make, side === 'L' ? m : n), side, trans, m, n, c: make.matrix(m, n), work };
  },
};

let ours: RoutineSet, reference: RoutineSet;

beforeAll(async () => {
  ours = await buildRoutineSet(Object.keys(ARGUMENTS), 'ours');
  reference = await buildRoutineSet(Object.keys(ARGUMENTS), 'reference');
});

const column = (value: unknown) => {
  const entries = typeof value === 'number' ? [value] : (value as Float64Array);
  return new Matrix(entries.length, 1, entries);
};

test.each(Object.entries(ARGUMENTS))('%s agrees with the reference code', (name, argumentsFrom) => {
  for (let seed = 1; seed <= 300; seed++) {
    const make = maker(seed);
    const args = argumentsFrom(make);
    const [actual, expected] = [ours, reference].map((set) => set.call(name, args));
    for (const key of Object.keys(expected)) {
      const scale = name === 'dnrm2' ? (expected.value as number) : Math.max(1, column(expected[key]).maxAbs());
      const bound = THRESHOLD * Math.sqrt(1 + make.m + make.n + make.k) * Number.EPSILON * scale;
      expect(column(actual[key]).sub(column(expected[key])).maxAbs(), `${key}, seed ${seed}`).toBeLessThanOrEqual(
        bound,
      );
    }
  }
});

test.each([3, 150])('a zero beta ignores what the result held, at order %i', (n) => {
  const [a, unset] = [Matrix.identity(n), Matrix.build(n, n, () => NaN)];
  const common = { m: n, n, k: n, alpha: 1, beta: 0, a };
  expect(ours.call('dgemm', { ...common, transa: 'N', transb: 'N', b: a, c: unset }).c).toEqual(a.data);
  const x = a.data.slice(0, n);
  expect(ours.call('dgemv', { ...common, trans: 'T', x, incx: 1, y: unset.data.slice(0, n), incy: 1 }).y).toEqual(x);
});

test.each(['dgemv', 'dger', 'dgemm', 'dtrsm'] as const)('%s refuses a short leading dimension', (name) => {
  const args = { ...ARGUMENTS[name](maker(1)), m: 5, n: 5, k: 5, lda: 2 };
  expectError(() => ours.call(name, args), 'option', new RegExp(`${name}: argument \\d+ \\(lda\\)`, 'i'));
});
