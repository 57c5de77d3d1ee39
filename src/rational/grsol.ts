/** The linear rational equations G·X = F and X·G = F. */
import { DescriptorError } from '../errors.js';
import { rankOf } from '../lapack/index.js';
import { Matrix, withMargin } from '../matrix/index.js';
import type { DescriptorSystem, Realization, SystemLike } from '../model/index.js';
import { resultOf } from '../model/system.js';
import { flag, type OptionsOf, type RankOptions, rankSchema, readOptions } from '../options/index.js';
import { kroneckerForm } from '../pencil/kronecker-form.js';
import { checkPoleOptions, type PoleOptions, poleSchema } from '../pencil/pole-options.js';
import { slGminr } from '../slicot/realization/sl-gminr.js';
import { type ConditionInfo, ORTHOGONAL, worstOf } from './conditioning.js';
import { polynomialDegrees } from './degrees.js';
import { requestsPoles } from './free-poles.js';
import { type ReducedEquation, reduceEquation, stateRange, withRightPoles } from './generator.js';
import { leastImproperSolution, type LeastOrderSolution, leastProperSolution } from './least-order.js';
import { nullPencil } from './null-pencil.js';
import { readOperands, type Side } from './operands.js';
import { inputRange, reciprocals, rescaled, type ScaledSystem, scaledSystem } from './scaled-system.js';

/** `poles` and `sdeg` place the free poles of the solution and of the generator. The zeros of G that F lacks stay poles. */
export interface SolutionOptions extends RankOptions, PoleOptions {
  /**
   * The proper solution of the least order or, if none is proper, the solution of the least McMillan degree. It has
   * no free poles, and need not be stable. Default: false.
   */
  mindeg?: boolean;
  /** Also give the generator of all solutions. Default: false. */
  solgen?: boolean;
  /** Give a minimal realization of X. Default: true. */
  minreal?: boolean;
}

export interface SolutionInfo extends ConditionInfo {
  /** The normal rank of G. */
  nrank: number;
  /** For each column of X (each row, for `glsol`), how many integrators or delays make it proper. */
  rdeg: number[];
  /** The order of the block of the generator that holds the finite zeros of G. */
  nf: number;
  /** The order of the block of the generator that holds its infinite eigenvalues. */
  ninf: number;
  /** Set when an option could not act on X. */
  warning?: string;
}

export interface RightSolution {
  X: DescriptorSystem;
  /** With `solgen`: [X0 N], such that the solutions are X0 + N·Z for all Z. */
  generator?: DescriptorSystem;
  info: SolutionInfo & {
    /** The number of free poles, which is the order of N. */
    nr: number;
    /** The number of columns of N. */
    mr: number;
  };
}

export interface LeftSolution {
  X: DescriptorSystem;
  /** With `solgen`: [X0; N], such that the solutions are X0 + Z·N for all Z. */
  generator?: DescriptorSystem;
  info: SolutionInfo & {
    /** The number of free poles, which is the order of N. */
    nl: number;
    /** The number of rows of N. */
    pr: number;
  };
}

const schema = { ...rankSchema, ...poleSchema, mindeg: flag, solgen: flag, minreal: flag };

export const FIXED_POLES = 'a result of the least order has no free poles, so poles and sdeg did not act on X';

/** The left part is observable, so it must not be driven at all. Where it seems to be, the rank of [G F] decides. */
function checkCompatible(side: Side, { generator, constraint, sizes }: ReducedEquation, scaled: ScaledSystem): void {
  const [m, mf] = [generator.D.rows, constraint.Dl.cols];
  const drive = Matrix.vcat(generator.B.block(generator.A.rows - sizes.nl, generator.A.rows, 0, mf), constraint.Dl);
  if (rankOf(drive, scaled.tolerances.tolA) === 0) return;
  const [rank, jointRank] = [m - sizes.mr, m + mf - nullPencil(scaled).degrees.length];
  if (jointRank <= rank) return;
  const [problem, compound] = side === 'right' ? ['grsol: G·X = F', '[G F]'] : ['glsol: X·G = F', '[G; F]'];
  throw new DescriptorError(
    'no-solution',
    `${problem} has no solution, because G has rank ${rank} and ${compound} has rank ${jointRank}; ` +
      `try g${side[0]}asol for the best approximation, or a larger atol if the data are inexact`,
  );
}

/** The numbers of infinite poles of the columns of a model that is observable at infinity. */
function columnDegrees(X: Realization, scaled: ScaledSystem): number[] {
  const { A, E, Q, infinite } = kroneckerForm(X.A, X.E, { ...scaled.tolerances, job: 'reverse', wantZ: false });
  return polynomialDegrees(stateRange({ ...X, A, E, B: Q.transposeMul(X.B) }, infinite.top, infinite.bottom), scaled);
}

function leastOrderSolution(scaled: ScaledSystem, m: number, rdeg: number[]): LeastOrderSolution & { rdeg: number[] } {
  const { basis } = nullPencil(scaled);
  if (rdeg.every((degree) => degree === 0)) return { ...leastProperSolution(basis, m, scaled.options), rdeg };
  const { X, ...conditioning } = leastImproperSolution(basis, m, scaled.options);
  return { X: slGminr(X, { ...scaled.options, job: 'nondynamic' }), ...conditioning, rdeg: columnDegrees(X, scaled) };
}

