/** Irreducible and minimal realizations. */
import { type Margin, withMargin } from '../matrix/index.js';
import { DescriptorSystem, type SystemLike, toSystem } from '../model/index.js';
import { flag, oneOf, type RankOptions, rankSchema, readOptions } from '../options/index.js';
import {
  reduceModel,
  REDUCTION_JOBS,
  type ReductionJob,
  type RemovedModes,
  type SlGminrOptions,
} from '../slicot/realization/sl-gminr.js';

export interface GirOptions extends RankOptions {
  /**
   * Which eigenvalues to remove: the uncontrollable ones (`'contr'`), the unobservable ones (`'obs'`) or both
   * (`'irreducible'`, the default). `'finite'` and `'infinite'`, alone or as in `'finite_contr'`, ask only for those at
   * finite λ or at infinity; some hidden eigenvalues of the other kind may go with them.
   */
  job?: ReductionJob;
}

export interface GminrealOptions extends RankOptions {
  /** Remove only the non-dynamic modes. The default is `false`. */
  ndmonly?: boolean;
}

export interface ReducedRealization {
  /** Has the same transfer function matrix. It is the given realization if nothing was removed. */
  sys: DescriptorSystem;
  info: RemovedModes & { margin: Margin };
}

function reduce(operation: string, G: DescriptorSystem, options: SlGminrOptions): ReducedRealization {
  const { result, margin } = withMargin(() => reduceModel(operation, G, options));
  const { A, E, B, C, D, ...removed } = result;
  const sys = A.rows === G.order ? G : new DescriptorSystem({ A, E, B, C, D, ts: G.ts });
  return { sys, info: { ...removed, margin } };
}

/**
 * An irreducible realization of G(λ) = C·(λE − A)⁻¹·B + D: [A − λE, B] and [E B] have full row rank for all λ, and
 * likewise the columns with C. D is unchanged, and non-dynamic modes stay.
 *
 * The model is scaled by powers of two and reduced by orthogonal staircases (Varga, Kybernetika 26, 1990). Errors grow
 * along a long staircase, so what is left is then searched cluster by cluster of eigenvalues, in a Schur form.
 *
 * @example
 * ```ts
 * const G = dss({ A: [[-1, 0], [0, -2]], B: [[1], [0]], C: [[1, 1]] });
 * const { sys, info } = gir(G, { job: 'contr' });
 * console.log(sys.order, info.uncontrollable); // 1 1
 * ```
 */
export function gir(system: SystemLike, options?: GirOptions): ReducedRealization {
  const given = readOptions('gir', options, { ...rankSchema, job: oneOf(...REDUCTION_JOBS) });
  return reduce('gir', toSystem(system), { job: 'irreducible', ...given });
}

/**
 * A realization of least order of G(λ) = C·(λE − A)⁻¹·B + D: irreducible, as {@link gir} makes it, and without
 * non-dynamic modes. Those are the simple infinite eigenvalues; their algebraic equations are solved in an SVD-like
 * form, which changes D.
 *
 * @example
 * ```ts
 * const G = dss(tf`[1/(s+1), s]`);
 * console.log(gminreal(vcat(G, G)).sys.order, gminreal(G.sub(G)).sys.order); // 3 0
 * ```
 */
export function gminreal(system: SystemLike, options?: GminrealOptions): ReducedRealization {
  const { ndmonly, ...given } = readOptions('gminreal', options, { ...rankSchema, ndmonly: flag });
  return reduce('gminreal', toSystem(system), { ...given, job: ndmonly ? 'nondynamic' : 'minimal' });
}
