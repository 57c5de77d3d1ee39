import { DescriptorError } from '../errors.js';
import { type Margin, Matrix, Random, withMargin } from '../matrix/index.js';
import { type DescriptorSystem, type SystemLike, toSystem } from '../model/index.js';
import {
  flag,
  nonNegative,
  oneOf,
  type RankOptions,
  rankOptionsOf,
  rankSchema,
  readOptions,
} from '../options/index.js';
import {
  realizationOn,
  selectedKinds,
  specialKroneckerForm,
  ZERO_SELECTIONS,
  type ZeroSelection,
} from '../pencil/special-kronecker-form.js';
import { prescale, scaleColumns, unscale } from '../slicot/realization/scaling.js';
import { observabilityStaircase } from '../slicot/realization/staircase.js';
import { type InnerBasis, innerBasis } from './inner-basis.js';
import { irreducible } from './irreducible.js';
import { inStableCoordinates } from './stable-graph.js';

/** The options that the range, the coimage and the inner–outer factorizations share. */
export interface ZeroOptions extends RankOptions {
  /**
   * A zero this close to the stability boundary is on it. By default √ε, and the scattered copies of a multiple zero
   * count as on the boundary if their mean is.
   */
  offset?: number;
  /** Scale the Riccati equation of an inner factor. Default `true`. */
  balance?: boolean;
}

export interface RangeOptions extends ZeroOptions {
  /**
   * The zeros of G that R takes. Default `'none'`. `'stable'` and `'unstable'` leave out the stability boundary, which in
   * continuous time holds infinity; `'s-unstable'` adds the infinite zeros to `'unstable'`.
   */
  zeros?: ZeroSelection;
  /** Make R inner, R~·R = I. Only with `zeros` `'none'` or `'unstable'`. Default `false`. */
  inner?: boolean;
}

export interface CoimageOptions extends Omit<RangeOptions, 'inner'> {
  /** Make R coinner, R·R~ = I. Only with `zeros` `'none'` or `'unstable'`. Default `false`. */
  coinner?: boolean;
}

export interface RangeInfo {
  /** The normal rank of G. */
  nrank: number;
  /** The number of finite zeros of G on the stability boundary. */
  nfuz: number;
  /** The number of infinite zeros of G in continuous time, and 0 in discrete time. */
  niuz: number;
  /** The relative residual of the Riccati equation, or 0 if none was solved. */
  ricrez: number;
  margin: Margin;
}

export interface FullRankFactors {
  /** The basis: proper, with an invertible E. */
  R: DescriptorSystem;
  /** The other factor. It has the A, E and B of G, unless G has hidden modes or those would make it inaccurate. */
  X: DescriptorSystem;
  info: RangeInfo;
}

/** Errors in an inner factor grow with the square of this ratio. */
const LARGEST_GROWTH = 1e3;

export const zeroSchema = { ...rankSchema, offset: nonNegative, balance: flag };
const schema = { ...zeroSchema, zeros: oneOf(...ZERO_SELECTIONS) };

/**
 * The poles of the basis are arbitrary, and in a sparse model one may fall on a zero and hide it. Almost any feedback
 * moves it away, so a fixed pseudo-random one does.
 */
function revealingFeedback(R: DescriptorSystem, options: RankOptions): Matrix {
  const { A, E, B, C, D } = R;
  const { order } = observabilityStaircase({ A, E, B, C, D }, rankOptionsOf(options));
  if (order === R.order || B.norm() === 0) return Matrix.zeros(R.inputs, R.order);
  const F = new Random(1).matrix(R.inputs, R.order);
  return F.scale(Math.max(A.norm(), E.maxAbs()) / (B.norm() * F.maxAbs()));
}

interface Factors extends Omit<FullRankFactors, 'info'>, Pick<InnerBasis, 'modes'> {
  info: Omit<RangeInfo, 'margin'>;
  /** How much larger the output matrix of X is than that of the basis. */
  growth: number;
}

