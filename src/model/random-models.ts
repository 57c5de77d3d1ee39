/** Seeded random models whose structure is known, and hidden by orthogonal changes of coordinates. */
import { randomOrthogonal } from '../lapack/index.js';
import { checkOrder, Matrix, Random } from '../matrix/index.js';
import { count, flag, listOf, reader, readOptions } from '../options/index.js';
import { sumOf } from './algebra.js';
import { gainRealization, type Realization } from './realization.js';
import { samplingTime } from './sampling-time.js';
import { type DescriptorSystem, resultOf } from './system.js';

/** The options of {@link rss}. */
export interface RandomModelOptions {
  /** The number of finite poles of the transfer function matrix. Default: `1`. */
  order?: number;
  /** Default: `1`. */
  outputs?: number;
  /** Default: `1`. */
  inputs?: number;
  /** Default: `0`, continuous time. */
  ts?: number;
  /** Whether all finite eigenvalues are stable. If not, about half of them and at least one pole are unstable. Default: `true`. */
  stable?: boolean;
  /** A whole number. The same seed gives the same model on every platform. Default: a new one for each call. */
  seed?: number;
  /** The number of further states that no input reaches. Default: `0`. */
  uncontrollable?: number;
  /** The number of further states that no output shows. Default: `0`. */
  unobservable?: number;
}

/** The options of {@link rdss}. Each infinite block adds its size to the number of states. */
export interface RandomDescriptorOptions extends RandomModelOptions {
  /**
   * The sizes of the Jordan blocks at infinity. One of size k gives k − 1 infinite poles, as long as there are no more
   * blocks above size 1 than inputs and than outputs. Default: none.
   */
  infinite?: readonly number[];
  /** The sizes of further blocks at infinity that no input reaches. Default: none. */
  uncontrollableInfinite?: readonly number[];
  /** The sizes of further blocks at infinity that no output shows. Default: none. */
  unobservableInfinite?: readonly number[];
}

const standardSchema = {
  order: count,
  outputs: count,
  inputs: count,
  ts: samplingTime,
  stable: flag,
  seed: reader<number>('a whole number', Number.isSafeInteger),
  uncontrollable: count,
  unobservable: count,
};

const sizes = listOf(
  reader<number>('a whole number, 1 or more', (size) => Number.isInteger(size) && (size as number) > 0),
);
const descriptorSchema = {
  ...standardSchema,
  infinite: sizes,
  uncontrollableInfinite: sizes,
  unobservableInfinite: sizes,
};

/** A real eigenvalue or a conjugate pair as a diagonal block, well away from the stability boundary. */
function eigenvalueBlock(random: Random, isPair: boolean, isStable: boolean, ts: number): Matrix {
  const rotation = (re: number, im: number): Matrix =>
    Matrix.from(
      isPair
        ? [
            [re, im],
            [-im, re],
          ]
        : re,
    );
  if (ts === 0) return rotation(random.uniform(0.2, 3) * (isStable ? -1 : 1), random.uniform(0.3, 4));
  const radius = isStable ? Math.sqrt(random.uniform(0.02, 0.81)) : random.uniform(1.15, 2);
  const cosine = isPair ? random.uniform(-0.95, 0.95) : random.pick([-1, 1]);
  return rotation(radius * cosine, radius * Math.sqrt(1 - cosine * cosine));
}

/** Entries above the diagonal, small enough to leave the eigenvalues well conditioned. */
const coupling = (random: Random, n: number): Matrix =>
  Matrix.build(n, n, (i, j) => (i < j ? random.normal() / (4 * Math.sqrt(n)) : 0));

