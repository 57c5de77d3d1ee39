/** Minimal orders with the default tolerances: after chains of operations, and in any units. */
import { describe, expect, it } from 'vitest';
import { chainCase, CHAINS, FAMILIES } from '../../bench/chain-families.js';
import {
  type DescriptorSystem,
  dss,
  gminreal,
  gpole,
  gzero,
  Matrix,
  rdss,
  rss,
  series,
  tf,
  vcat,
  zpk,
} from '../../src/index.js';
import { type Margin, Random } from '../../src/matrix/index.js';
import { prescale, scaleColumns, scaleRows } from '../../src/slicot/realization/scaling.js';
import { boundaryPoints, expectSameResponse, expectSameSet } from '../support/responses.js';
import { inOtherUnits, randomUnit } from '../support/units.js';

const isFull = Boolean(process.env.FULL_TESTS);
const seedOf = (random: Random) => random.integer(0, 1e9);

const hasLongChains = (family: string) => /cascade|two Jordan/.test(family);
const orderOf = (G: DescriptorSystem) => gminreal(G).sys.order;

function expectTrueOrder(family: string, chain: string, seed: number) {
  const { G, H, order } = chainCase(family, chain, seed);
  const { sys } = gminreal(H);
  expect(sys.order, `${chain}, seed ${seed}`).toBe(order);
  // Among poles of high multiplicity the response itself is ill conditioned.
  const where = hasLongChains(family) ? { points: boundaryPoints(G.ts) } : {};
  expectSameResponse(sys, H, { tol: 1e-7, floor: G.B.norm() * G.C.norm(), ...where });
}

describe('chains', () => {
  const seeds = isFull ? Array.from({ length: 40 }, (_, k) => k) : [0, 1, 7];
  const families = Object.keys(FAMILIES);
  /** No inner denominator moves a pole on the boundary, and `gnrcf` refuses the huge gains of some cascades. */
  const mayRefuse = { grcfid: /integrators|improper/, gnrcf: /multiple poles/ };

  it.each(families)('have their true order for the family "%s"', (family) => {
    for (const chain of Object.keys(CHAINS)) {
      if (chain.includes('rotated') || mayRefuse[chain]?.test(family)) continue;
      for (const seed of seeds) expectTrueOrder(family, chain, seed);
    }
  });

  it.each(families.filter((family) => !hasLongChains(family)))('have it beside a rotated copy, for "%s"', (family) => {
    for (const seed of [0, 1, 2, 3, 7]) {
      for (const chain of ['G − rotated G', '[G; rotated G]']) expectTrueOrder(family, chain, seed);
    }
  });

  it.each([
    [
      'a Jordan block that is close to losing a state',
      'two Jordan blocks of order up to 15',
      '[G; G]',
      [1, 48, 186, 316, 1099],
    ],
    ['a stair that is only magnified noise', 'two Jordan blocks of order up to 15', 'N·M⁻¹ − G', [3, 37, 83]],
    ['a large feedback', 'unstable', 'glcf', [3, 59, 61]],
    ['factors in other units', 'a cascade of three multiple poles', 'N·M⁻¹ − G', [19, 37]],
    ['states that no input reaches', 'a cascade of three multiple poles', 'glcf', [37, 81]],
  ])('have it in spite of %s', (_, family, chain, hardSeeds) => {
    for (const seed of hardSeeds) expectTrueOrder(family, chain, seed);
  });

  it('show a tie where a multiple pole may have lost a real state with the hidden ones', () => {
    const { H } = chainCase('two Jordan blocks of order up to 15', '[G; rotated G]', 48);
    const { dropped, tol } = gminreal(H).info.margin;
    expect(dropped).toBe(tol);
  });
});

describe('stiff cascades', () => {
  const POLES = [-1e-4, -1e-3, -0.01, -0.1, -1000];

  it('keep a fast pole behind slow ones', () => {
    const G = dss(zpk([], POLES, 1));
    expect(gminreal(G).sys).toBe(G);
  });

  it('lose only the pole that a zero cancels', () => {
    const H = series(dss(zpk([], POLES, 1)), dss(zpk([-0.01], [-3], 1)));
    const { sys } = gminreal(H);
    expectSameSet(gpole(sys).finite, [-1e-4, -1e-3, -0.1, -3, -1000]);
    expectSameResponse(sys, H, { tol: 1e-6, points: [1e-4, 0.01, 1].map((im) => ({ re: 0, im })) });
  });

  const speeds = (random: Random, n: number) => Array.from({ length: n }, () => 10 ** random.uniform(-4, 4));
  const lags = (given: number[]) =>
    dss(
      zpk(
        [],
        given.map((speed) => -speed),
        1,
      ),
    );
  const resonances = (given: number[]) =>
    dss(
      zpk(
        [],
        given.flatMap((w) => [w, -w].map((im) => ({ re: -w / 4, im }))),
        1,
      ),
    );

  it.each([
    ['lags', lags, 1],
    ['double lags', (given) => lags([...given, ...given]), 2],
    ['resonances', resonances, 2],
    [
      'lags with E ≠ I',
      (given) => given.map((w) => dss({ A: -1, E: 1 / w, B: 1, C: 1 })).reduce((G, H) => series(G, H)),
      1,
    ],
    ['lags in other units', (given, random) => inOtherUnits(random, lags(given)), 1],
    ['lags beside a hidden mode', (given) => lags(given).add(dss({ A: -1, B: 0, C: 1 })), 1],
  ])('of %s keep all their poles over eight decades', (_, make, statesEach) => {
    for (let seed = 0; seed < (isFull ? 200 : 20); seed++) {
      const random = new Random(seed);
      const n = random.integer(3, 8);
      expect(orderOf(make(speeds(random, n), random)), `seed ${seed}`).toBe(statesEach * n);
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