/** G = R·X for an irreducible G, with X on the states of G. */
function factorsOn(G: DescriptorSystem, options: ZeroOptions & { zeros?: ZeroSelection }, inner: boolean): Factors {
  const { zeros = 'none', offset, balance } = options;
  const { scaling, ...scaled } = prescale(G, options);
  const { ts, order: n } = G;
  const form = specialKroneckerForm(
    scaled,
    { kinds: selectedKinds(zeros, ts), ts, offset, time: scaling.time },
    options,
  );
  const realization = G.with(realizationOn(scaled, form.basis));
  const { order, inputs: nrank } = realization;
  const basis = G.with(unscale(realization, { ...scaling, input: new Float64Array(nrank).fill(1) }));

  // R closes the loop u = F·x + H⁻¹·v around the basis, and X gives v from the states and inputs of G.
  const plainLoop = (): Omit<InnerBasis, 'W'> => {
    const F = form.selectedZeros > 0 ? revealingFeedback(realization, options) : Matrix.zeros(nrank, order);
    const closed = basis.with({ A: basis.A.add(basis.B.mul(F)), C: basis.C.add(basis.D.mul(F)) });
    return { inner: closed, F, H: Matrix.identity(nrank), ricrez: 0 };
  };
  const { inner: R, F, H, ricrez, modes } = inner ? innerBasis(basis, { balance }) : plainLoop();
  const reading = H.mul(Matrix.hcat(F.neg(), Matrix.identity(nrank)));
  const units = [...scaling.right, ...scaling.input].map((factor) => 1 / factor);
  const output = scaleColumns(reading.mulTranspose(form.basis.Z), units);
  return {
    R,
    modes,
    X: G.with({ C: output.columnRange(0, n), D: output.columnRange(n) }),
    info: { nrank, nfuz: form.boundaryZeros, niuz: ts === 0 ? form.infiniteZeros : 0, ricrez },
    growth: reading.norm() / Math.hypot(basis.C.norm(), basis.D.norm()),
  };
}

/** Unstable poles that few inputs control make X huge on the states of G, or out of reach. Other states avoid that. */
function innerFactors(G: DescriptorSystem, options: ZeroOptions & { zeros?: ZeroSelection }): Factors {
  try {
    const factors = factorsOn(G, options, true);
    if (!(factors.growth > LARGEST_GROWTH)) return factors;
  } catch (error) {
    if (!(error instanceof DescriptorError) || error.code !== 'no-solution') throw error;
  }
  return factorsOn(inStableCoordinates(G, options), options, true);
}

/** G = R·X, for options that were read already. */
export function fullRankFactors(
  operation: string,
  given: DescriptorSystem,
  options: ZeroOptions & { zeros?: ZeroSelection },
  inner: boolean,
): FullRankFactors & Pick<InnerBasis, 'modes'> {
  const { zeros = 'none' } = options;
  if (inner && zeros !== 'none' && zeros !== 'unstable') {
    const cause = `an inner basis has no stable zeros and none on the boundary, so it cannot take the "${zeros}" ones`;
    throw new DescriptorError('option', `${operation}: ${cause}; set zeros to "none" or "unstable"`);
  }
  const { result, margin } = withMargin(() => {
    const G = irreducible(operation, given, options);
    return inner ? innerFactors(G, options) : factorsOn(G, options, false);
  });
  return { R: result.R, X: result.X, info: { ...result.info, margin }, modes: result.modes };
}

/**
 * A proper basis R of the range of G, and the full-rank factorization G = R·X.
 *
 * R has full column rank and the selected zeros of G. Its McMillan degree is their number plus the sum of the left
 * Kronecker indices of G, the least possible. G may have any rank, and be improper.
 *
 * Method: the special Kronecker-like form of {@link gsklf}, and one Riccati equation for an inner basis (Varga, "A note
 * on computing range space bases of rational matrices", 2017).
 *
 * @example
 * ```ts
 * const { R, X, info } = grange(tf`[1/(s+1), 2/(s+1); s, 2*s]`, { inner: true });
 * info.nrank; // 1
 * ```
 */
export function grange(G: SystemLike, options?: RangeOptions): FullRankFactors {
  const given = readOptions('grange', options, { ...schema, inner: flag });
  const { R, X, info } = fullRankFactors('grange', toSystem(G, 'G'), given, given.inner ?? false);
  return { R, X, info };
}

/**
 * A proper basis R of the coimage (the row space) of G, and the full-rank factorization G = X·R. The dual of
 * {@link grange}.
 *
 * @example
 * ```ts
 * const { R, X } = gcrange(tf`[(s-1)/(s+1), (s-1)/(s+2)]`, { zeros: 'unstable', coinner: true });
 * gzero(R).finite; // 1
 * ```
 */
export function gcrange(G: SystemLike, options?: CoimageOptions): FullRankFactors {
  const given = readOptions('gcrange', options, { ...schema, coinner: flag });
  const { R, X, info } = fullRankFactors('gcrange', toSystem(G, 'G').transpose(), given, given.coinner ?? false);
  return { R: R.transpose(), X: X.transpose(), info };
}
