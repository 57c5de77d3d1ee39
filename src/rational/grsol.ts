/** The linear rational equations G·X = F and X·G = F. */
import { withMargin } from '../matrix/index.js';
import type { DescriptorSystem, Realization, SystemLike } from '../model/index.js';
import { resultOf } from '../model/system.js';
import { flag, type OptionsOf, type RankOptions, rankSchema, readOptions } from '../options/index.js';
import { checkPoleOptions, type PoleOptions, poleSchema } from '../pencil/pole-options.js';
import type { ConditionInfo } from './conditioning.js';
import { fixedPolesWarning } from './free-poles.js';
import { type Operands, readOperands, type Side } from './operands.js';
import { inputRange } from './parts.js';
import { solveScaled } from './right-solution.js';
import { reciprocals, scaledSystem, unscaled } from './scaled-system.js';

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

/** Solves G·X = F for checked arguments. */
export function solveCompound(
  operation: string,
  { system, split: m }: Operands,
  options: OptionsOf<typeof schema>,
): RightSolution {
  const { mindeg = false, solgen = false, minreal = true } = options;
  const { result, margin } = withMargin(() => {
    const scaled = scaledSystem(operation, system, options);
    return { scaled, ...solveScaled(scaled, m, mindeg && !solgen ? { mindeg } : options) };
  });

  const { X, generator, info, scaled } = result;
  const inUnits = (model: Realization): DescriptorSystem => {
    const columns = new Float64Array(model.D.cols).fill(1);
    columns.set(reciprocals(scaled.input.subarray(m)));
    return resultOf(unscaled(model, scaled, { rows: scaled.input.subarray(0, m), columns }), system.ts);
  };
  return {
    X: inUnits(minreal || mindeg ? X : inputRange(generator, 0, system.inputs - m)),
    ...(solgen && { generator: inUnits(generator) }),
    info: { ...info, margin, ...fixedPolesWarning(options) },
  };
}

function solution(side: Side, G: SystemLike, F: SystemLike, given?: SolutionOptions): RightSolution {
  const operation = `g${side[0]}sol`;
  const options = readOptions(operation, given, schema);
  const operands = readOperands(operation, G, F, { names: ['G', 'F'], counted: 'last', side });
  checkPoleOptions(operation, options, operands.system.isDiscrete);
  return solveCompound(operation, operands, options);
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
