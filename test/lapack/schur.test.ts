import { describe, expect, it } from 'vitest';
import { upperTriangle } from '../../src/lapack/index.js';
import {
  asSchurForm,
  eigenvalues,
  reorderSchur,
  schur,
  schurBlockSizes,
  type SchurForm,
} from '../../src/lapack/schur.js';
import { Matrix, Random } from '../../src/matrix/index.js';
import { expectEquivalent, expectOrthogonal } from '../support/ratios.js';
import { expectSameSet } from '../support/responses.js';

function expectSchurForm(A: Matrix, E: Matrix, form: SchurForm) {
  expectOrthogonal(form.Q);
  expectOrthogonal(form.Z);
  expectEquivalent(form.Q, A, form.Z, form.A);
  expectEquivalent(form.Q, E, form.Z, form.E);
  expect(form.A.sub(upperTriangle(form.A, -1)).norm() + form.E.sub(upperTriangle(form.E)).norm()).toBe(0);
  expectSameSet(form.eigenvalues, eigenvalues(A, E), 1e-8);
}

describe.each(['matrix', 'pencil'])('the Schur form of a %s', (kind) => {
  const draw = (n: number) => {
    const random = new Random(n);
    return [random.matrix(n), kind === 'matrix' ? Matrix.identity(n) : random.matrix(n)];
  };

  it.each([0, 1, 2, 7, 110])('is computed and reordered at order %i', (n) => {
    const [A, E] = draw(n);
    const form = schur(A, E);
    expectSchurForm(A, E, form);
    const ordered = reorderSchur(form, ({ re }) => re < 0);
    expectSchurForm(A, E, ordered);
    ordered.eigenvalues.forEach(({ re }, k) => expect(re < 0).toBe(k < ordered.selected));
  });

  it('has its last block moved to the front', () => {
    const [A, E] = draw(9);
    const form = schur(A, E);
    const moved = reorderSchur(form, (_, k) => k === 8);
    expectSchurForm(A, E, moved);
    expect(moved.selected).toBe(schurBlockSizes(form.A).at(-1));
    expectSameSet(moved.eigenvalues.slice(0, moved.selected), form.eigenvalues.slice(-moved.selected));
  });

  it('is completed from blocks that are not standard', () => {
    const [A, E] = draw(6).map((M) => upperTriangle(M));
    A.setBlock(
      1,
      1,
      Matrix.from([
        [1, -9],
        [7, 2],
      ]),
    );
    A.setBlock(
      4,
      4,
      Matrix.from([
        [1, 3],
        [2, 5],
      ]),
    );
    expectSchurForm(A, E, asSchurForm(A, E));
  });
});

it.each([false, true])('a basis gives a Schur form only as accurate as the iteration; with an E: %s', (hasE) => {
  const [random, n] = [new Random(7), 30];
  const [A, E] = [random.matrix(n), hasE ? random.matrix(n) : Matrix.identity(n)];
  const known = reorderSchur(schur(A, E), ({ re }) => re > 0);
  const mixing = Matrix.build(n, n, (i, j) => (i === j ? 2 : i < j ? random.normal() / n : 0));
  for (const error of [0, 1e-11, 1]) {
    const form = schur(A, E, known.Z.mul(mixing).add(random.matrix(n), error));
    expectOrthogonal(form.Q);
    expectOrthogonal(form.Z);
    expectEquivalent(form.Q, A, form.Z, form.A, 'A');
    expectEquivalent(form.Q, E, form.Z, form.E, 'E');
    const expected = (error === 0 ? known : schur(A, E)).eigenvalues;
    form.eigenvalues.forEach(({ re }, k) => expect(re).toBeCloseTo(expected[k].re, 9));
  }
});
