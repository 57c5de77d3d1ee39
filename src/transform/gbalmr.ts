import { DescriptorError } from '../errors.js';
import { solve } from '../lapack/index.js';
import { call, Matrix } from '../matrix/index.js';
import { DescriptorSystem, type SystemLike, toSystem } from '../model/index.js';
import { count, EPS, flag, nonNegative, readOptions } from '../options/index.js';
import { isStandard, type ModelMatrices, stateRange } from '../slicot/realization/model.js';
import { type BoundaryOptions, boundarySchema, stableRealization } from './located-poles.js';

/** The options of {@link gbalmr}. */
export interface BalancedReductionOptions extends BoundaryOptions {
  /** Balance the result: E = I, and both Gramians are the same diagonal matrix. Default: false. */
  balance?: boolean;
  /** The order of the result, or the minimal order if that is lower. Default: set by `rtol`. */
  order?: number;
  /** Keep the steady-state gain, by singular perturbation in place of truncation; the result is balanced. Default: false. */
  matchdc?: boolean;
  /** Hankel singular values up to this share of the largest are dropped. Default: √ε, or none if `order` is given. */
  rtol?: number;
  /** The guide's name for `rtol`. */
  tol?: number;
}

/** A reduced model. */
export interface BalancedReduction {
  sys: DescriptorSystem;
  /** The Hankel singular values of G, largest first, the dropped ones included. */
  hsv: number[];
}

const schema = { ...boundarySchema, balance: flag, order: count, matchdc: flag, tol: nonNegative };

/** What rounding errors leave of a Hankel singular value that is zero, relative to the terms that cancel in it. */
const CANCELLATION = 50 * EPS;

/** Balanced truncation of a stable model in Schur form, to at most `order` states. */
export function truncate(
  operation: string,
  model: ModelMatrices,
  ts: number,
  { order = model.A.rows, rtol = 0, balance = true } = {},
): { model: ModelMatrices; hsv: number[] } {
  const { A, E, B, C, D } = model;
  const [n, m, p] = [A.rows, D.cols, D.rows];
  const standard = isStandard(model);
  const result = call('truncate_model', {
    discrete: ts !== 0,
    standard,
    balance,
    n,
    m,
    p,
    a: A,
    e: standard ? { rows: n, cols: 0 } : E,
    b: B,
    c: C,
    tolerances: [0, rtol, CANCELLATION],
    order: Math.min(order, n),
    hsv: n,
  });
  if (result.info === 2) {
    const cause = 'a pole of G is too close to the stability boundary for its Gramians to exist';
    throw new DescriptorError('no-solution', `${operation}: ${cause}; gsdec splits off the stable part`);
  }
  if (result.info !== 0 || !result.hsv.every(Number.isFinite)) {
    throw new DescriptorError('not-finite', `${operation}: the Gramians of G overflow; try other units`);
  }
  const reduced = { A: result.a, E: standard ? E : result.e, B: result.b, C: result.c, D };
  return { model: stateRange(reduced, 0, result.order), hsv: Array.from(result.hsv) };
}

/** Sets the derivatives, or the increments, of the states from `order` on to zero, in a model with E = I. */
function residualize({ A, B, C, D }: ModelMatrices, ts: number, order: number): ModelMatrices {
  const n = A.rows;
  const fast = A.block(order, n, order, n).add(Matrix.identity(n - order), ts === 0 ? 0 : -1);
  const coupling = Matrix.hcat(A.block(order, n, 0, order), B.rowRange(order));
  const settled = solve(fast, coupling, 'gbalmr: the block of A that belongs to the dropped states');
  const [states, inputs] = [settled.columnRange(0, order), settled.columnRange(order)];
  const [A12, C2] = [A.block(0, order, order, n), C.columnRange(order)];
  return {
    A: A.block(0, order, 0, order).sub(A12.mul(states)),
    E: Matrix.identity(order),
    B: B.rowRange(0, order).sub(A12.mul(inputs)),
    C: C.columnRange(0, order).sub(C2.mul(states)),
    D: D.sub(C2.mul(inputs)),
  };
}

/**
 * Balanced model reduction of a stable and proper G. The result is minimal and stable, and ‖G − sys‖∞ is at most twice
 * the sum of the dropped Hankel singular values. Stability is only certain if the last kept value is larger than the
 * first dropped one.
 *
 * The Cholesky factors of the Gramians give the projection, by the balancing-free square-root method (Varga 1991) or
 * the square-root method (Tombs and Postlethwaite, Int. J. Control 46, 1987). `matchdc` is the singular perturbation
 * approximation (Liu and Anderson, Int. J. Control 50, 1989).
 *
 * @example
 * ```ts
 * const { sys, hsv } = gbalmr(tf`1/(s+1) + 0.001/(s+50)`, { order: 1 });
 * console.log(sys.order, hsv.length); // 1 2
 * ```
 */
export function gbalmr(system: SystemLike, options?: BalancedReductionOptions): BalancedReduction {
  const {
    tol,
    rtol: relative = tol,
    order,
    balance = false,
    matchdc,
    ...given
  } = readOptions('gbalmr', options, schema);
  const G = toSystem(system, 'G');
  const { ts } = G;
  const rtol = relative || (order === undefined ? Math.sqrt(EPS) : 0);
  const stable = stableRealization('gbalmr', G, given);
  const { model, hsv } = truncate('gbalmr', stable, ts, matchdc ? {} : { order, rtol, balance });
  const kept = Math.min(model.A.rows, order ?? Infinity, hsv.filter((value) => value > rtol * hsv[0]).length);
  const sys = new DescriptorSystem({ ...(matchdc ? residualize(model, ts, kept) : model), ts }, 'result');
  // In discrete time, truncation does not leave a balanced model balanced.
  if (!balance || matchdc || ts === 0 || kept === hsv.length) return { sys, hsv };
  const { model: balanced } = truncate('gbalmr', stableRealization('gbalmr', sys, {}), ts);
  return { sys: new DescriptorSystem({ ...balanced, ts }, 'result'), hsv };
}
