/** Minimal bases of the right and left nullspace of a rational matrix. */
import { DescriptorError } from '../errors.js';
import { formatNumber, withMargin } from '../matrix/index.js';
import { columnOf, rowOf } from '../model/algebra.js';
import { type DescriptorSystem, type Realization, type SystemLike, toSystem } from '../model/index.js';
import { resultOf } from '../model/system.js';
import {
  count,
  DEFAULT_OFFSET,
  flag,
  nonNegative,
  type OptionsOf,
  positive,
  type RankOptions,
  rankSchema,
  readOptions,
} from '../options/index.js';
import { checkPoleOptions, type PoleOptions, poleSchema } from '../pencil/pole-options.js';
import { checkBoundaryZeros, madeInner, numeratorOf, simpleVectors } from './bases.js';
import { type ConditionInfo, worstOf } from './conditioning.js';
import { freePoleGain, requestsPoles, sharePoles } from './free-poles.js';
import { withFeedback } from './loops.js';
import { nullPencil } from './null-pencil.js';
import type { Side } from './operands.js';
import { outputRange } from './parts.js';
import { reciprocals, type ScaledSystem, scaledSystem, unscaled, weighted } from './scaled-system.js';

/** What {@link grnull} and {@link glnull} share. `poles` and `sdeg` place the poles of a proper basis. */
export interface NullspaceOptions extends RankOptions, PoleOptions {
  /** A simple basis: the degrees of its vectors add up to its own. Default: false. */
  simple?: boolean;
  /** A minimal polynomial basis, which is always simple. Default: false. */
  polynomial?: boolean;
  /** A value within this distance of the stability boundary is on it. Default: √ε. */
  offset?: number;
  /** From this value of `info.tcond` on, `info.warning` is set. Default: 1e4. */
  tcond?: number;
}

export interface RightNullspaceOptions extends NullspaceOptions {
  /** The last `p2` outputs are those of G2 in G = [G1; G2]. Then G1·N1 = 0, and N = [N1; G2·N1]. Default: 0. */
  p2?: number;
  /** An inner basis, N~·N = I; with `simple`, each vector is inner. Default: false. */
  inner?: boolean;
}

export interface LeftNullspaceOptions extends NullspaceOptions {
  /** The last `m2` inputs are those of G2 in G = [G1 G2]. Then N1·G1 = 0, and N = [N1, N1·G2]. Default: 0. */
  m2?: number;
  /** A coinner basis, N·N~ = I; with `simple`, each vector is coinner. Default: false. */
  coinner?: boolean;
}

export interface NullspaceInfo extends ConditionInfo {
  /** The normal rank of G, or of G1. */
  nrank: number;
  /** The degrees of the vectors of a minimal polynomial basis, which are the Kronecker indices, in ascending order. */
  degs: number[];
  /** The orders of the diagonal blocks of N, from the top left: its stairs, or its simple or polynomial vectors. */
  stdim: number[];
  /** Set when `tcond` reaches the option of that name. */
  warning?: string;
}

export interface Nullspace {
  N: DescriptorSystem;
  info: NullspaceInfo;
}

const schema = { ...rankSchema, ...poleSchema, simple: flag, polynomial: flag, offset: nonNegative, tcond: positive };

type Request = OptionsOf<typeof schema> & { extra?: number; inner?: boolean };

const WORDS = {
  right: { operation: 'grnull', extra: 'p2', signals: 'outputs', inner: 'inner' },
  left: { operation: 'glnull', extra: 'm2', signals: 'inputs', inner: 'coinner' },
};

function checkRequest(side: Side, G: DescriptorSystem, request: Request): void {
  const { operation, extra, signals, inner } = WORDS[side];
  checkPoleOptions(operation, request, G.isDiscrete);
  if ((request.extra ?? 0) > G.outputs) {
    throw new DescriptorError(
      'dimension',
      `${operation}: ${extra} is ${request.extra}, but G has only ${G.outputs} ${signals}`,
    );
  }
  const choices = [
    request.polynomial && 'polynomial',
    request.inner && inner,
    requestsPoles(request) && 'poles or sdeg',
  ];
  const [first, second] = choices.filter(Boolean);
  if (second) {
    throw new DescriptorError(
      'option',
      `${operation}: ${first} fixes the poles of the basis, so it cannot go with ${second}`,
    );
  }
}