/** A standard model in Kalman's form: its unobservable states, the minimal part, and its uncontrollable states. */
function finitePart(random: Random, options: RandomModelOptions, p: number, m: number): Realization {
  const { order = 1, uncontrollable = 0, unobservable = 0, stable = true, ts = 0 } = options;
  const n = unobservable + order + uncontrollable;
  const A = coupling(random, n);
  let k = 0;
  for (const end of [unobservable, unobservable + order, n]) {
    while (k < end) {
      const isStable = stable || (k !== unobservable && random.uniform() < 0.5);
      const block = eigenvalueBlock(random, end - k > 1 && random.uniform() < 0.5, isStable, ts);
      A.setBlock(k, k, block);
      k += block.rows;
    }
  }
  const B = Matrix.vcat(random.matrix(n - uncontrollable, m), Matrix.zeros(uncontrollable, m));
  const C = Matrix.hcat(Matrix.zeros(p, unobservable), random.matrix(p, n - unobservable));
  return { A, E: Matrix.identity(n), B, C, D: random.matrix(p, m) };
}

function infiniteBlock(B: Matrix, C: Matrix): Realization {
  const n = B.rows;
  const E = Matrix.build(n, n, (i, j) => (j === i + 1 ? 1 : 0));
  return { ...gainRealization(Matrix.zeros(C.rows, B.cols)), A: Matrix.identity(n), E, B, C };
}

function prepare(options: RandomDescriptorOptions): { random: Random; p: number; m: number; ts: number } {
  const { order = 1, outputs: p = 1, inputs: m = 1, ts = 0, seed = Math.floor(Math.random() * 2 ** 52) } = options;
  const { uncontrollable, unobservable, infinite, uncontrollableInfinite, unobservableInfinite } = options;
  const parts = [uncontrollable, unobservable, infinite, uncontrollableInfinite, unobservableInfinite].flat();
  checkOrder(parts.reduce((total: number, size = 0) => total + size, order));
  checkOrder(p, 'outputs');
  checkOrder(m, 'inputs');
  return { random: new Random(seed), p, m, ts };
}

/**
 * A random standard model (E = I). Its poles are real or in conjugate pairs, of modulus near 1 and away from the
 * stability boundary; B, C and D have normally distributed entries.
 *
 * @example
 * ```ts
 * const G = rss({ order: 4, outputs: 2, inputs: 3, uncontrollable: 1, seed: 7 });
 * G.order; // 5
 * ```
 */
export function rss(options: RandomModelOptions = {}): DescriptorSystem {
  const given = readOptions('rss', options, standardSchema);
  const { random, p, m, ts } = prepare(given);
  const { A, E, B, C, D } = finitePart(random, given, p, m);
  const Q = randomOrthogonal(random, A.rows);
  return resultOf({ A: Q.mul(A).mulTranspose(Q), E, B: Q.mul(B), C: C.mulTranspose(Q), D }, ts);
}

/**
 * A random descriptor model: the finite part of {@link rss} under a well-conditioned E, beside chosen Jordan blocks
 * at infinity, in random orthogonal coordinates.
 *
 * @example
 * ```ts
 * const G = rdss({ order: 3, infinite: [3, 1], seed: 7 }); // 3 finite and 2 infinite poles, 1 non-dynamic mode
 * G.order; // 7
 * ```
 */
export function rdss(options: RandomDescriptorOptions = {}): DescriptorSystem {
  const given = readOptions('rdss', options, descriptorSchema);
  const { infinite = [], uncontrollableInfinite = [], unobservableInfinite = [] } = given;
  const { random, p, m, ts } = prepare(given);
  const finite = finitePart(random, given, p, m);
  const n = finite.A.rows;
  const R = coupling(random, n).add(Matrix.diagonal(Array.from({ length: n }, () => random.uniform(0.7, 1.5))));
  const { A, E, B, C, D } = sumOf([
    { ...finite, A: R.mul(finite.A), E: R, B: R.mul(finite.B) },
    ...infinite.map((k) => infiniteBlock(random.matrix(k, m), random.matrix(p, k))),
    ...uncontrollableInfinite.map((k) => infiniteBlock(Matrix.zeros(k, m), random.matrix(p, k))),
    ...unobservableInfinite.map((k) => infiniteBlock(random.matrix(k, m), Matrix.zeros(p, k))),
  ]);
  const [Q, Z] = [randomOrthogonal(random, A.rows), randomOrthogonal(random, A.rows)];
  return resultOf({ A: Q.mul(A).mul(Z), E: Q.mul(E).mul(Z), B: Q.mul(B), C: C.mul(Z), D }, ts);
}
