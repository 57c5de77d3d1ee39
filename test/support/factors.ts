/** Systems with a known structure, and checks of what a factorization promises. */
import { expect } from 'vitest';
import { gpole, gzero, gminreal, rdss, rss, zpk } from '../../src/index.js';
import { type Complex, Matrix, Random } from '../../src/matrix/index.js';
import { blockDiagonal, type DescriptorSystem, toSystem } from '../../src/model/index.js';
import { excess } from '../../src/options/stability.js';
import { boundaryPoints, expectIdentity, SAMPLE_POINTS, valueAt } from './responses.js';

export const seeds = (count: number) => Array.from({ length: count }, (_, seed) => seed);

export const mirrored = (ts: number, { re, im }: Complex) =>
  ts === 0 ? { re: -re, im } : { re: re / (re * re + im * im), im: im / (re * re + im * im) };

/** The realization itself is proper and stable. */
export function expectStable(G: DescriptorSystem) {
  const { finite, infinite } = gpole(G);
  expect(infinite).toBe(0);
  expect(Math.max(...finite.map((pole) => excess(G.ts, pole)))).toBeLessThan(0);
}

export function expectInner(G: DescriptorSystem, { tol = 1e-9, points = boundaryPoints(G.ts) } = {}) {
  const gram = (at: Complex) => valueAt(G, at).transposeMul(valueAt(G, at));
  expectIdentity((at) => [gram(at), Matrix.identity(2 * G.inputs)], { tol, points });
}

/** left·right = product, relative to the size of the factors. */
export function expectProduct(
  left: DescriptorSystem,
  right: DescriptorSystem,
  product: DescriptorSystem,
  { tol = 1e-9, points = SAMPLE_POINTS } = {},
) {
  for (const at of points) {
    const [first, second] = [valueAt(left, at), valueAt(right, at)];
    expect(first.mul(second).sub(valueAt(product, at)).norm()).toBeLessThanOrEqual(tol * first.norm() * second.norm());
  }
}

export const zerosOf = (G: DescriptorSystem) => gzero(gminreal(G).sys);

export function expectSchurForm({ A, E }: { A: Matrix; E: Matrix }) {
  for (let j = 0; j < A.cols; j++) {
    for (let i = j + 1; i < A.rows; i++) {
      const mayBeNonzero = i === j + 1 && (j === 0 || A.get(j, j - 1) === 0);
      expect(Math.abs(E.get(i, j)) + (mayBeNonzero ? 0 : Math.abs(A.get(i, j))), `entry (${i}, ${j})`).toBe(0);
    }
  }
}

/** A system with poles on both sides of the boundary: standard or not, and in turn improper or with hidden modes. */
export function unstableSystem(seed: number, { improper = true } = {}) {
  const random = new Random(seed);
  const ts = random.pick([0, 0.5]);
  const sizes = { order: random.integer(1, 7), outputs: random.integer(1, 3), inputs: random.integer(1, 3) };
  const hidden = seed % 5 === 0 ? { uncontrollable: random.integer(0, 2), unobservable: random.integer(0, 2) } : {};
  const options = { ...sizes, ...hidden, ts, stable: false, seed };
  const chain = seed % 3 === 2 && (improper || ts !== 0) ? random.integer(2, 4) : 1;
  const G = seed % 3 === 0 ? rss(options) : rdss({ ...options, infinite: [chain, ...(seed % 2 ? [1] : [])] });
  const { finite } = gpole(gminreal(G).sys);
  expect(finite).toHaveLength(sizes.order);
  return { G, finite, unstable: finite.filter((pole) => excess(ts, pole) > 0), infinite: chain - 1 };
}

/** tall·diagonal·wide, with one zero of each kind in the diagonal factor, and sometimes an infinite pole. */
export function systemWithZeros(seed: number) {
  const random = new Random(seed);
  const ts = random.pick([0, 1]);
  const rank = random.integer(1, 2);
  const [p, m] = [rank + random.integer(0, 2), rank + random.integer(0, 1)];
  const [leftDegree, rightDegree] = [p > rank ? random.integer(0, 3) : 0, m > rank ? random.integer(0, 2) : 0];
  const real = (re: number) => ({ re, im: 0 });
  const pair = (re: number, im: number) => [im, -im].map((part) => ({ re, im: part }));
  const zeros = {
    stable: [real(ts ? 0.35 : -3.5)],
    boundary: random.pick([[], [real(ts ? -1 : 0)], ts ? pair(0.6, 0.8) : pair(0, 1.5)]),
    unstable: random.pick([[real(2.5)], pair(1.2, 0.7)]),
  };
  const finite = Object.values(zeros).flat();
  const excessOfPoles = random.pick([-1, 0, 1, 2]);
  const poles = seeds(finite.length + excessOfPoles).map((k) => (ts ? 0.93 - 0.31 * k : -0.4 - 0.55 * k));
  const scalar = toSystem(zpk(finite, poles, 1, { ts }));
  const tall = (seed % 2 ? rdss : rss)({ order: leftDegree, outputs: p, inputs: rank, ts, seed, stable: seed % 3 > 0 });
  const wide = rss({ order: rightDegree, outputs: rank, inputs: m, ts, seed: seed + 1000 });
  const G = tall.mul(blockDiagonal(scalar, Matrix.identity(rank - 1))).mul(wide);
  return { G, rank, leftDegree, zeros, infinite: Math.max(excessOfPoles, 0) };
}

/** G in other units of states, equations, inputs, outputs and time, each by factors up to `spread`. */
export function inOtherUnits(G: DescriptorSystem, seed: number, { spread = 1e6, signals = true } = {}) {
  const random = new Random(seed);
  const factor = () => spread ** random.uniform(-1, 1);
  const units = (count: number, change = true) => seeds(count).map(() => (change ? factor() : 1));
  const states = units(G.order);
  const L = Matrix.diagonal(G.isStandard ? states.map((unit) => 1 / unit) : units(G.order));
  const [R, In, Out] = [states, units(G.inputs, signals), units(G.outputs, signals)].map(Matrix.diagonal);
  const time = G.isDiscrete ? 1 : factor();
  const scaled = G.with({
    A: L.mul(G.A).mul(R).scale(time),
    E: G.isStandard ? G.E : L.mul(G.E).mul(R),
    B: L.mul(G.B).mul(In).scale(time),
    C: Out.mul(G.C).mul(R),
    D: Out.mul(G.D).mul(In),
  });
  /** A result in the old unit of time, multiplied by the given constant matrices. */
  const back = (H: DescriptorSystem, left = Matrix.identity(H.outputs), right = Matrix.identity(H.inputs)) =>
    H.with({
      A: H.A.scale(1 / time),
      B: H.B.mul(right).scale(1 / time),
      C: left.mul(H.C),
      D: left.mul(H.D).mul(right),
    });
  const inverse = (M: Matrix) => Matrix.diagonal(seeds(M.rows).map((k) => 1 / M.get(k, k)));
  return { scaled, time, back, In, Out, inverse };
}
