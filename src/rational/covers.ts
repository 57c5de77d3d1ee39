/** Order reduction by minimal dynamic covers: the four public functions. */
import { DescriptorError } from '../errors.js';
import { rankOf, solve } from '../lapack/index.js';
import { Matrix, withMargin } from '../matrix/index.js';
import { sumOf } from '../model/algebra.js';
import type { DescriptorSystem, Realization, SystemLike } from '../model/index.js';
import { resultOf } from '../model/system.js';
import { type RankOptions, rankSchema, readOptions } from '../options/index.js';
import { separateSpectrum } from '../slicot/spectral/sl-gsep.js';
import type { ConditionInfo } from './conditioning.js';
import { polynomialDegrees } from './degrees.js';
import { drivenBy } from './loops.js';
import { type CoverType, minimalCover } from './minimal-cover.js';
import { type Operands, readOperands, type Side } from './operands.js';
import { inputRange, outputRange, stateRange } from './parts.js';
import { reciprocals, type ScaledSystem, scaledSystem, unscaled } from './scaled-system.js';

export interface CoverInfo extends ConditionInfo {
  /** The orders of the diagonal blocks of the staircase form of Y, from the top left. */
  stdim: number[];
  /** The Frobenius norm of the feedforward gain, which is Y at infinity; 0 for a cover of type 1. */
  gnorm: number;
}

export interface CoverResult {
  /** The system of reduced order. */
  X: DescriptorSystem;
  /** The proper factor that achieves it. It has the states of the proper part of X. */
  Y: DescriptorSystem;
  info: CoverInfo;
}

/** [G1 G2] as a part with an invertible E, plus the polynomial part of G1 if it has one. */
function splitProperPart(
  operation: string,
  scaled: ScaledSystem,
  m1: number,
): { proper: Realization; polynomial?: Realization } {
  const { model, tolerances, options } = scaled;
  const n = model.A.rows;
  if (model.E.isIdentity() || rankOf(model.E, tolerances.tolE) === n) return { proper: model };
  const { A, E, B, C, leading } = separateSpectrum(model, { ...options, job: 'finite', form: 'diagonal' });
  const zero = Matrix.zeros(model.D.rows, model.D.cols);
  const infinite = stateRange({ A, E, B, C, D: zero }, leading, n);
  const second = inputRange(infinite, m1);
  if (polynomialDegrees(second, scaled).some((degree) => degree > 0)) {
    throw new DescriptorError(
      'no-solution',
      `${operation}: G2 is improper; only G1 may be. Try grsol or glsol with mindeg`,
    );
  }
  const constant = zero.clone().setBlock(0, m1, second.C.mul(solve(second.A, second.B)));
  return {
    proper: stateRange({ A, E, B, C, D: model.D.sub(constant) }, 0, leading),
    polynomial: inputRange(infinite, 0, m1),
  };
}

function rightCover(operation: string, { system, split }: Operands, type: CoverType, options: RankOptions) {
  const scaled = scaledSystem(operation, system, options, 'minimal');
  const { proper, polynomial } = splitProperPart(operation, scaled, split);
  const [p, m] = [system.outputs, system.inputs];
  const strictlyProper = { ...proper, D: Matrix.zeros(p, m) };
  const { reduced, ...info } = minimalCover(strictlyProper, split, type, scaled.options);

  const closed = drivenBy(reduced, p, p + split);
  const Y = outputRange(closed, p + split);
  const [D1, D2] = [proper.D.columnRange(0, split), proper.D.columnRange(split)];
  const X = { ...Y, C: closed.C.rowRange(0, p).add(D2.mul(Y.C)), D: D1.add(D2.mul(Y.D)) };

  const { input, output, ts } = scaled;
  const inUnits = (model: Realization, rows: Float64Array): DescriptorSystem =>
    resultOf(unscaled(model, scaled, { rows, columns: reciprocals(input.subarray(0, split)) }), ts);
  return {
    X: inUnits(polynomial ? sumOf([X, polynomial]) : X, reciprocals(output)),
    Y: inUnits(Y, input.subarray(split)),
    info,
  };
}

