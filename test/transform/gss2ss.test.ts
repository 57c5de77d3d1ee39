import { expect, it } from 'vitest';
import { dss, gpole, gss2ss, Matrix, rdss, rss, tf } from '../../src/index.js';
import { singularValues, upperTriangle } from '../../src/lapack/index.js';
import { Random } from '../../src/matrix/index.js';
import { expectError } from '../support/ratios.js';
import { expectSameResponse, expectSameSet } from '../support/responses.js';
import { subdiagonals } from '../support/staircases.js';

it('leaves the empty system and standard models as they are', () => {
  for (const G of [dss(Matrix.zeros(0)), rss({ order: 3, seed: 1 })])
    expect(gss2ss(G)).toEqual({ sys: G, rankE: G.order });
});

it.each(['ident', 'diag', 'triu'])('gives E = diag(E₁₁, 0) in the shape %s, without non-dynamic modes', (eshape) => {
  [[], [1, 1], [1, 3], [2, 1, 1]].forEach((infinite, seed) => {
    const G = rdss({ order: 4, inputs: 2, outputs: 3, infinite, ts: 0.1, seed });
    const { sys, rankE } = gss2ss(G, { eshape });
    expect(rankE).toBe(G.order - infinite.length);
    expect([sys.order, sys.ts]).toEqual([G.order - infinite.filter((size) => size === 1).length, 0.1]);
    const leading = sys.E.block(0, rankE, 0, rankE);
    const expected = {
      ident: Matrix.identity(rankE),
      diag: Matrix.diagonal(singularValues(G.E).slice(0, rankE)),
      triu: upperTriangle(leading),
    }[eshape];
    expect(sys.E.sub(Matrix.blockDiagonal(expected, Matrix.zeros(sys.order - rankE))).maxAbs()).toBeLessThan(1e-13);
    expectSameResponse(sys, G);
  });
});

it('keeps a Hessenberg A beside a triangular E', () => {
  const random = new Random(2);
  const E = upperTriangle(random.matrix(7))
    .scale(0.3)
    .add(Matrix.diagonal([1, -2, 3, -1, 2, 1, -3]));
  const G = dss({ A: upperTriangle(random.matrix(7), -1), E, B: random.matrix(7, 2), C: random.matrix(1, 7) });
  const { sys } = gss2ss(G);
  expect([sys.E.isIdentity(), subdiagonals(sys.A)]).toEqual([true, 1]);
  expectSameResponse(sys, G, { tol: 1e-12 });
});

it('keeps the poles of a cascade exact', () => {
  const poles = Array.from({ length: 15 }, (_, k) => -1 - k);
  const G = poles.reduce((product, pole) => product.rdiv(dss(tf`s`).sub(pole)), dss(1));
  expectSameSet(gpole(gss2ss(G).sys).finite, poles, 1e-14);
});

it('refuses a singular pencil and an unknown shape', () => {
  expectError(() => gss2ss(dss({ A: 0, E: 0, B: 1, C: 1 })), 'singular-pencil', /gss2ss/);
  expectError(() => gss2ss(1, { eshape: 'full' }), 'option', /triu/);
});
