/** Checks of the forms that MB04UD, MB04VD and TG01FD document. */
import { expect } from 'vitest';
import { singularValues, upperTriangle } from '../../src/lapack/index.js';
import { Matrix } from '../../src/matrix/index.js';
import { expectEquivalent, expectOrthogonal } from './ratios.js';

export function expectTriangular(M: Matrix, shift = 0) {
  expect(M.sub(upperTriangle(M, shift)).maxAbs(), 'below the triangle').toBe(0);
}

export function expectFullRank(M: Matrix, norm: number) {
  expect(singularValues(M).at(-1) ?? Infinity, 'the least singular value').toBeGreaterThan(1e-9 * norm);
}

/** The result's q and z are orthogonal, and take the given pencil to the result's. */
export function expectSamePencil(given, { a, e, q, z }) {
  expectOrthogonal(q);
  expectOrthogonal(z, 'Z');
  expectEquivalent(q, given.a, z, a, 'A');
  expectEquivalent(q, given.e, z, e, 'E');
}

/** The block triangular form of MB04VD in one of its modes. */
export function expectStaircase({ a, e, imuk, inuk, imuk0, mnei }, mode: string) {
  const [rows, cols] = [
    [...inuk, ...imuk0],
    [...imuk, ...imuk0],
  ];
  let [top, left] = [0, 0];
  rows.forEach((height, k) => {
    const [bottom, right] = [top + height, left + cols[k]];
    const stair = a.block(top, bottom, left, right);
    expectFullRank(stair, a.norm());
    expect(a.block(bottom, a.rows, left, right).maxAbs() + e.block(top, e.rows, left, right).maxAbs()).toBe(0);
    if (mode !== 'B') expectTriangular(stair, stair.cols - stair.rows);
    if (k + 1 < imuk.length) {
      const next = e.block(top, bottom, right, right + cols[k + 1]);
      expectFullRank(next, e.norm());
      if (mode !== 'B') expectTriangular(next);
    }
    [top, left] = [bottom, right];
  });
  expect([top, left]).toEqual([mnei[0] + mnei[2], mnei[1] + mnei[2]]);
  expectFullRank(e.block(top, e.rows, left, e.cols), e.norm());
}

/** M = [T X; 0 0] with T invertible and upper triangular, and X = 0 unless `trapezoidal`. */
export function expectSvdLike(M: Matrix, rank: number, trapezoidal = false) {
  const kept = M.block(0, rank, 0, trapezoidal ? M.cols : rank);
  expect(M.sub(Matrix.zeros(M.rows, M.cols).setBlock(0, 0, upperTriangle(kept))).maxAbs()).toBe(0);
  expectFullRank(M.block(0, rank, 0, rank), M.norm());
}
