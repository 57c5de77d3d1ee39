/** Irreducible and minimal realizations. */
import { Matrix } from '../../matrix/index.js';
import { oneOf, type RankOptions, rankSchema, readOptions, type Tolerance } from '../../options/index.js';
import { svdLikeForm } from './coordinate-forms.js';
import { type ModelData, readModel } from './gateway-arguments.js';
import { removeHiddenModes } from './hidden-modes.js';
import { modelTolerances } from './model-tolerances.js';
import { isStandard, type ModelMatrices } from './model.js';
import { eliminateNondynamicModes } from './nondynamic-modes.js';
import { checkRegular, isClearlyInvertible } from './regularity.js';
import { prescale, scaleColumns, scaleRows, unscale } from './scaling.js';

export const REDUCTION_JOBS = [
  'irreducible',
  'finite',
  'infinite',
  'contr',
  'obs',
  'finite_contr',
  'infinite_contr',
  'finite_obs',
  'infinite_obs',
] as const;

/** What the result is: controllable (`contr`), observable (`obs`) or both, at finite λ, at infinity or everywhere. */
export type ReductionJob = (typeof REDUCTION_JOBS)[number];

export interface SlGminrOptions extends RankOptions {
  /** `'minimal'` (the default) is irreducible and without non-dynamic modes; `'nondynamic'` removes only those. */
  job?: ReductionJob | 'minimal' | 'nondynamic';
}

/** How many eigenvalues of each kind were removed. */
export interface RemovedModes {
  uncontrollable: number;
  unobservable: number;
  /** Simple infinite eigenvalues that were controllable and observable. */
  nondynamic: number;
}

const schema = { ...rankSchema, job: oneOf(...REDUCTION_JOBS, 'minimal', 'nondynamic') };

/** A matrix that a reduction has left as nothing but noise would look like data in other units to the next operation. */
function unlessNoise(M: Matrix, { lower }: Tolerance): Matrix {
  return M.norm() <= lower ? Matrix.zeros(M.rows, M.cols) : M;
}

/** {@link slGminr} on arguments that are known to be valid. `operation` stands in an error's message. */
export function reduceModel(
  operation: string,
  model: ModelMatrices,
  options: SlGminrOptions,
): ModelMatrices & RemovedModes {
  const { A, E, B, C, D } = model;
  const { job = 'minimal', fast = true } = options;
  const unchanged = { A, E, B, C, D, uncontrollable: 0, unobservable: 0, nondynamic: 0 };
  if (A.rows === 0) return unchanged;

  // D hides no mode, so it has no say in the scaling.
  const scaled = prescale({ A, E, B, C }, options);
  const tolerances = modelTolerances(scaled, options);
  const hasInfinite = !isStandard(scaled) && !isClearlyInvertible(scaled.E, tolerances.E);
  if (hasInfinite) checkRegular(operation, scaled, tolerances, options);
  const search = {
    controllability: job !== 'nondynamic' && !job.endsWith('obs'),
    observability: job !== 'nondynamic' && !job.endsWith('contr'),
    finite: !job.startsWith('infinite'),
    infinite: hasInfinite && !job.startsWith('finite'),
  };
  const {
    model: irreducible,
    uncontrollable,
    unobservable,
  } = removeHiddenModes(scaled, { ...search, fast, tolerances });

  let reduced = irreducible;
  if (hasInfinite && (job === 'minimal' || job === 'nondynamic')) {
    const form = svdLikeForm(irreducible, { fast, tolerances, transformations: false });
    const scaledD = scaleRows(scaleColumns(D, scaled.scaling.input), scaled.scaling.output);
    if (form.rankA22 > 0) reduced = eliminateNondynamicModes({ ...form, D: scaledD });
  }
  if (reduced.A.rows === A.rows) return unchanged;

  const nondynamic = irreducible.A.rows - reduced.A.rows;
  const cleaned = { ...reduced, A: unlessNoise(reduced.A, tolerances.A) };
  if (hasInfinite) cleaned.E = unlessNoise(reduced.E, tolerances.E);
  const result = unscale(cleaned, scaled.scaling);
  return { ...result, D: nondynamic > 0 ? result.D : D, uncontrollable, unobservable, nondynamic };
}

/**
 * The gateway to minimal realizations: removes uncontrollable, unobservable and non-dynamic modes from
 * (A − λE, B, C, D), and keeps C·(λE − A)⁻¹·B + D. If nothing is removed the same
 * matrices come back, and E = I stays so. The method is that of `gminreal`.
 *
 * @example
 * ```ts
 * const { A, uncontrollable } = slGminr({ A: [[-1, 0], [0, -2]], B: [[1], [0]], C: [[1, 1]] });
 * console.log(A.rows, uncontrollable); // 1 1
 * ```
 */
export function slGminr(model: ModelData, options?: SlGminrOptions): ModelMatrices & RemovedModes {
  return reduceModel('slGminr', readModel('slGminr', model), readOptions('slGminr', options, schema));
}
