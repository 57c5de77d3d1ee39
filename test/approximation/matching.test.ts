import { describe, expect, test } from 'vitest';
import {
  dss,
  gh2norm,
  glasol,
  gminreal,
  gpole,
  grasol,
  isproper,
  isstable,
  Matrix,
  rss,
  tf,
  vcat,
} from '../../src/index.js';
import { Random } from '../../src/matrix/index.js';
import { drawSystem, gainsOf } from '../support/gains.js';
import { expectError } from '../support/ratios.js';
import { expectSameResponse, expectSameSet } from '../support/responses.js';

const TRIALS = process.env.FULL_TESTS ? 60 : 10;
const seeds = Array.from({ length: TRIALS }, (_, seed) => seed);

/** G is of any shape, unstable for odd seeds, and of rank 1 or improper for some. */
function drawProblem(seed: number, ts: number) {
  const random = new Random(seed);
  const [p, m] = [random.integer(1, 3), random.integer(1, 3)];
  const kind = { order: 3, stable: seed % 2 === 0 };
  const G =
    seed % 4 === 3
      ? drawSystem(random, ts, p, 1, kind).mul(drawSystem(random, ts, 1, m, kind))
      : drawSystem(random, ts, p, m, { ...kind, improper: seed % 6 === 1 && ts !== 0 });
  return { random, G, F: drawSystem(random, ts, p, random.integer(1, 2), { order: 3, stable: true }) };
}

describe('grasol and glasol', () => {
  test('empty and zero operands', () => {
    expect(grasol(Matrix.zeros(0), Matrix.zeros(0)).info).toMatchObject({ nrank: 0, mindist: 0, nonstandard: false });
    for (const G of [Matrix.zeros(1, 0), Matrix.zeros(1, 2)]) {
      const { X, info } = grasol(G, tf`3/(s+1)`);
      expect([X.outputs, X.inputs, info.nrank]).toEqual([G.cols, 1, 0]);
      expect(info.mindist).toBeCloseTo(3, 12);
    }
    expect(grasol(tf`(s-1)/(s+1)`, [[0]]).info.mindist).toBe(0);
  });

  test.each([0, 0.1])('a stable X reaches mindist, and nothing below it is possible (ts = %d)', (ts) => {
    for (const seed of seeds) {
      const { G, F } = drawProblem(seed, ts);
      const { X, info } = grasol(G, F, { mindeg: seed % 5 === 0 });
      expect([isstable(X), info.nonstandard], `seed ${seed}`).toEqual([true, false]);
      const size = Math.max(...gainsOf(F));
      expect(Math.max(...gainsOf(G.mul(X).sub(F))), `seed ${seed}`).toBeLessThan(info.mindist + 1e-7 * size);
      if (info.mindist > 0)
        expectError(() => grasol(G, F, { gamma: 0.999 * info.mindist }), 'no-solution', /least error/);
    }
  });

  test.each([0, 0.1])('no stable change of the H₂ solution lowers the error (ts = %d)', (ts) => {
    for (const seed of seeds.map((k) => 2 * k)) {
      const { random, G, F: given } = drawProblem(seed, ts);
      const F = ts === 0 ? given.mul(tf`1/(s+1)`) : given;
      const { X, info } = grasol(G, F, { h2sol: true });
      const error = G.mul(X).sub(F);
      const step = drawSystem(random, ts, X.outputs, X.inputs, { stable: true, order: 2 });
      const change = G.mul(ts === 0 ? step.mul(tf`1/(s+2)`) : step);
      // The error is orthogonal to every change, so the squares add up.
      const expected = Math.hypot(info.mindist, gh2norm(change));
      for (const changed of [error.add(change), error.sub(change)]) {
        const proper = gminreal(changed).sys;
        expect(
          gh2norm(ts === 0 ? proper.with({ D: proper.D.scale(0) }) : proper) / expected,
          `seed ${seed}`,
        ).toBeCloseTo(1, 7);
      }
    }
  });

  test.each([false, true])('an equation with a stable solution is solved exactly (h2sol: %s)', (h2sol) => {
    for (const seed of seeds) {
      const random = new Random(seed);
      const ts = seed % 2;
      const G = drawSystem(random, ts, random.integer(2, 3), 2, { stable: true, order: 4 });
      const exact = drawSystem(random, ts, 2, 1, { stable: true, order: 3 });
      const { X, info } = grasol(G, G.mul(exact), { h2sol });
      expect(info.mindist, `seed ${seed}`).toBeLessThan(1e-9);
      expectSameResponse(X, exact, { tol: 1e-6 });
    }
  });

  test('an inner factor of high order in discrete time, whose conjugate is nearly improper', () => {
    const [G, F] = [2, 1].map((inputs) =>
      rss({ order: 30, outputs: 3, inputs, ts: 1, seed: 6 - inputs, stable: true }),
    );
    const { X, info } = grasol(G, F);
    expect(Math.max(...gainsOf(G.mul(X).sub(F))) / info.mindist).toBeCloseTo(1, 3);
    const quadratic = grasol(G, F, { h2sol: true });
    expect(gh2norm(G.mul(quadratic.X).sub(F)) / quadratic.info.mindist).toBeCloseTo(1, 8);
  });

  test('one unstable zero fixes the error by interpolation', () => {
    const [G, F] = [tf`(z-2)/(z-0.5)`, tf`z/(z+0.25)`];
    expect(glasol(vcat(G, F), 1).info.mindist).toBeCloseTo(2 / 2.25, 12);
    expect(grasol(G, F, { h2sol: true }).info.mindist).toBeCloseTo((2 / 2.25) * Math.sqrt(1 - 1 / 4), 12);
    expect(grasol(tf`[1; 1/(s+1)]`, [[0], [1]], { h2sol: true }).info.mindist).toBe(Infinity);
  });

  test('zeros on the boundary are flagged, and become poles of X', () => {
    const { X, info } = grasol(tf`s(s-1)/(s+2)^2`, tf`1/(s+1)`);
    expect(info.nonstandard).toBe(true);
    expect(info.mindist).toBeCloseTo(0.5, 12);
    expectSameSet(gpole(X).finite, [0, -1]);
    const improper = grasol(tf`1/(s+1)`, [[1]]);
    expect([improper.info.nonstandard, isproper(improper.X)]).toEqual([true, false]);
    expectSameResponse(grasol(tf`s+1`, [[1]]).X, dss(tf`1/(s+1)`));
  });

  test('the free poles go where they are asked to', () => {
    const G = tf`[(s-1)/(s+1), (s-2)/(s+3)]`;
    expectSameSet(gpole(grasol(G, [[1]], { poles: [-0.01, -7] }).X).finite, [-0.01, -7], 1e-8);
    for (const { re } of gpole(grasol(G, [[1]], { sdeg: -4 }).X).finite) expect(re).toBeLessThan(-3.999);
    expectError(() => grasol(G, [[1]], { poles: [1] }), 'option', /stable/);
  });

  test('refusals', () => {
    expectError(() => grasol([[1]], tf`1/(s-3)`), 'no-solution', /F must be stable.*pole 3/);
    expectError(() => glasol([[1, 2]], [[1]]), 'dimension', /inputs/);
    expectError(() => grasol([[1]], [[1]], { h2sol: true, gamma: 1 }), 'option', /h2sol/);
  });
});
