/** Minimal orders with the default tolerances: after chains of operations, and in any units. */
import { describe, expect, it } from 'vitest';
import { type DescriptorSystem, dss, gminreal, grcf, Matrix, rdss, rss, tf, vcat } from '../../src/index.js';
import { randomOrthogonal } from '../../src/lapack/index.js';
import { Random } from '../../src/matrix/index.js';
import { scaleColumns, scaleRows } from '../../src/slicot/realization/scaling.js';
import { expectSameResponse } from '../support/responses.js';
import { inOtherUnits, randomUnit } from '../support/units.js';

const isFull = Boolean(process.env.FULL_TESTS);
const seedOf = (random: Random) => random.integer(0, 1e9);

function rotated(random: Random, G: DescriptorSystem) {
  const Q = randomOrthogonal(random, G.order);
  const similar = (M: Matrix) => Q.transposeMul(M).mul(Q);
  return G.with({ A: similar(G.A), E: G.isStandard ? G.E : similar(G.E), B: Q.transposeMul(G.B), C: G.C.mul(Q) });
}

const around = (random: Random, A: Matrix, m: number, E = Matrix.identity(A.rows)) =>
  rotated(random, dss({ A, E, B: random.matrix(A.rows, m), C: random.matrix(m, A.rows), D: random.matrix(m) }));

/** Jordan blocks of order 1 or 2, and 3 where several inputs keep them well controllable. */
function repeatedPoles(random: Random, n: number, m: number) {
  const blocks: Matrix[] = [];
  for (let left = n; left > 0; left -= blocks[blocks.length - 1].rows) {
    const [size, pole] = [Math.min(left, random.integer(1, m > 1 ? 3 : 2)), -0.3 * (blocks.length + 1)];
    blocks.push(Matrix.build(size, size, (i, j) => (i === j ? pole : Number(j === i + 1))));
  }
  return around(random, Matrix.blockDiagonal(...blocks), m);
}

describe.each([
  [
    'random',
    (random, order, m) => rss({ order, inputs: m, outputs: m, ts: random.pick([0, 1]), seed: seedOf(random) }),
  ],
  [
    'real',
    (random, n, m) => around(random, Matrix.diagonal(Array.from({ length: n }, () => -Math.exp(random.normal()))), m),
  ],
  ['repeated', repeatedPoles],
  [
    'zero',
    (random, n, m) => {
      const integrators = Matrix.build(2, 2, (i, j) => Number(j > i));
      return around(random, Matrix.blockDiagonal(integrators, rss({ order: n - 2, seed: seedOf(random) }).A), m);
    },
  ],
  ['infinite', (random, n, m) => rdss({ order: n - 3, inputs: m, outputs: m, infinite: [3], seed: seedOf(random) })],
])('chains on models with %s poles', (_, make) => {
  it.each([
    ['G − G', (G) => [G.sub(G), 0]],
    ['G − G in other coordinates', (G, random) => [G.sub(rotated(random, G)), 0]],
    ['G·G⁻¹', (G) => [G.mul(G.inv()), 0]],
    ['[G; G]', (G) => [vcat(G, G), G.order]],
    ['[G; G] in other coordinates', (G, random) => [vcat(G, rotated(random, G)), G.order]],
    [
      'N·M⁻¹ − G',
      (G) => {
        const { N, M } = grcf(G);
        return [N.mul(M.inv()).sub(G), 0];
      },
    ],
  ])('%s has its true order', (_, chain) => {
    for (const [n, m] of [
      [4, 1],
      [12, 1],
      [21, 1],
      [30, 1],
      [30, 2],
    ]) {
      const random = new Random(10 * n + m);
      const G = make(random, n, m);
      const [H, order] = chain(G, random);
      const { sys } = gminreal(H);
      expect(sys.order, `order ${n}, ${m} inputs`).toBe(order);
      expectSameResponse(sys, H, { tol: 1e-7, floor: G.B.norm() * G.C.norm() });
    }
  });
});

describe('units', () => {
  const sizes = (random: Random) => ({
    inputs: random.integer(1, 3),
    outputs: random.integer(1, 3),
    seed: seedOf(random),
  });
  const hidden = (random: Random) => ({ uncontrollable: random.integer(0, 2), unobservable: random.integer(0, 2) });
  const sparse = (random: Random, rows: number, cols: number, share: number) =>
    Matrix.build(rows, cols, () => (random.uniform() < share ? random.pick([-1, 1]) * random.uniform(0.3, 3) : 0));
  const polynomial = (random: Random) => Array.from({ length: random.integer(1, 4) }, () => random.integer(1, 9));

  const families = [
    (random) => rss({ order: random.integer(1, 8), ...hidden(random), ...sizes(random) }),
    (random) => {
      const infinite = {
        infinite: random.pick([[], [1], [2], [3, 1]]),
        uncontrollableInfinite: random.pick([[], [2]]),
      };
      return rdss({ order: random.integer(0, 6), ...infinite, ...hidden(random), ...sizes(random) });
    },
    (random) => {
      const [n, { inputs, outputs }] = [random.integer(1, 10), sizes(random)];
      const poles = Matrix.diagonal(Array.from({ length: n }, () => random.uniform(4, 6)));
      const E = Matrix.diagonal(Array.from({ length: n }, () => random.pick([0, 1, 2])));
      const A = sparse(random, n, n, random.pick([0, 0.2])).add(poles);
      return dss({ A, E, B: sparse(random, n, inputs, 0.5), C: sparse(random, outputs, n, 0.5) });
    },
    (random) => {
      const G = dss(tf([[polynomial(random), polynomial(random)]], [[polynomial(random), polynomial(random)]]));
      return vcat(G, G);
    },
    (random) => {
      const G = dss(tf([1], [1, ...Array(random.integer(1, 6)).fill(0)]));
      return random.pick([G, G.add(G), G.inv()]);
    },
  ];

  function withOtherSignals(random: Random, G: DescriptorSystem) {
    const [inputs, outputs] = [G.inputs, G.outputs].map((length) => Array.from({ length }, () => randomUnit(random)));
    return G.with({
      B: scaleColumns(G.B, inputs),
      C: scaleRows(G.C, outputs),
      D: scaleRows(scaleColumns(G.D, inputs), outputs),
    });
  }

  it('leave the minimal order as it is in 99% of all systems, and in the others the margin is narrow', () => {
    const systems = isFull ? 2000 : 400;
    let changed = 0;
    for (let seed = 0; seed < systems; seed++) {
      const random = new Random(seed);
      const G = families[seed % families.length](random);
      const { sys, info } = gminreal(withOtherSignals(random, inOtherUnits(random, G, { time: randomUnit(random) })));
      if (sys.order === gminreal(G).sys.order) continue;
      changed++;
      const { kept, dropped, tol } = info.margin;
      expect(Math.min(kept / tol, tol / dropped), `seed ${seed}`).toBeLessThan(100);
    }
    expect(changed).toBeLessThanOrEqual(systems / 100);
  });
});
