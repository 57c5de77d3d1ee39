import { describe, expect, test } from 'vitest';
import { gklf, Matrix } from '../../src/index.js';
import { randomOrthogonal, singularValues, upperTriangle } from '../../src/lapack/index.js';
import { eigenvalues } from '../../src/lapack/schur.js';
import { Random } from '../../src/matrix/index.js';
import { kroneckerForm, pencilTolerances } from '../../src/pencil/kronecker-form.js';
import { slKlf } from '../../src/slicot/index.js';
import { canonicalPencil, eigenvaluesOf, hiddenPencil, randomStructure, spectralDistance } from '../support/pencils.js';
import { expectEquivalent, expectError, expectOrthogonal, expectSmall } from '../support/ratios.js';

const JOBS = ['standard', 'reverse', 'right', 'left'];
const cut = (M, { top, bottom, left, right }) => M.block(top, bottom, left, right);

/** M = [0 T], with T upper triangular and invertible. */
function expectRightTriangle(M) {
  expect(M.sub(upperTriangle(M, M.cols - M.rows)).maxAbs()).toBe(0);
  expect(singularValues(M).at(-1) ?? 1).toBeGreaterThan(1e-6);
}

/** Stairs with A = [0 T], E = 0 and nothing below. */
function expectStairs(A, E, rows, cols) {
  let [top, left] = [0, 0];
  rows.forEach((height, k) => {
    const [bottom, right] = [top + height, left + cols[k]];
    expectRightTriangle(A.block(top, bottom, left, right));
    expect(A.block(bottom, A.rows, left, right).maxAbs() + E.block(top, A.rows, left, right).maxAbs()).toBe(0);
    [top, left] = [bottom, right];
  });
  expect([top, left]).toEqual([A.rows, A.cols]);
}

function expectForm(form, job) {
  const { A, E, right, infinite, finite, left, rest } = form;
  for (const part of [right, infinite, finite, left, rest].filter(({ rows, cols }) => rows + cols > 0)) {
    for (const M of [A, E]) expect(M.block(part.bottom, M.rows, 0, part.right).maxAbs()).toBe(0);
  }
  expectStairs(cut(A, right), cut(E, right), form.mr, form.nr);
  expectStairs(cut(A, infinite), cut(E, infinite), form.minf, form.minf);
  expectStairs(cut(A, left).pertranspose(), cut(E, left).pertranspose(), form.nl.toReversed(), form.ml.toReversed());
  expectRightTriangle(cut(E, right));
  expectRightTriangle(cut(E, finite));
  expectRightTriangle(cut(E, left).pertranspose());
  expectRightTriangle(job === 'right' ? cut(E, rest).pertranspose() : cut(E, rest));
}

