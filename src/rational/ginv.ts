/** Generalized inverses of a rational matrix. */
import { gcrange, grange } from '../factorization/grange.js';
import { withMargin } from '../matrix/index.js';
import { type DescriptorSystem, type SystemLike, toSystem } from '../model/index.js';
import {
  flag,
  nonNegative,
  oneOf,
  type OptionsOf,
  type RankOptions,
  rankOptionsOf,
  rankSchema,
  readOptions,
} from '../options/index.js';
import { checkPoleOptions, type PoleOptions, poleSchema } from '../pencil/pole-options.js';
import { gminreal } from '../transform/gminreal.js';
import type { ConditionInfo } from './conditioning.js';
import { fixedPolesWarning } from './free-poles.js';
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
  /** A zero within this distance of the stability boundary is on it. Default: √ε. */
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

/** With G = R·H·Q, where R is inner (for condition 3) and Q coinner (for 4), the inverse is Q~·H⁺·R~. */
function inverseOf(G: DescriptorSystem, options: OptionsOf<typeof schema>): Inverse {
  const { type = '1-2', offset } = options;
  const rank = rankOptionsOf(options);
  const range = type.includes('3') ? grange(G, { ...rank, offset, inner: true }) : undefined;
  // An inner factor that is square and has no zeros is constant, and changes nothing.
  const left = range && range.info.nrank < G.outputs ? range : undefined;
  const coimage = type.includes('4') ? gcrange(left?.X ?? G, { ...rank, offset, coinner: true }) : undefined;
  const right = coimage && coimage.info.nrank < G.inputs ? coimage : undefined;

  const inverse = reflexiveInverse((right ?? left)?.X ?? G, options);
  if (!left && !right) return inverse;
  const product = left ? inverse.X.mul(left.R.conjugate()) : inverse.X;
  return { ...inverse, X: gminreal(right ? right.R.conjugate().mul(product) : product, rank).sys };
}

/**
 * A generalized inverse X of G, of any rank, proper or not. `type` lists the Moore–Penrose conditions that it obeys:
 * (1) G·X·G = G, (2) X·G·X = X, (3) (G·X)~ = G·X, (4) (X·G)~ = X·G. With all four it is the pseudoinverse.
 *
 * The zeros of G are poles of X. Conditions 3 and 4 fix further poles, in pairs that mirror each other in the
 * stability boundary. Where both nullspaces of G have dynamics, the poles assigned to the smaller one appear twice.
 *
 * Method: the Kronecker-like form of the system pencil (A. Varga, Computing generalized inverse systems using matrix
 * pencil methods, 2001), with inner bases of the range and coimage from {@link grange} and {@link gcrange}.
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
