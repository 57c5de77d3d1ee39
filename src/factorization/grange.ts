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
import { ZERO_SELECTIONS, type ZeroSelection } from '../pencil/special-kronecker-form.js';
import { observabilityStaircase } from '../slicot/realization/staircase.js';
import { innerFactors, type RangeFactors } from './inner-factors.js';
import { irreducible } from './irreducible.js';
import { onGivenStates, type RangeBasis, rangeBasis } from './range-basis.js';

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

function plainFactors(range: RangeBasis, options: RankOptions): RangeFactors {
  const { basis, scaledBasis, form } = range;
  const { order, inputs } = basis;
  const F = form.selectedZeros > 0 ? revealingFeedback(scaledBasis, options) : Matrix.zeros(inputs, order);
  const R = basis.with({ A: basis.A.add(basis.B.mul(F)), C: basis.C.add(basis.D.mul(F)) });
  return { R, X: onGivenStates(range, Matrix.hcat(F.neg(), Matrix.identity(inputs))), ricrez: 0 };
}

/** G = R·X, for options that were read already. */
export function fullRankFactors(
  operation: string,
  given: DescriptorSystem,
  options: ZeroOptions & { zeros?: ZeroSelection },
  inner: boolean,
): FullRankFactors & Pick<RangeFactors, 'modes'> {
  const { zeros = 'none' } = options;
  if (inner && zeros !== 'none' && zeros !== 'unstable') {
    const cause = `an inner basis has no stable zeros and none on the boundary, so it cannot take the "${zeros}" ones`;
    throw new DescriptorError('option', `${operation}: ${cause}; set zeros to "none" or "unstable"`);
  }
  const { result, margin } = withMargin(() => {
    const range = rangeBasis(irreducible(operation, given, options), options);
    return { ...(inner ? innerFactors : plainFactors)(range, options), form: range.form };
  });
  const { R, X, ricrez, modes, form } = result;
  const niuz = given.isDiscrete ? 0 : form.infiniteZeros;
  return { R, X, info: { nrank: R.inputs, nfuz: form.boundaryZeros, niuz, ricrez, margin }, modes };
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
