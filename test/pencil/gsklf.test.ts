import { describe, expect, test } from 'vitest';
import { dss, gminreal, gsklf, gzero, Matrix, rdss } from '../../src/index.js';
import { singularValues } from '../../src/lapack/index.js';
import { seeds, systemWithZeros } from '../support/factors.js';
import { expectError, expectOrthogonal } from '../support/ratios.js';
import { expectSameSet } from '../support/responses.js';

/** Checks the equivalence and the pattern, and gives the system in the middle block. */
function middleBlock(G, options) {
  const { A, E, Q, Z, info } = gsklf(G, options);
  [Q, Z].forEach((U) => expectOrthogonal(U));
  const pencil = [
    Matrix.vcat(Matrix.hcat(G.A, G.B), Matrix.hcat(G.C, G.D)),
    Matrix.blockDiagonal(G.E, Matrix.zeros(G.outputs, G.inputs)),
  ];
  const rows = Matrix.blockDiagonal(Q, Matrix.identity(G.outputs));
  [A, E].forEach((M, k) => expect(rows.transposeMul(pencil[k]).mul(Z).sub(M).norm()).toBeLessThan(1e-10 * M.norm()));

  const [left, order, rank, last] = info.dimsc;
  const [bottom, middle, right] = [G.order - last, left + order, left + order + rank];
  const top = bottom - order;
  for (const M of [A, E])
    expect(M.block(top, M.rows, 0, left).norm() + M.block(bottom, G.order, 0, right).norm()).toBe(0);
  for (const M of [E.block(top, bottom, left, middle), A.block(bottom, G.order, right, A.cols)])
    expect(Math.min(...singularValues(M))).toBeGreaterThan(1e-6);
  const basis = dss({
    A: A.block(top, bottom, left, middle),
    E: E.block(top, bottom, left, middle),
    B: A.block(top, bottom, middle, right),
    C: A.block(G.order, A.rows, left, middle),
    D: A.block(G.order, A.rows, middle, right),
  });
  return { basis, info };
}

describe('gsklf', () => {
  test('the empty system', () => {
    expect(gsklf([]).info.dimsc).toEqual([0, 0, 0, 0, 0, 0]);
  });

  test.each(seeds(16))('each selection puts its zeros into the middle block, seed %i', (seed) => {
    const { G, rank, leftDegree, zeros, infinite } = systemWithZeros(seed);
    const { stable, boundary, unstable } = zeros;
    const all = [...stable, ...boundary, ...unstable];
    const selections = {
      none: [[], 0],
      all: [all, infinite],
      finite: [all, 0],
      infinite: [[], infinite],
      stable: [stable, 0],
      unstable: [unstable, G.ts ? infinite : 0],
      's-unstable': [[...boundary, ...unstable], infinite],
    };
    for (const [selection, [finite, atInfinity]] of Object.entries(selections)) {
      const { basis, info } = middleBlock(gminreal(G).sys, { zeros: selection });
      expect(info).toMatchObject({ nrank: rank, nfuz: boundary.length, niuz: G.ts ? 0 : infinite });
      expect(basis.order, selection).toBe(leftDegree + finite.length + atInfinity);
      expectSameSet(gzero(basis, { atol: 1e-9 }).finite, finite, 1e-6);
    }
  });

  test('uncontrollable infinite eigenvalues go to the last block', () => {
    const G = rdss({ order: 2, outputs: 2, uncontrollableInfinite: [3], seed: 1 });
    expect(middleBlock(G, {}).info.dimsc.slice(0, 4)).toEqual([0, 2, 1, 3]);
  });

  test('bad input is refused', () => {
    expectError(() => gsklf(1, { zeros: 'some' }), 'option', /"s-unstable"/);
    expectError(() => gsklf(dss({ A: 0, E: 0, B: 1, C: 1 })), 'singular-pencil');
  });
});
