/** Systems made of other systems. The states of the parts are kept, in their order unless said otherwise. */
import { DescriptorError } from '../errors.js';
import { checkOrder, Matrix } from '../matrix/index.js';
import { oneOf, readOptions } from '../options/index.js';
import { columnOf, diagonalOf, rowOf, scaledBy } from './algebra.js';
import { closedLoopOf } from './quotient.js';
import { commonSamplingTime } from './sampling-time.js';
import {
  type DescriptorSystem,
  misfit,
  readIndices,
  resultOf,
  sizeOf,
  type SystemLike,
  toSystem,
  toSystems,
} from './system.js';

function join(
  operation: string,
  operands: SystemLike[],
  combine: typeof rowOf,
  shared?: 'outputs' | 'inputs',
): DescriptorSystem {
  const names = operands.map((_, k) => `G${k + 1}`);
  const parts = operands.map((operand, k) => toSystem(operand, names[k]));
  const ts = commonSamplingTime(parts, names);
  for (const side of ['outputs', 'inputs'] as const) {
    if (side !== shared)
      checkOrder(
        parts.reduce((total, G) => total + G[side], 0),
        side,
      );
  }
  const odd = shared ? parts.findIndex((G) => G[shared] !== parts[0][shared]) : -1;
  if (odd < 0) return resultOf(combine(parts), ts);
  const sizes = `G1 is ${sizeOf(parts[0])} and ${names[odd]} is ${sizeOf(parts[odd])}`;
  throw new DescriptorError('dimension', `${operation}: ${sizes}, but all must have the same number of ${shared}`);
}

/**
 * `[G1 G2 …]`: the systems have inputs of their own, and their outputs are added.
 *
 * @example
 * ```ts
 * hcat(tf([1], [1, 1]), 2).inputs; // 2
 * ```
 */
export function hcat(...systems: SystemLike[]): DescriptorSystem {
  return join('hcat', systems, rowOf, 'outputs');
}

/**
 * `[G1; G2; …]`: the systems share their inputs, and have outputs of their own.
 *
 * @example
 * ```ts
 * vcat(tf([1], [1, 1]), 2).outputs; // 2
 * ```
 */
export function vcat(...systems: SystemLike[]): DescriptorSystem {
  return join('vcat', systems, columnOf, 'inputs');
}

/**
 * diag(G1, G2, …): the systems side by side, unconnected. MATLAB calls it `append`.
 *
 * @example
 * ```ts
 * blockDiagonal(tf([1], [1, 1]), [[1, 2]]).inputs; // 3
 * ```
 */
export function blockDiagonal(...systems: SystemLike[]): DescriptorSystem {
  return join('blockDiagonal', systems, diagonalOf);
}

/**
 * …·G2·G1: the output of each system drives the next. The states of the last come first.
 *
 * @example
 * ```ts
 * series(tf([1], [1, 1]), tf([1], [1, 0])).order; // 2
 * ```
 */
export function series(first: SystemLike, ...others: SystemLike[]): DescriptorSystem {
  return others.reduce((H: DescriptorSystem, next, k) => toSystem(next, `G${k + 2}`).mul(H), toSystem(first, 'G1'));
}

/**
 * G1 + G2 + …: the systems share their inputs, and their outputs are added.
 *
 * @example
 * ```ts
 * const pid = parallel(2, tf([1], [1, 0]), tf([0.1, 0], [1]));
 * ```
 */
export function parallel(first: SystemLike, ...others: SystemLike[]): DescriptorSystem {
  return others.reduce((G: DescriptorSystem, next, k) => G.add(toSystem(next, `G${k + 2}`)), toSystem(first, 'G1'));
}

/** The options of {@link feedback}. */
export interface FeedbackOptions {
  /** The sign with which the loop is closed. Default: `-1`. */
  sign?: 1 | -1;
}

/**
 * The closed loop y = G·u, u = r + sign·H·y, which is G·(I − sign·H·G)⁻¹. H is the identity by default, and a number
 * stands for that multiple of it.
 *
 * An algebraic loop that is singular, or nearly so, is kept as an equation of the descriptor model, so the closed loop
 * may be improper.
 *
 * @example
 * ```ts
 * const T = feedback(tf([1], [1, 0]), 2); // 1/(s + 2)
 * T.A.get(0, 0); // -2
 * ```
 */
export function feedback(forward: SystemLike, back: SystemLike = 1, options: FeedbackOptions = {}): DescriptorSystem {
  const { sign = -1 } = readOptions('feedback', options, { sign: oneOf(1, -1) });
  const plant = toSystem(forward, 'G');
  const path = typeof back === 'number' && Number.isFinite(back) ? Matrix.identity(plant.outputs).scale(back) : back;
  const { G, H, ts } = toSystems({ G: plant, H: path });
  if (H.outputs !== G.inputs || H.inputs !== G.outputs) {
    throw misfit('feedback', G, H, `H must be ${G.inputs}×${G.outputs}`);
  }
  return resultOf(closedLoopOf(G, scaledBy(H, sign)), ts);
}

/**
 * The same system with its states and equations reordered: the new state k is the old state `order[k]`.
 *
 * @example
 * ```ts
 * xperm(dss({ A: [[1, 0], [0, 2]], B: [[1], [1]], C: [[1, 1]] }), [1, 0]).A.get(0, 0); // 2
 * ```
 */
export function xperm(system: SystemLike, order: ArrayLike<number>): DescriptorSystem {
  const G = toSystem(system);
  const P = readIndices(order, G.order, 'xperm: order');
  if (P.length !== G.order || new Set(P).size !== G.order) {
    throw new DescriptorError('dimension', `xperm: order must list each of the ${G.order} states once`);
  }
  return G.with({ A: G.A.select(P, P), E: G.E.select(P, P), B: G.B.select(P), C: G.C.select(undefined, P) });
}