/** Solves G·X = F for the scaled [G F], in which G has `m` inputs. */
function solveRight(side: Side, scaled: ScaledSystem, m: number, options: OptionsOf<typeof schema>) {
  const { mindeg = false, solgen = false, minreal = true } = options;
  const F = inputRange(scaled.model, m);
  const mf = F.D.cols;
  const equation = reduceEquation(inputRange(scaled.model, 0, m), Matrix.vcat(F.B, F.D), scaled.tolerances);
  checkCompatible(side, equation, scaled);

  const { nr, nf, ninf, mr } = equation.sizes;
  const placed = withRightPoles(equation, mindeg && !solgen ? {} : options, scaled);
  const generator = stateRange(placed.generator, 0, nr + nf + ninf);
  const X0 = inputRange(generator, 0, mf);
  const rdeg = polynomialDegrees(stateRange(X0, nr + nf, nr + nf + ninf), scaled);
  const { X, ...found } =
    mindeg && mr > 0 && mf > 0
      ? leastOrderSolution(scaled, m, rdeg)
      : { ...ORTHOGONAL, X: minreal || mindeg ? slGminr(X0, scaled.options) : X0, rdeg };

  const { input, time, ts } = scaled;
  const columns = new Float64Array(mf + mr).fill(1);
  columns.set(reciprocals(input.subarray(m)));
  const inUnits = (model: Realization): DescriptorSystem =>
    resultOf(rescaled(model, { rows: input.subarray(0, m), columns: columns.subarray(0, model.D.cols), time }), ts);
  return {
    X: inUnits(X),
    ...(solgen && { generator: inUnits(generator) }),
    info: {
      ...{ nrank: m - mr, rdeg: found.rdeg, nr, nf, ninf, mr },
      ...worstOf(placed, found),
      ...(mindeg && requestsPoles(options) && { warning: FIXED_POLES }),
    },
  };
}

function solution(side: Side, G: SystemLike, F: SystemLike, given?: SolutionOptions): RightSolution {
  const operation = `g${side[0]}sol`;
  const options = readOptions(operation, given, schema);
  const { system, split } = readOperands(operation, G, F, { names: ['G', 'F'], counted: 'last', side });
  checkPoleOptions(operation, options, system.isDiscrete);
  const { result, margin } = withMargin(() =>
    solveRight(side, scaledSystem(operation, system, options), split, options),
  );
  return { ...result, info: { ...result.info, margin } };
}

/**
 * Solves G·X = F, for G and F of any rank, proper or not. If G and [G F] differ in rank, the error is `no-solution`.
 *
 * X is proper if any solution is. Its poles are those of F and the zeros of G that do not cancel, and `info.nr` free
 * ones, which are not stable unless `sdeg` or `poles` says so. A number in the place of F is a count: write the
 * constant 1 as `[[1]]`.
 *
 * Method: the Kronecker-like form of the system pencil of G, and for `mindeg` a minimal dynamic cover of type 2
 * (A. Varga, Computation of least order solutions of linear rational equations, MTNS 2004).
 *
 * @example
 * ```ts
 * const G = tf`[(s-1)/s/(s+1), (s-1)/s/(s+2)]`;
 * const F = tf`[(s-1)/(s+1)/(s+3)]`;
 * const { X } = grsol(G, F, { mindeg: true });
 * X.order; // 1
 * ```
 */
export function grsol(G: SystemLike, F: SystemLike, options?: SolutionOptions & { solgen?: false }): RightSolution;
/** With `solgen`, in either calling form, the result has the generator. */
export function grsol(
  G: SystemLike,
  F: SystemLike,
  options: SolutionOptions & { solgen: true },
): Required<RightSolution>;
/** The same for GF = [G F], where F has `mf` inputs. */
export function grsol(GF: SystemLike, mf: number, options?: SolutionOptions): RightSolution;
/** Either form, with options that are known only when the program runs. */
export function grsol(G: SystemLike, F: SystemLike, options?: SolutionOptions): RightSolution;
export function grsol(G: SystemLike, F: SystemLike, options?: SolutionOptions): RightSolution {
  return solution('right', G, F, options);
}

/**
 * Solves X·G = F. The dual of {@link grsol}.
 *
 * @example
 * ```ts
 * const G = tf`[1/(s+1); s/(s+2)]`;
 * const { X } = glsol(G, [[1]], { poles: [-3, -4] }); // a stable left inverse
 * ```
 */
export function glsol(G: SystemLike, F: SystemLike, options?: SolutionOptions & { solgen?: false }): LeftSolution;
/** With `solgen`, in either calling form, the result has the generator. */
export function glsol(
  G: SystemLike,
  F: SystemLike,
  options: SolutionOptions & { solgen: true },
): Required<LeftSolution>;
/** The same for GF = [G; F], where F has `pf` outputs. */
export function glsol(GF: SystemLike, pf: number, options?: SolutionOptions): LeftSolution;
/** Either form, with options that are known only when the program runs. */
export function glsol(G: SystemLike, F: SystemLike, options?: SolutionOptions): LeftSolution;
export function glsol(G: SystemLike, F: SystemLike, options?: SolutionOptions): LeftSolution {
  const { X, generator, info } = solution('left', G, F, options);
  const { nr, mr, ...shared } = info;
  return {
    X: X.pertranspose(),
    ...(generator && { generator: generator.pertranspose() }),
    info: { ...shared, nl: nr, pr: mr },
  };
}
