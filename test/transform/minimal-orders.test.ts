/** Minimal orders with the default tolerances: after chains of operations, and in any units. */
import { describe, expect, it } from 'vitest';
import {
  type DescriptorSystem,
  dss,
  gminreal,
  gpole,
  grcf,
  gzero,
  Matrix,
  rdss,
  rss,
  tf,
  vcat,
} from '../../src/index.js';
import { randomOrthogonal } from '../../src/lapack/index.js';
import { type Margin, Random } from '../../src/matrix/index.js';
import { prescale, scaleColumns, scaleRows } from '../../src/slicot/realization/scaling.js';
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
    (random) => {
      const [n, { inputs: m, outputs: p }] = [random.integer(1, 6), sizes(random)];
      const A = Matrix.diagonal(Array.from({ length: n }, (_, k) => -1 - k));
      return dss({ A, B: sparse(random, n, m, 0.7), C: sparse(random, p, n, 0.7), D: sparse(random, p, m, 0.3) });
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

  const structureOf = ({ finite, infinite, info }) => [finite.length, infinite, info.kr, info.kl, info.miev].join('|');
  const reading = (result): [unknown, Margin] => [result.sys?.order ?? structureOf(result), result.info.margin];

  it.each([
    ['minimal order', gminreal],
    ['structure of the zeros', gzero],
    ['structure of the poles', gpole],
  ])('leave the %s as it is in 99 of 100 systems, and in the others the margin is narrow', (_, analyze) => {
    const systems = isFull ? 6000 : 400;
    let changed = 0;
    for (let seed = 0; seed < systems; seed++) {
      const random = new Random(seed);
      const G = families[seed % families.length](random);
      const H = withOtherSignals(random, inOtherUnits(random, G, { time: randomUnit(random) }));
      const [[expected], [actual, { kept, dropped, tol }]] = [G, H].map((model) => reading(analyze(model)));
      if (actual === expected) continue;
      changed++;
      expect(Math.min(kept / tol, tol / dropped), `seed ${seed}`).toBeLessThan(100);
    }
    expect(changed).toBeLessThanOrEqual(systems / 100);
  });

  it('do not hide the inputs of a state that no output shows, where all else is well scaled', () => {
    const inUnit = (unit: number) =>
      dss({
        A: Matrix.diagonal([-1, -2]),
        B: [
          [0, unit, 8 * unit],
          [1, 1, 1],
        ],
        C: [[0, 1]],
        D: [[2, 0, 0]],
      });
    expect(structureOf(gzero(inUnit(4e-9)))).toBe(structureOf(gzero(inUnit(1))));
  });

  it('do not hide a feedthrough between signals that meet no state', () => {
    const inUnit = (unit: number) =>
      dss({
        A: -1,
        B: [[0, 0]],
        C: [[1], [0], [1]],
        D: [
          [0, unit],
          [2, 1],
          [0, unit / 8],
        ],
      });
    expect(structureOf(gzero(inUnit(1e-10)))).toBe(structureOf(gzero(inUnit(1))));
  });

  it('leave no margin where a lone entry may be noise or an equation in a tiny unit', () => {
    const [A, E] = [Matrix.diagonal([1e-16, 1, 1]), Matrix.diagonal([0, 0, 1])];
    const { regular, margin } = gpole(dss({ A, E, B: [[1], [1], [1]], C: [[0, 0, 1]] })).info;
    expect(regular).toBe(false);
    expect(margin.tol / margin.dropped).toBeLessThan(2);
  });

  it('do not turn slow poles into integrators beside an equation in huge units', () => {
    const A = Matrix.from([
      [4, 0, 0],
      [1, 5, 0],
      [0, 1, 6],
    ]);
    const G = dss({ A, E: Matrix.diagonal([0, 0, 1]), B: [[1], [1], [1]], C: [[1, 1, 0]] });
    const [L, R] = [
      [1e6, 1, 1e-4],
      [1e6, 1, 1e-6],
    ].map((units) => Matrix.diagonal(units));
    const H = G.with({ A: L.mul(A).mul(R), E: L.mul(G.E).mul(R), B: L.mul(G.B), C: G.C.mul(R) });
    const { A: scaledA, E: scaledE } = prescale(H);
    expect(Math.abs(scaledA.get(2, 2) / scaledE.get(2, 2))).toBeGreaterThan(1e-3);
  });
});
