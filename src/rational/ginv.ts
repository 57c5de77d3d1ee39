/** Generalized inverses of a rational matrix. */
import { withMargin } from '../matrix/index.js';
import { type DescriptorSystem, type SystemLike, toSystem } from '../model/index.js';
import {
  flag,
  nonNegative,
  oneOf,
  type OptionsOf,
  type RankOptions,
  rankSchema,
  readOptions,
} from '../options/index.js';
import { checkPoleOptions, type PoleOptions, poleSchema } from '../pencil/pole-options.js';
import type { ConditionInfo } from './conditioning.js';
import { fixedPolesWarning } from './free-poles.js';
import { leastSquaresInverse, pseudoinverse } from './hermitian-inverses.js';
import { type Inverse, reflexiveInverse } from './reflexive-inverse.js';

/** `poles` and `sdeg` place the `info.nfp` free poles. */
export interface InverseOptions extends RankOptions, PoleOptions {
  /** Which of the four Moore–Penrose conditions X obeys. Default: `'1-2'`. */
  type?: '1-2' | '1-2-3' | '1-2-4' | '1-2-3-4';
  /**
   * Use the free poles to lower the order instead. For G of full row or column rank, the order of a one-sided inverse
   * is then the least possible. Default: false.
   */
  mindeg?: boolean;
  /**
   * With `mindeg`, types 1-2-3 and 1-2-4 use an inner basis. A pole of it within this distance of the stability boundary
   * is on it, which is an error. Default: √ε.
   */
  offset?: number;
}

export interface InverseInfo extends ConditionInfo {
  /** The normal rank of G. */
  nrank: number;
  /** The number of poles that can be assigned. */
  nfp: number;
  /** Set when an option could not act on X. */
  warning?: string;
}

export interface GeneralizedInverse {
  X: DescriptorSystem;
  info: InverseInfo;
}

const schema = {
  ...rankSchema,
  ...poleSchema,
  type: oneOf('1-2', '1-2-3', '1-2-4', '1-2-3-4'),
  mindeg: flag,
  offset: nonNegative,
};

function inverseOf(G: DescriptorSystem, options: OptionsOf<typeof schema>): Inverse {
  const { type = '1-2' } = options;
  if (type === '1-2') return reflexiveInverse(G, options);
  if (type === '1-2-3') return leastSquaresInverse(G, options);
  if (type === '1-2-3-4') return pseudoinverse(G, options);
  const dual = leastSquaresInverse(G.transpose(), options);
  return { ...dual, X: dual.X.transpose() };
}

/**
 * A generalized inverse X of G, of any rank, proper or not. `type` lists the Moore–Penrose conditions that it obeys:
 * (1) G·X·G = G, (2) X·G·X = X, (3) (G·X)~ = G·X, (4) (X·G)~ = X·G. With all four it is the pseudoinverse.
 *
 * The zeros of G are poles of X. Conditions 3 and 4 fix further poles, in pairs that mirror each other in the
 * stability boundary. Where both nullspaces of G have dynamics, the poles assigned to the smaller one appear twice.
 *
 * Method: the Kronecker-like form of the system pencil (A. Varga, Computing generalized inverse systems using matrix
 * pencil methods, 2001), in conjunction with full-rank factorizations through minimal bases of the range and the nullspaces.
 *
 * @example
 * ```ts
 * const G = tf`[1/(s+1), s/(s+2)]`;
 * const { X, info } = ginv(G, { sdeg: -1 }); // a stable right inverse
 * info.nfp; // 2
 * ```
 */
export function ginv(G: SystemLike, options?: InverseOptions): GeneralizedInverse {
  const request = readOptions('ginv', options, schema);
  const system = toSystem(G);
  checkPoleOptions('ginv', request, system.isDiscrete);
  const { result, margin } = withMargin(() => inverseOf(system, request));
  const { X, ...info } = result;
  return { X, info: { ...info, margin, ...fixedPolesWarning(request) } };
}