/** A basis in the caller's units, with vectors of length 1 at infinity unless they vanish there. */
function inUnits(basis: Realization, scaled: ScaledSystem): Realization {
  const { input, output } = scaled;
  const m = input.length;
  const rows = Float64Array.from([...input, ...reciprocals(output.subarray(m + output.length - basis.D.rows))]);
  const model = unscaled(basis, scaled, { rows });
  const length = ({ D }: Realization, j: number): number => D.block(0, m, j, j + 1).norm();
  const columns = Float64Array.from({ length: basis.D.cols }, (_, j) =>
    length(basis, j) > DEFAULT_OFFSET ? 1 / length(model, j) : 1,
  );
  return weighted(model, { columns });
}

/** The right nullspace, as the parts that have states of their own. */
function rightNullspace(operation: string, G: DescriptorSystem, request: Request) {
  const { extra = 0, polynomial, inner, offset } = request;
  const scaled = scaledSystem(operation, G, request);
  const pencil = nullPencil(scaled.model, scaled.tolerances, extra);
  const { basis, stairs, degrees } = pencil;
  if (inner && extra > 0) checkBoundaryZeros(operation, outputRange(basis, 0, G.inputs), scaled, offset);

  const separate = (request.simple || polynomial) && degrees.length > 0;
  const { vectors, tcond } = separate ? simpleVectors(pencil) : { vectors: [basis], tcond: 1 };
  const requests = separate ? sharePoles(operation, request, degrees) : [request];
  const finished = vectors.map((vector, k) => {
    if (polynomial && separate) return { model: inUnits(numeratorOf(vector), scaled), fnorm: 0 };
    const proper = inUnits(vector, scaled);
    if (inner) return madeInner(proper, G.inputs, G.ts);
    const F = freePoleGain(proper, requests[k], G.ts);
    return { model: withFeedback(proper, F), fnorm: F.norm() };
  });
  const parts = finished.map(({ model }) => model);
  const stdim = separate ? parts.map(({ A }) => A.rows) : stairs.states;
  return {
    parts,
    separate,
    info: { nrank: G.inputs - degrees.length, degs: degrees, stdim, ...worstOf({ tcond }, ...finished) },
  };
}

function nullspace(side: Side, G: DescriptorSystem, request: Request): Nullspace {
  checkRequest(side, G, request);
  const { result, margin } = withMargin(() => rightNullspace(WORDS[side].operation, G, request));
  const info: NullspaceInfo = { ...result.info, margin };
  if (info.tcond >= (request.tcond ?? 1e4)) {
    info.warning = `the vectors of the basis are close to dependent: tcond is ${formatNumber(info.tcond)}`;
  }
  if (side === 'right') return { N: resultOf(rowOf(result.parts), G.ts), info };
  if (!result.separate) info.stdim.reverse();
  return { N: resultOf(columnOf(result.parts.map((part) => resultOf(part, G.ts).pertranspose())), G.ts), info };
}

/**
 * A minimal basis N of the right nullspace of G: G·N = 0, and N has as many columns as G has inputs beyond its rank.
 *
 * By default N is proper, of the least McMillan degree, with [B, A − λE] in controllability staircase form; its poles
 * are free, and not stable unless `sdeg` or `poles` says so. A simple or polynomial basis is block diagonal, with
 * one block for each column. G need not be minimal.
 *
 * Method: the Kronecker-like form of the system pencil (A. Varga, On computing least order fault detectors using
 * rational nullspace bases, SAFEPROCESS 2003). Simple vectors are minimal dynamic covers (A. Varga, On computing
 * nullspace bases, IFAC World Congress 2008), found by plane rotations.
 *
 * @example
 * ```ts
 * const G = tf`[1/(s+1), s, 1]`;
 * const { N, info } = grnull(G, { sdeg: -1 });
 * info.degs; // [1, 1]
 * ```
 */
export function grnull(G: SystemLike, options?: RightNullspaceOptions): Nullspace {
  const { p2, ...request } = readOptions('grnull', options, { ...schema, p2: count, inner: flag });
  return nullspace('right', toSystem(G), { ...request, extra: p2 });
}

/**
 * A minimal basis N of the left nullspace of G: N·G = 0. The dual of {@link grnull}, with [A − λE; C] in
 * observability staircase form.
 *
 * @example
 * ```ts
 * const G = tf`[1/(s+1); s/(s+2)]`;
 * const { N } = glnull(G, { poles: [-3, -4] });
 * N.order; // 2
 * ```
 */
export function glnull(G: SystemLike, options?: LeftNullspaceOptions): Nullspace {
  const { m2, coinner, ...request } = readOptions('glnull', options, { ...schema, m2: count, coinner: flag });
  return nullspace('left', toSystem(G).transpose(), { ...request, extra: m2, inner: coinner });
}
