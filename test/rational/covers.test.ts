import { describe, expect, it } from 'vitest';
import {
  dss,
  glmcover1,
  glmcover2,
  gpole,
  grmcover1,
  grmcover2,
  hcat,
  Matrix,
  rss,
  tf,
  vcat,
} from '../../src/index.js';
import { Random } from '../../src/matrix/index.js';
import { expectError } from '../support/ratios.js';
import { degreeOf, expectProduct, expectStaircase, hidden, inUnits, inverseUnits, sum, units } from './support.js';

const TYPES = [
  [1, grmcover1, glmcover1],
  [2, grmcover2, glmcover2],
];

const expectCover = (G, { X, Y }, tol?) => expectProduct([G, vcat(Matrix.identity(X.inputs), Y)], X, tol);

/**
 * The dimension of a minimal cover by Kimura's rule, in exact integer arithmetic: go through the columns of B, A·B, …
 * with B1 first (type 1) or B2 first (type 2), and count those from B1 that are independent of all before them.
 */
function leastOrder(A, B, m1, type) {
  const echelon = [];
  const isNew = (column) => {
    let rest = column;
    for (const { lead, row } of echelon) rest = rest.map((entry, i) => entry * row[lead] - rest[lead] * row[i]);
    const lead = rest.findIndex((entry) => entry !== 0n);
    return lead >= 0 && echelon.push({ lead, row: rest }) > 0;
  };
  const exact = (M) => M.toArray().map((row) => row.map(BigInt));
  const rows = exact(A);
  let columns = exact(B.transpose()).map((column, j) => ({ column, counts: j < m1 }));
  if (type === 2) columns.reverse();
  let order = 0;
  for (let power = 0; power < A.rows; power++) {
    order += columns.filter(({ column, counts }) => isNew(column) && counts).length;
    const timesA = (column) => rows.map((row) => row.reduce((total, entry, j) => total + entry * column[j], 0n));
    columns = columns.map(({ column, counts }) => ({ column: timesA(column), counts }));
  }
  return order;
}

describe.each(TYPES)('minimal covers of type %i', (type, right, left) => {
  it('take empty systems and empty groups of inputs', () => {
    expect(right(Matrix.zeros(0), 0).info).toMatchObject({ stdim: [], tcond: 1, fnorm: 0, gnorm: 0 });
    const G = rss({ order: 3, outputs: 2, inputs: 2, seed: 1 });
    expect([right(G, 0).X.order, right(G, 0).Y.outputs, right(G, 2).X.order]).toEqual([0, 2, 3]);
    expectProduct([right(G, 2).X], G);
  });

  it('have the order that exact arithmetic gives, on sparse integer systems in hidden coordinates', () => {
    for (let seed = 0; seed < 150; seed++) {
      const random = new Random(seed);
      const [n, m1, m2] = [random.integer(1, 9), random.integer(1, 3), random.integer(0, 3)];
      const sparse = (rows, cols) =>
        Matrix.build(rows, cols, () => (random.uniform() < 0.3 ? random.integer(-2, 2) : 0));
      const [A, B] = [sparse(n, n), sparse(n, m1 + m2)];
      const plain = dss({ A, B, C: Matrix.identity(n), D: random.matrix(n, m1 + m2), ts: seed % 2 });
      const G = seed % 3 === 0 ? plain : hidden(random, plain);
      const cover = right(G, m1);
      expect([cover.X.order, sum(cover.info.stdim)], `seed ${seed}`).toEqual(
        new Array(2).fill(leastOrder(A, B, m1, type)),
      );
      expectCover(G, cover);
      expectStaircase(cover.Y, cover.info.stdim);
      if (type === 1) expect([cover.Y.D.maxAbs(), cover.X.D.sub(G.D.columnRange(0, m1)).maxAbs()]).toEqual([0, 0]);
      expect(cover.info.gnorm).toBe(cover.Y.D.norm());
    }
  });

  it('stay accurate at order 100', () => {
    const G = rss({ order: 100, outputs: 3, inputs: 3, seed: 2 });
    const cover = right(G, 1);
    expect(cover.X.order).toBe(type === 1 ? 34 : 33);
    expectCover(G, cover, 1e-11);
  });

  it('do not depend on units', () => {
    for (let seed = 0; seed < 20; seed++) {
      const random = new Random(seed);
      const G = hidden(random, rss({ order: 10, outputs: 2, inputs: 4, seed }));
      const [outputs, first, second, time] = [
        units(random, 2),
        units(random, 2),
        units(random, 2),
        units(random, 1).get(0, 0),
      ];
      const { X, Y } = right(inUnits(G, outputs, Matrix.blockDiagonal(first, second), time, random), 2);
      expect(X.order).toBe(type === 1 ? 6 : 4);
      const back = (H, rows) => inUnits(H, rows, inverseUnits(first), 1 / time);
      expectCover(G, { X: back(X, inverseUnits(outputs)), Y: back(Y, second) });
    }
  });

  it('keep the polynomial part of an improper G1, in both calling forms and on both sides', () => {
    const G = rss({ order: 5, outputs: 2, inputs: 2, seed: 3 });
    const [G1, G2] = [G.select(undefined, 0).add(tf`[s^2; 2*s]`), G.select(undefined, 1)];
    const joint = hidden(new Random(3), hcat(G1, G2));
    const dual = left(G1.transpose(), G2.transpose());
    for (const cover of [right(G1, G2), right(joint, 1), { X: dual.X.transpose(), Y: dual.Y.transpose() }]) {
      expectCover(joint, cover);
      expect([cover.Y.order, gpole(cover.X).infinite, degreeOf(cover.X)]).toEqual(type === 1 ? [3, 2, 5] : [2, 2, 4]);
    }
  });

  it('list the stairs of a left cover from the top left', () => {
    const { X, info } = left(rss({ order: 7, outputs: 3, inputs: 2, seed: 4 }), 2);
    expect(info.stdim).toEqual(type === 1 ? [1, 2, 2] : [2, 2]);
    expectStaircase(X.pertranspose(), info.stdim.toReversed());
  });

  it('show a high gain in tcond and fnorm', () => {
    const nearly = (b) =>
      right(
        {
          A: [
            [-1, 0],
            [1, -2],
          ],
          B: [
            [1, 0],
            [type - 1, b],
          ],
          C: Matrix.identity(2),
        },
        1,
        { prescale: false },
      ).info;
    expect(nearly(1).tcond).toBeLessThan(10);
    expect(Math.min(nearly(1e-6).tcond, nearly(1e-6).fnorm + nearly(1e-6).gnorm)).toBeGreaterThan(1e5);
  });

  it('refuse bad input', () => {
    expectError(() => right(tf`[1/s]`, tf`[s]`), 'no-solution', /G2 is improper/);
    expectError(() => right(tf`[1/s]`, tf`[1/s; 1]`), 'dimension', /1 outputs and G2 has 2/);
    expectError(() => left(tf`[1/s]`, 2), 'dimension', /outputs of G1 is 2/);
    expectError(() => left(tf`[1/s]`, tf`[1/z]`), 'sampling-time');
    expectError(() => right(tf`[1/s]`, 1, { sdeg: -1 }), 'option');
  });
});
