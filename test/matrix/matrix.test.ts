import { expect, test } from 'vitest';
import { Matrix, Random, toComplex } from '../../src/matrix/index.js';
import { expectError, expectSmall } from '../support/ratios.js';

const M = Matrix.from([
  [1, 2, 3],
  [4, 5, 6],
]);

test('empty shapes are ordinary', () => {
  expect(Matrix.zeros(2, 0).mul(Matrix.zeros(0, 3)).toArray()).toEqual([
    [0, 0, 0],
    [0, 0, 0],
  ]);
  expect(Matrix.vcat(Matrix.zeros(0, 3), M)).toEqual(M);
  expect(Matrix.zeros(0, 3).transpose()).toMatchObject({ rows: 3, cols: 0 });
});

test('entries are stored by columns', () => {
  expect(Array.from(M.data)).toEqual([1, 4, 2, 5, 3, 6]);
  expect(Matrix.from(JSON.parse(JSON.stringify(M)))).toEqual(M);
  expect(Matrix.from(7).toArray()).toEqual([[7]]);
});

test('blocks and reorderings', () => {
  expect(M.block(1, 2, 1, 3).toArray()).toEqual([[5, 6]]);
  expect(M.select([1], [2, 0]).toArray()).toEqual([[6, 4]]);
  expect(M.reverseRows().toArray()).toEqual([
    [4, 5, 6],
    [1, 2, 3],
  ]);
  expect(M.pertranspose().toArray()).toEqual([
    [6, 3],
    [5, 2],
    [4, 1],
  ]);
  expect(
    Matrix.blocks([
      [Matrix.from(1), 0],
      [0, Matrix.from([[2, 3]])],
    ]).toArray(),
  ).toEqual([
    [1, 0, 0],
    [0, 2, 3],
  ]);
});

test.each([3, 40])('products of order %i are the sums that define them', (n) => {
  const random = new Random(n);
  const [A, B] = [random.matrix(n, n + 1), random.matrix(n + 1, n + 2)];
  const expected = Matrix.build(n, n + 2, (i, j) => A.toArray()[i].reduce((sum, a, k) => sum + a * B.get(k, j), 0));
  for (const product of [A.mul(B), A.transpose().transposeMul(B), A.mulTranspose(B.transpose())]) {
    expectSmall(product.sub(expected), A.norm() * B.norm());
  }
});

test('the norm neither overflows nor underflows', () => {
  for (const scale of [2 ** 1000, 2 ** -1000])
    expect(
      Matrix.from([[3, 4]])
        .scale(scale)
        .norm(),
    ).toBe(5 * scale);
});

test('bad input is refused with the name of the matrix and the entry', () => {
  expectError(() => Matrix.from([[1, NaN]], 'B'), 'not-finite', /B\[0\]\[1\] is NaN/);
  expectError(() => Matrix.from([[1], [-Infinity]], 'C'), 'not-finite', /C\[1\]\[0\] is -Infinity/);
  expectError(() => Matrix.from([[1, 2], [3]], 'A'), 'dimension', /A is ragged: A\[1\] has 1/);
  expectError(() => Matrix.from([1, 2] as never, 'B'), 'dimension', /not a row/);
  expectError(() => new Matrix(2, 2, [1]), 'dimension', /needs 4 entries/);
  expectError(() => M.get(2, 0), 'dimension', /outside a 2×3/);
  expectError(() => M.mul(M), 'dimension', /2×3 matrix by a 2×3/);
  expectError(() => Matrix.zeros(1e6, 1e6), 'limit', /past the limit/);
  expectError(() => toComplex([1, NaN], 'λ'), 'not-finite', /λ/);
});
