/** Awkward models and wrong values, for fast-check. */
import fc from 'fast-check';
import { Matrix } from '../../src/matrix/index.js';

const SMALL = [0, 0, 0, 1, -1, 1, -1, 2, -2, 0.5, -0.5];
const EXTREME = [0, 0, 1, -1, 1e308, -1e308, 1e154, -1e-154, 1e-308, 5e-324, 1e20, -1e-20];

/** Small entries give exact structure: singular pencils, repeated poles, poles on the boundary. */
export type Entries = 'small' | 'extreme' | 'uniformly huge or tiny';

function matrixOf(entry: fc.Arbitrary<number>, rows: number, cols: number) {
  const dense = fc
    .array(entry, { minLength: rows * cols, maxLength: rows * cols })
    .map((data) => new Matrix(rows, cols, data));
  return fc.oneof({ weight: 7, arbitrary: dense }, { weight: 1, arbitrary: fc.constant(Matrix.zeros(rows, cols)) });
}

function modelOf(entry: fc.Arbitrary<number>, n: number, p: number, m: number, ts: number) {
  const E = fc.oneof(fc.constant(Matrix.identity(n)), matrixOf(entry, n, n));
  const [A, B, C, D] = [matrixOf(entry, n, n), matrixOf(entry, n, m), matrixOf(entry, p, n), matrixOf(entry, p, m)];
  return fc.record({ A, E, B, C, D, ts: fc.constant(ts) }, { noNullPrototype: true });
}

export interface Model {
  A: Matrix;
  E: Matrix;
  B: Matrix;
  C: Matrix;
  D: Matrix;
  ts: number;
}

/** Two models of the same size and kind of time, and a number to choose options by. */
export function modelPairs(entries: Entries): fc.Arbitrary<[Model, Model, number]> {
  const [order, signals] = [fc.integer({ min: 0, max: 4 }), fc.constantFrom(0, 1, 1, 1, 2, 2, 3)];
  const scale = entries === 'uniformly huge or tiny' ? fc.constantFrom(1e300, 1e150, 1e-150, 1e-300) : fc.constant(1);
  return fc
    .tuple(order, order, signals, signals, fc.constantFrom(0, 0, 0.5, -1), scale)
    .chain(([n, k, p, m, ts, factor]) => {
      const entry = fc.constantFrom(...(entries === 'extreme' ? EXTREME : SMALL.map((value) => value * factor)));
      return fc.tuple(modelOf(entry, n, p, m, ts), modelOf(entry, k, p, m, ts), fc.nat(839));
    });
}

/** The same model on frozen objects and shared memory. */
export function frozenAndShared({ ts, ...matrices }: Model): Model {
  const shared = Object.entries(matrices).map(([name, { rows, cols, data }]) => {
    const copy = new Float64Array(new SharedArrayBuffer(data.byteLength));
    copy.set(data);
    return [name, Object.freeze(new Matrix(rows, cols, copy))];
  });
  return Object.freeze({ ...Object.fromEntries(shared), ts });
}

export const WRONG_VALUES: unknown[] = [
  ...[undefined, null, NaN, Infinity, -1, 0.5, 1e300, 2 ** 31, '', 'text', true, 3n, Symbol('wrong'), () => 1],
  ...[
    {},
    [],
    [[]],
    [1, 2],
    [[1, 2], [3]],
    [[NaN]],
    [['1']],
    [null],
    new Float64Array(2),
    new Map(),
    Object.create(null),
  ],
  ...[
    { A: 1 },
    { A: null, B: null, C: null },
    { rows: 2, cols: 2, data: [1] },
    { rows: 1e9, cols: 1e9, data: [] },
    { num: 1 },
  ],
];
