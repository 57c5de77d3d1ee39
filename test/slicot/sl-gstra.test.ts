import { expect, it } from 'vitest';
import { gprescale, Matrix, rdss, rss } from '../../src/index.js';
import { upperTriangle } from '../../src/lapack/index.js';
import { Random } from '../../src/matrix/index.js';
import { slGstra } from '../../src/slicot/index.js';
import { dualModel } from '../../src/slicot/realization/model.js';
import { expectError } from '../support/ratios.js';
import { expectStaircase, expectTransformed, subdiagonals } from '../support/staircases.js';
import { inOtherUnits } from '../support/units.js';

const lower = ({ A, E, B, C }) => ({ a: A, e: E, b: B, c: C });

function transformed(G, options) {
  const form = slGstra(G, options);
  expectTransformed(lower(G), lower(form), form.Q, form.Z);
  return form;
}

it.each(['scale', 'controllability', 'observability', 'svd', 'hessenberg'])('%s takes the empty system', (job) => {
  expect(slGstra({ A: [] }, { job }).order).toBe(0);
});

it.each([
  [undefined, [3, 3, 1]],
  [1, [1, 2, 1, 2, 1, 0]],
  [0, [0, 3, 0, 3, 0, 1]],
  [3, [3, 0, 3, 0, 1, 0]],
])('finds the staircases with the signals split at %s', (split, blocks) => {
  const groups = split === undefined ? [3] : [split, 3 - split];
  for (const make of [rss, rdss]) {
    for (const fast of [true, false]) {
      const G = make({ order: 7, inputs: 3, outputs: 2, uncontrollable: 2, seed: 1 });
      const form = transformed(G, { job: 'controllability', split, fast });
      const dual = transformed(G.transpose(), { job: 'observability', split, fast });
      for (const [{ A, E, B }, result] of [
        [form, form],
        [dualModel(dual), dual],
      ]) {
        expect(result).toMatchObject({ order: 7, blocks });
        expectStaircase(B, A, blocks, groups);
        expect([subdiagonals(E), E.isIdentity()]).toEqual([0, G.isStandard]);
      }
    }
  }
});

it.each([false, true])('finds the SVD-like form, with diagonal %s', (diagonal) => {
  const { A, E, blocks } = transformed(rdss({ order: 3, infinite: [1, 1, 2], seed: 2 }), { job: 'svd', diagonal });
  expect(blocks).toEqual([4, 2]);
  for (const [M, rank] of [
    [E, 4],
    [A.block(4, 7, 4, 7), 2],
  ] as const) {
    const triangle = upperTriangle(M.block(0, rank, 0, rank));
    const leading = diagonal ? upperTriangle(triangle.transpose()) : triangle;
    expect(M.sub(Matrix.blockDiagonal(leading, Matrix.zeros(M.rows - rank))).maxAbs()).toBe(0);
  }
});

it('finds the Hessenberg form', () => {
  const { A, E } = transformed(rdss({ order: 20, inputs: 2, infinite: [2], seed: 3 }), { job: 'hessenberg' });
  expect([subdiagonals(A), subdiagonals(E)]).toEqual([1, 0]);
});

it('scales as gprescale does', () => {
  const G = inOtherUnits(new Random(4), rdss({ order: 4, seed: 4 }));
  const { sys, left, right } = gprescale(G);
  expect(slGstra(G, { job: 'scale' })).toMatchObject({ A: sys.A, Q: left, Z: right });
});

it('refuses bad options', () => {
  expectError(() => slGstra({ A: 1 }, {}), 'option', /job/);
  expectError(() => slGstra({ A: 1, B: 1 }, { job: 'controllability', split: 2 }), 'option', /split/);
});
