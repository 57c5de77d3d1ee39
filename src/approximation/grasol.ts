/** Approximate solutions of G·X = F and X·G = F. */
import { glinfnorm } from '../analysis/glinfnorm.js';
import { DescriptorError } from '../errors.js';
import { giofac } from '../factorization/giofac.js';
import { irreducible } from '../factorization/irreducible.js';
import { type Complex, formatComplex, type Margin, withMargin } from '../matrix/index.js';
import type { DescriptorSystem, SystemLike } from '../model/index.js';
import {
  flag,
  nonNegative,
  type OptionsOf,
  type RankOptions,
  rankOptionsOf,
  rankSchema,
  readOptions,
} from '../options/index.js';
import { excess } from '../options/stability.js';
import { checkPoleOptions, type PoleOptions, poleSchema } from '../pencil/pole-options.js';
import type { Side } from '../rational/operands.js';
import { type DistanceOptions, distanceSchema, leastPeakDistance, leastQuadraticDistance } from './least-distance.js';
import { readPair } from './operand-pair.js';
import { solveOuter, strayPole } from './outer-solution.js';
import { stableParts } from './stable-parts.js';

/**
 * The options of {@link grasol} and {@link glasol}. `poles` and `sdeg` place the free poles of X; `sdeg` defaults to
 * −0.05, or 0.95 in discrete time.
 */
export interface MatchingOptions extends RankOptions, PoleOptions, DistanceOptions {
  /** A zero of G this close to the stability boundary is on it. Default: √ε. */
  offset?: number;
  /** Take the solution of the least order for the optimal G·X, unless it is unstable. Default: false. */
  mindeg?: boolean;
  /** Minimize the H₂ norm, and not the H∞ norm. Default: false. */
  h2sol?: boolean;
}

/** The result of {@link grasol} and {@link glasol}. */
export interface MatchingSolution {
  /** Stable and proper, except that zeros of G on the stability boundary may be among its poles. */
  X: DescriptorSystem;
  info: {
    /** The normal rank of G. */
    nrank: number;
    /** The norm of the error that X leaves. The H₂ norm of an error with a feedthrough is infinite in continuous time. */
    mindist: number;
    /** Whether G has zeros on the stability boundary, which in continuous time includes infinity. */
    nonstandard: boolean;
    margin: Margin;
  };
}

const schema = { ...rankSchema, ...poleSchema, ...distanceSchema, offset: nonNegative, mindeg: flag, h2sol: flag };
type Options = OptionsOf<typeof schema>;

/** The requested poles, and a stability degree that admits them. */
function freePoles(operation: string, { poles = [], sdeg }: Options, ts: number): { poles: Complex[]; sdeg: number } {
  checkPoleOptions(operation, { poles, sdeg }, ts !== 0);
  const unstable = poles.find((pole) => excess(ts, pole) >= 0);
  if (unstable)
    throw new DescriptorError('option', `${operation}: poles must be stable, but has ${formatComplex(unstable)}`);
  const least = poles.reduce((degree, pole) => Math.max(degree, excess(ts, pole) / 2), -0.05);
  return { poles, sdeg: sdeg ?? least + Number(ts !== 0) };
}

function solveRight(operation: string, G: DescriptorSystem, givenF: DescriptorSystem, options: Options) {
  const { offset, mindeg = false, h2sol = false, gamma, reltol } = options;
  const tolerances = rankOptionsOf(options);
  const placement = freePoles(operation, options, G.ts);
  const F = irreducible(operation, givenF, tolerances);
  const pole = strayPole(operation, F, tolerances).stray;
  if (pole) {
    const advice = `gsdec(F, { job: 'stable' }) splits off its stable part`;
    throw new DescriptorError('no-solution', `${operation}: F must be stable and proper, but has ${pole}; ${advice}`);
  }

  const { Gi, Go, info } = giofac(G, { ...tolerances, offset });
  const { nrank } = info;
  const nonstandard = info.nfuz + info.niuz > 0;
  const { stable, antistable } = stableParts(operation, 'F', Gi.conjugate().mul(F), { offset: 0 });
  const outputs = Array.from({ length: G.outputs }, (_, i) => i);
  const [first, second] = [outputs.slice(0, nrank), outputs.slice(nrank)].map((rows) => ({
    stable: stable.select(rows),
    antistable: antistable.select(rows),
  }));
  const size = glinfnorm(F, { rtolinf: 0.1 }).value;
  const problem = { operation, first, second, size };
  const { Y, distance } = h2sol ? leastQuadraticDistance(problem) : leastPeakDistance(problem, { gamma, reltol });

  const X = solveOuter({ operation, Go, Y, size, nonstandard, tolerances, placement, mindeg });
  return { X, info: { nrank, mindist: distance, nonstandard } };
}

function match(side: Side, first: SystemLike, second: SystemLike, given: unknown): MatchingSolution {
  const operation = `g${side[0]}asol`;
  const options = readOptions(operation, given, schema);
  if (options.h2sol && options.gamma !== undefined) {
    throw new DescriptorError('option', `${operation}: gamma bounds the H∞ norm, so it does not go with h2sol`);
  }
  const [G, F] = readPair(operation, first, second, { names: ['G', 'F'], counted: 'last', side });
  const { result, margin } = withMargin(() => solveRight(operation, G, F, options));
  return { X: side === 'left' ? result.X.pertranspose() : result.X, info: { ...result.info, margin } };
}

/**
 * Model matching: the stable X that minimizes ‖G·X − F‖ in the H∞ or the H₂ norm, or keeps the H∞ norm below `gamma`.
 * F is stable; G may be unstable, improper and of any rank. Zeros of G on the stability boundary make the problem
 * non-standard, and may become poles of X. A number in the place of F is a count: write the constant 1 as `[[1]]`.
 *
 * The inner–outer factorization G = Gi·[Go; 0] leaves a least-distance problem for Y = Go·X, and `grsol` gives X
 * (B. A. Francis, A Course in H∞ Control Theory, 1987).
 *
 * @example
 * ```ts
 * const { X, info } = grasol(tf`(s-1)/(s+2)`, tf`1/(s+1)`); // info.mindist = 0.5
 * ```
 */
export function grasol(G: SystemLike, F: SystemLike, options?: MatchingOptions): MatchingSolution;
/** The same for GF = [G F], where F has `mf` inputs. */
export function grasol(GF: SystemLike, mf: number, options?: MatchingOptions): MatchingSolution;
export function grasol(G: SystemLike, F: SystemLike, options?: MatchingOptions): MatchingSolution {
  return match('right', G, F, options);
}

/**
 * The stable X that minimizes ‖X·G − F‖. The dual of {@link grasol}.
 *
 * @example
 * ```ts
 * const { X, info } = glasol(tf`[1/(s+1), 1/(s+2)]`, tf`[1/(s+1), 0]`, { h2sol: true }); // info.mindist = 0.4028
 * ```
 */
export function glasol(G: SystemLike, F: SystemLike, options?: MatchingOptions): MatchingSolution;
/** The same for GF = [G; F], where F has `pf` outputs. */
export function glasol(GF: SystemLike, pf: number, options?: MatchingOptions): MatchingSolution;
export function glasol(G: SystemLike, F: SystemLike, options?: MatchingOptions): MatchingSolution {
  return match('left', G, F, options);
}
