/** Models with hidden parts, and checks on staircase forms. */
import { expect } from 'vitest';
import { randomOrthogonal, singularValues } from '../../src/lapack/index.js';
import { Matrix, type Random } from '../../src/matrix/index.js';
import { expectEquivalent, expectOrthogonal, expectSmall } from './ratios.js';

export const sum = (values: readonly number[]) => values.reduce((total, value) => total + value, 0);

/** How many diagonals below the main one hold a nonzero entry. */
export function subdiagonals(M: Matrix) {
  return Math.max(0, ...M.toArray().flatMap((row, i) => row.map((x, j) => (x === 0 ? 0 : i - j))));
}

/** The first rows of [B X] are stairs of full row rank with zeros below them. With two groups they alternate. */
export function expectStaircase(B: Matrix, X: Matrix, sizes: readonly number[], groups = [B.cols]) {
  const M = Matrix.hcat(B, X);
  const widths = [...groups, ...sizes];
  widths.forEach((width, k) => {
    const [top, left, height] = [sum(sizes.slice(0, k)), sum(widths.slice(0, k)), sizes[k] ?? 0];
    expect(M.block(top + height, M.rows, left, left + width).maxAbs(), `below stair ${k}`).toBe(0);
    const values = singularValues(M.block(top, top + height, left, left + width));
    expect(values.filter((value) => value > 0)).toHaveLength(height);
  });
}

/** `result` is Qᵀ·(A − λE)·Z, Qᵀ·B and C·Z, with Q and Z orthogonal. */
export function expectTransformed(given, result, q: Matrix = result.q, z: Matrix = result.z) {
  expectOrthogonal(q, 'Q');
  expectOrthogonal(z, 'Z');
  expectEquivalent(q, given.a, z, result.a, 'A');
  if (given.e) expectEquivalent(q, given.e, z, result.e, 'E');
  expectSmall(q.transposeMul(given.b).sub(result.b), given.b.norm(), 'B');
  expectSmall(given.c.mul(z).sub(result.c), given.c.norm(), 'C');
}

export const matricesOf = ({ a, e = Matrix.identity(a.rows), b, c }) => ({
  A: a,
  E: e,
  B: b,
  C: c,
  D: Matrix.zeros(c.rows, b.cols),
});

/**
 * A small model in Kalman's form with unobservable states first and uncontrollable ones last, in random orthogonal
 * coordinates. B and C may lack rank or be empty, and a descriptor model may have eigenvalues at infinity.
 */
export function modelWithHiddenParts(random: Random, standard: boolean, invertible = standard) {
  const parts = [random.integer(0, 2), random.integer(0, 4), random.integer(0, 2)];
  const n = sum(parts);
  const [m, p] = [random.pick([0, 1, 1, 2, 2, 3, 5]), random.pick([0, 1, 1, 2, 2, 3, 5])];
  const kinds = Array.from({ length: n }, () =>
    invertible ? 'finite' : random.pick(['finite', 'finite', 'infinite']),
  );
  const triangle = (diagonal) =>
    Matrix.build(n, n, (i, j) => (i < j ? random.normal() / 2 : i === j ? diagonal(i) : 0));
  const A = triangle((i) => (i % 2 === 0 ? 1 : -1) * (1 + i / 2));
  const E = triangle((i) => (kinds[i] === 'infinite' ? 0 : random.uniform(0.8, 1.2)));
  const mixing = (size) => random.matrix(size, Math.min(size, 2)).mul(random.matrix(Math.min(size, 2), size));
  const B = Matrix.build(n, m, (i) => (i < n - parts[2] ? random.normal() : 0)).mul(mixing(m));
  const C = mixing(p).mul(Matrix.build(p, n, (_, j) => (j >= parts[0] ? random.normal() : 0)));
  const Z = randomOrthogonal(random, n);
  const Q = standard ? Z : randomOrthogonal(random, n);
  const model = { a: Q.transposeMul(A).mul(Z), b: Q.transposeMul(B), c: C.mul(Z) };
  return standard ? model : { ...model, e: Q.transposeMul(E).mul(Z) };
}
