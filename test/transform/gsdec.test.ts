import { describe, expect, it } from 'vitest';
import { dss, gpole, gsdec, Matrix, rdss, rss, tf } from '../../src/index.js';
import { randomOrthogonal } from '../../src/lapack/index.js';
import { Random } from '../../src/matrix/index.js';
import { excess } from '../../src/options/stability.js';
import { expectError, expectSmall } from '../support/ratios.js';
import { expectSameResponse, expectSameSet } from '../support/responses.js';
import { inOtherUnits } from '../support/units.js';

const JOBS = ['finite', 'infinite', 'stable', 'unstable'] as const;

function draw(seed: number) {
  const shape = { order: 1 + (seed % 7), outputs: 2, inputs: 3, ts: seed % 3 ? 0 : 0.1, stable: false, seed };
  return seed % 5 ? rdss({ ...shape, infinite: [[], [1], [3, 1], [2, 2]][(seed % 5) - 1] }) : rss(shape);
}

describe('gsdec', () => {
  it('takes the empty system and a constant', () => {
    expect(gsdec(Matrix.zeros(0)).G1.order).toBe(0);
    const { G1, G2 } = gsdec([[1, 2]], { job: 'unstable' });
    expect([G1.D.toArray(), G2.D.toArray()]).toEqual([[[1, 2]], [[0, 0]]]);
  });

  it.each(JOBS)('gives G1 the %s poles, and the transformations that do it', (job) => {
    for (let seed = 0; seed < 30; seed++) {
      const G = draw(seed);
      const { G1, G2, Q, Z } = gsdec(G, { job });
      expectSameResponse(G1.add(G2), G);
      const size = Q.norm() * Z.norm();
      expectSmall(Q.mul(G.A).mul(Z).sub(Matrix.blockDiagonal(G1.A, G2.A)), size * G.A.norm());
      expectSmall(Q.mul(G.E).mul(Z).sub(Matrix.blockDiagonal(G1.E, G2.E)), size * G.E.norm());
      expect(G1.isStandard && G2.isStandard).toBe(G.E.isIdentity());
      const inside = job === 'finite' || job === 'stable' ? G1 : G2;
      const expected = gpole(G).finite.filter((pole) => job.endsWith('finite') || excess(G.ts, pole) < 0);
      expect(inside.order).toBe(expected.length);
      expectSameSet(gpole(inside).finite, expected);
    }
  });

  it('gives the same parts in any units', () => {
    for (let seed = 0; seed < 60; seed++) {
      const G = draw(seed);
      const H = inOtherUnits(new Random(seed), G);
      const { G1, G2, Q, Z } = gsdec(H, { job: 'stable' });
      expectSameResponse(G1, gsdec(G, { job: 'stable' }).G1, { tol: 1e-7 });
      const A = Matrix.blockDiagonal(G1.A, G2.A);
      expect(Q.mul(H.A).mul(Z).sub(A).norm()).toBeLessThan(1e-9 * A.norm());
    }
  });

  it('obeys smarg', () => {
    const { G1 } = gsdec(tf`1/((s+1)*(s+2000))`, { job: 'stable', smarg: -1500 });
    expectSameSet(gpole(G1).finite, [-2000]);
  });

  it('keeps a triple integrator together, though rounding scatters it to both sides', () => {
    const G = dss(tf`1/(s^3*(s+1))`);
    const U = randomOrthogonal(new Random(3), 4);
    const H = G.with({ A: U.transposeMul(G.A).mul(U), B: U.transposeMul(G.B), C: G.C.mul(U) });
    expectSameResponse(gsdec(H, { job: 'stable' }).G1, dss(tf`-1/(s+1)`));
  });

  it('refuses a singular pencil', () => {
    expectError(() => gsdec({ A: 0, E: 0, B: 1, C: 1 }), 'singular-pencil', /gsdec/);
  });
});
