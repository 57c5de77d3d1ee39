import { describe, expect, it } from 'vitest';
import { gsorsf, type Matrix } from '../../src/index.js';
import { upperTriangle } from '../../src/lapack/index.js';
import { eigenvalues } from '../../src/lapack/schur.js';
import { Random } from '../../src/matrix/index.js';
import { excess } from '../../src/options/stability.js';
import { slGsep } from '../../src/slicot/index.js';
import { eigenvaluesOf, hiddenPencil, randomStructure } from '../support/pencils.js';
import { expectEquivalent, expectError, expectOrthogonal, expectSmall } from '../support/ratios.js';
import { expectSameSet } from '../support/responses.js';

function regularPencil(seed: number) {
  const random = new Random(seed);
  const { miev, finite } = randomStructure(random, random.integer(1, 16), { longest: 4 });
  return { random, miev, poles: eigenvaluesOf({ finite }), ...hiddenPencil(random, { miev, finite }) };
}

function expectSchurShape({ A, E }: { A: Matrix; E: Matrix }) {
  expect(A.sub(upperTriangle(A, -1)).norm() + E.sub(upperTriangle(E)).norm()).toBe(0);
}

describe('gsorsf', () => {
  it('takes the empty pencil', () => {
    expect(gsorsf([], []).info).toMatchObject({ dims: [0, 0, 0, 0], ni: [] });
  });

  it('orders the four blocks of random pencils, in both directions', () => {
    for (let seed = 0; seed < 120; seed++) {
      const { A, E, miev, poles } = regularPencil(seed);
      const [disc, reverse] = [seed % 2 === 1, seed % 4 > 1];
      const form = gsorsf(A, E, { disc, reverse });
      expectOrthogonal(form.Q);
      expectOrthogonal(form.Z);
      expectEquivalent(form.Q, A, form.Z, form.A);
      expectEquivalent(form.Q, E, form.Z, form.E);
      expectSchurShape(form);

      const good = poles.filter((pole) => excess(Number(disc), pole) < 0);
      const bad = poles.filter((pole) => !good.includes(pole));
      const ni = [4, 3, 2].map((size) => miev.filter((block) => block >= size).length).filter(Boolean);
      const dims = [miev.length, good.length, bad.length, ni.reduce((sum, size) => sum + size, 0)];
      expect(form.info).toMatchObject({ dims: reverse ? [...dims].reverse() : dims, ni: reverse ? ni.reverse() : ni });

      const [S, T] = [form.A, form.E].map((M) => (reverse ? M.pertranspose() : M));
      const within = (from: number, to: number) =>
        eigenvalues(S.block(from, to, from, to), T.block(from, to, from, to));
      expect(T.columnRange(0, dims[0]).norm()).toBe(0);
      expectSameSet(within(dims[0], dims[0] + dims[1]), good, 1e-8);
      expectSameSet(within(dims[0] + dims[1], A.rows - dims[3]), bad, 1e-8);
    }
  });

  it('leaves the higher-order infinite eigenvalues among the bad ones without sepinf', () => {
    const { A, E } = hiddenPencil(new Random(1), { miev: [1, 2], finite: [-1, -3, 2] });
    const form = gsorsf(A, E, { sepinf: false, smarg: -2 });
    expect(form.info).toMatchObject({ dims: [2, 1, 3, 0], ni: [] });
    expectEquivalent(form.Q, A, form.Z, form.A);
    expectSchurShape(form);
  });

  it('refuses a singular or rectangular pencil', () => {
    const { A, E } = hiddenPencil(new Random(2), { kr: [1], kl: [2], finite: [1] });
    expectError(() => gsorsf(A, E), 'singular-pencil', /gsorsf/);
    expectError(() => gsorsf([[1, 2]], [[1, 2]]), 'dimension', /gsorsf: A/);
  });
});

describe('slGsep', () => {
  it.each(['triangular', 'schur', 'decoupled', 'diagonal'] as const)('gives the %s form for each job', (form) => {
    for (let seed = 0; seed < 40; seed++) {
      const { random, A, E, poles } = regularPencil(seed);
      const [n, job] = [A.rows, (['finite', 'infinite', 'stable', 'unstable'] as const)[seed % 4]];
      const [B, C] = [random.matrix(n, 2), random.matrix(3, n)];
      const result = slGsep({ A, E, B, C }, { job, form });
      const { Q, Z, leading } = result;
      const stable = poles.filter(({ re }) => re < 0).length;
      expect(leading).toBe({ finite: poles.length, infinite: n - poles.length, stable, unstable: n - stable }[job]);
      expectSmall(Q.transposeMul(A).mul(Z).sub(result.A), Q.norm() * A.norm() * Z.norm());
      expectSmall(Q.transposeMul(E).mul(Z).sub(result.E), Q.norm() * E.norm() * Z.norm());
      expectSmall(Q.transposeMul(B).sub(result.B), Q.norm() * B.norm());
      expectSmall(C.mul(Z).sub(result.C), C.norm() * Z.norm());
      for (const M of [result.A, result.E]) {
        expect(M.block(leading, n, 0, leading).norm()).toBe(0);
        if (form.startsWith('d')) expect(M.block(0, leading, leading, n).norm()).toBe(0);
      }
      if (!form.startsWith('d')) [Q, Z].forEach((U) => expectOrthogonal(U));
      if (form === 'schur' || form === 'diagonal') expectSameSet(result.eigenvalues, poles, 1e-8);
    }
  });
});