describe('gklf', () => {
  test.each(JOBS)('empty and zero pencils, job %s', (job) => {
    for (const [m, n] of [
      [0, 0],
      [0, 3],
      [2, 0],
      [2, 3],
    ]) {
      const { Q, Z, info } = gklf(Matrix.zeros(m, n), Matrix.zeros(m, n), { job });
      expect([Q.rows, Z.rows, info.nrank]).toEqual([m, n, 0]);
      expect(info.kr).toEqual(Array(job === 'left' ? 0 : n).fill(0));
      expect(info.kl).toEqual(Array(job === 'right' ? 0 : m).fill(0));
    }
  });

  test.each(JOBS)('job %s gives the documented form of a hidden structure', (job) => {
    for (let seed = 0; seed < 60; seed++) {
      const random = new Random(seed);
      const structure = randomStructure(random, seed % 30, { longest: 4, radius: 1 });
      const { A, E } = hiddenPencil(random, structure);
      const form = slKlf(A, E, { job, fast: seed % 3 > 0 });
      expectOrthogonal(form.Q);
      expectOrthogonal(form.Z);
      expectEquivalent(form.Q, A, form.Z, form.A);
      expectEquivalent(form.Q, E, form.Z, form.E);
      expectForm(form, job);
      expect(form.miev).toEqual(structure.miev);
      if (job !== 'left') expect(form.kr).toEqual(structure.kr);
      if (job !== 'right') expect(form.kl).toEqual(structure.kl);
      if (job === 'right' || job === 'left') continue;
      const finite = eigenvalues(cut(form.A, form.finite), cut(form.E, form.finite));
      expect(spectralDistance(finite, eigenvaluesOf(structure))).toBeLessThan(1e-12);
    }
  });

  test.each([
    [6, 2],
    [15, 1],
    [40, 1],
    [15, 3],
    [40, 3],
  ])('order 100, with blocks up to %i and eigenvalues up to %i', (longest, radius) => {
    for (let seed = 0; seed < 8; seed++) {
      const random = new Random(seed);
      const structure = randomStructure(random, 100, { longest, radius });
      const { A, E } = hiddenPencil(random, structure);
      const { kr, kl, miev } = structure;
      expect(gklf(A, E, { job: JOBS[seed % 2] }).info, `seed ${seed}`).toMatchObject({ kr, kl, miev });
    }
  });

  test.each(JOBS)('job %s keeps large eigenvalues out of long chains', (job) => {
    // Along these chains a rounding error grows by 30¹², and the plain staircase swallows all the eigenvalues.
    const structure = { kr: [1, 12], kl: [12], miev: [1, 2], finite: [0.5, 30, { re: -10, im: 25 }] };
    const { A, E } = hiddenPencil(new Random(3), structure);
    const form = slKlf(A, E, { job });
    expectForm(form, job);
    expectOrthogonal(form.Q);
    expectOrthogonal(form.Z);
    expectEquivalent(form.Q, A, form.Z, form.A);
    expectEquivalent(form.Q, E, form.Z, form.E);
    expect([form.kr, form.kl, form.miev]).toEqual([job === 'left' ? [] : [1, 12], job === 'right' ? [] : [12], [1, 2]]);
  });

  test('a double eigenvalue is kept out of a long chain too', () => {
    const { A, E } = canonicalPencil({ kr: [10], finite: [20, 20] });
    A.set(10, 12, 1);
    const random = new Random(4);
    const [Q, Z] = [randomOrthogonal(random, 12), randomOrthogonal(random, 13)];
    expect(gklf(Q.mul(A).mul(Z), Q.mul(E).mul(Z)).info).toMatchObject({ kr: [10], mf: 2 });
  });

  test('errors that the data bring along do not raise the normal rank', () => {
    for (let seed = 0; seed < 20; seed++) {
      const random = new Random(seed);
      const { A, E } = hiddenPencil(random, { kr: [4], kl: [4], miev: [2], finite: [5, -8] });
      const { info } = gklf(A.add(random.matrix(A.rows), 1e-12), E);
      expect(info, `seed ${seed}`).toMatchObject({ kr: [4], kl: [4], nrank: 12 });
    }
  });

  test('info lists the blocks from the top left, and an unsplit part by its negative size', () => {
    const { A, E } = hiddenPencil(new Random(1), { kr: [0, 2], miev: [1, 3], finite: [0.5], kl: [1] });
    const stairs = { mr: [1, 1, 0], nr: [2, 1, 1], ml: [1, 1], nl: [0, 1], mf: 1, nrank: 8 };
    expect(gklf(A, E).info).toMatchObject({ ...stairs, minf: [1, 1, 2] });
    expect(gklf(A, E, { jobopt: 'reverse' }).info).toMatchObject({ ...stairs, minf: [2, 1, 1] });
    expect(gklf(A, E, { job: 'right' }).info).toMatchObject({ ...stairs, mf: 0, ml: [-3], nl: [-2] });
    expect(gklf(A, E, { job: 'left' }).info).toMatchObject({ ...stairs, mf: 0, mr: [-3], nr: [-5] });
  });

  test.each(JOBS)('job %s leaves out Q, or carries given rows, with the same form', (job) => {
    const random = new Random(2);
    const { A, E } = hiddenPencil(random, { kr: [2], miev: [2], finite: [1], kl: [1, 1] });
    const full = gklf(A, E, { job });
    expect(gklf(A, E, { job, qopt: 'noQ' })).toEqual({ ...full, Q: Matrix.zeros(0) });
    const [startQ, startZ] = [random.matrix(3, A.rows), random.matrix(1, A.cols)];
    const carried = kroneckerForm(A, E, { ...pencilTolerances(A, E, {}), job, startQ, startZ });
    expectSmall(carried.Q.sub(startQ.mul(full.Q)), startQ.norm());
    expectSmall(carried.Z.sub(startZ.mul(full.Z)), startZ.norm());
  });

  test('a given tolerance is obeyed, and the margin tells the other reading', () => {
    const [A, E] = [Matrix.identity(2), Matrix.diagonal([1, 1e-5])];
    expect(gklf(A, E, { atol2: 0.9e-5 }).info).toMatchObject({ mf: 2, margin: { kept: 1e-5, tol: 0.9e-5 } });
    expect(gklf(A, E, { atol2: 1.1e-5 }).info).toMatchObject({ mf: 1, miev: [1], margin: { dropped: 1e-5 } });
  });

  test('bad input is refused by name', () => {
    expectError(() => gklf([[1, 2]], [[1]]), 'dimension', /gklf: E/);
    expectError(() => gklf([[NaN]], [[1]]), 'not-finite', /gklf: A/);
    expectError(() => gklf([[1e308, 1e308]], [[1, 0]]), 'limit', /gklf: A.*scale/);
    expectError(() => gklf(1, 1, { job: 'full' }), 'option', /job/);
  });
});