function cover(side: Side, type: CoverType, G1: SystemLike, G2: SystemLike, given?: RankOptions): CoverResult {
  const operation = `g${side[0]}mcover${type}`;
  const options = readOptions(operation, given, rankSchema);
  const operands = readOperands(operation, G1, G2, { names: ['G1', 'G2'], counted: 'first', side });
  const { result, margin } = withMargin(() => rightCover(operation, operands, type, options));
  const { X, Y } = result;
  const info = { ...result.info, gnorm: Y.D.norm(), margin };
  if (side === 'right') return { X, Y, info };
  return { X: X.pertranspose(), Y: Y.pertranspose(), info: { ...info, stdim: info.stdim.reverse() } };
}

/**
 * Order reduction by a right minimal dynamic cover of type 1: X = G1 + G2·Y with Y strictly proper, and [X; Y] of the
 * least order.
 *
 * G2 must be proper. Of an improper G1 the proper part is reduced, and the polynomial part is kept. X itself has the
 * least McMillan degree if G2 is maximally observable, as a minimal nullspace basis is.
 *
 * Method: the controllability staircase form with two groups of inputs (A. Varga, Reliable algorithms for computing
 * minimal dynamic covers for descriptor systems, MTNS 2004), from which the chains of G1's inputs are split off by
 * plane rotations.
 *
 * @example
 * ```ts
 * const G = tf`[1/(s+1)/(s+2), 1/(s+2)]`;
 * const { X, Y } = grmcover1(G, 1); // the first input is G1's
 * X.order; // 1
 * ```
 */
export function grmcover1(G1: SystemLike, G2: SystemLike, options?: RankOptions): CoverResult;
/** The same for G = [G1 G2], where G1 has `m1` inputs. */
export function grmcover1(G: SystemLike, m1: number, options?: RankOptions): CoverResult;
export function grmcover1(G1: SystemLike, G2: SystemLike, options?: RankOptions): CoverResult {
  return cover('right', 1, G1, G2, options);
}

/**
 * Order reduction by a right minimal dynamic cover of type 2: X = G1 + G2·Y with Y proper, and [X; Y] of the least
 * order. Otherwise as {@link grmcover1}.
 *
 * @example
 * ```ts
 * const { X, Y } = grmcover2(tf`[(s+3)/(s+1)]`, tf`[1/(s+1)]`); // X = 1 and Y = −2
 * ```
 */
export function grmcover2(G1: SystemLike, G2: SystemLike, options?: RankOptions): CoverResult;
/** The same for G = [G1 G2], where G1 has `m1` inputs. */
export function grmcover2(G: SystemLike, m1: number, options?: RankOptions): CoverResult;
export function grmcover2(G1: SystemLike, G2: SystemLike, options?: RankOptions): CoverResult {
  return cover('right', 2, G1, G2, options);
}

/**
 * Order reduction by a left minimal dynamic cover of type 1: X = G1 + Y·G2 with Y strictly proper, and [X Y] of the
 * least order. The dual of {@link grmcover1}.
 *
 * @example
 * ```ts
 * const { X, Y } = glmcover1(tf`[1/(s+1)/(s+2)]`, tf`[1/(s+2)]`);
 * X.order; // 1
 * ```
 */
export function glmcover1(G1: SystemLike, G2: SystemLike, options?: RankOptions): CoverResult;
/** The same for G = [G1; G2], where G1 has `p1` outputs. */
export function glmcover1(G: SystemLike, p1: number, options?: RankOptions): CoverResult;
export function glmcover1(G1: SystemLike, G2: SystemLike, options?: RankOptions): CoverResult {
  return cover('left', 1, G1, G2, options);
}

/**
 * Order reduction by a left minimal dynamic cover of type 2: X = G1 + Y·G2 with Y proper, and [X Y] of the least
 * order. The dual of {@link grmcover2}.
 *
 * @example
 * ```ts
 * const { X, Y } = glmcover2(tf`[(s+3)/(s+1); 1/(s+1)]`, 1); // the first output is G1's; X = 1 and Y = −2
 * ```
 */
export function glmcover2(G1: SystemLike, G2: SystemLike, options?: RankOptions): CoverResult;
/** The same for G = [G1; G2], where G1 has `p1` outputs. */
export function glmcover2(G: SystemLike, p1: number, options?: RankOptions): CoverResult;
export function glmcover2(G1: SystemLike, G2: SystemLike, options?: RankOptions): CoverResult {
  return cover('left', 2, G1, G2, options);
}
