/** Irreducible and minimal realizations. */
import { Matrix, tentatively } from '../../matrix/index.js';
import {
  EPS,
  hasTolerance,
  oneOf,
  type RankOptions,
  rankSchema,
  readOptions,
  roundingLevel,
} from '../../options/index.js';
import { removeUnconnected } from './connected-states.js';
import { svdLikeForm } from './coordinate-forms.js';
import { type ModelData, readModel } from './gateway-arguments.js';
import { followedBy, type Harm, type Search } from './hidden-modes.js';
import { lumpEqualStates, lumpIndistinctStates } from './lumping.js';
import { type ModelTolerances, modelTolerances, shareOfLower } from './model-tolerances.js';
import { isStandard, type ModelMatrices, rememberingIdentity } from './model.js';
import { eliminateExplicitModes, eliminateNondynamicModes } from './nondynamic-modes.js';
import { checkRegular, isClearlyInvertible } from './regularity.js';
import { responseCheck } from './response-check.js';
import { LARGEST_REVIEWED, removeWithReview } from './reviewed-search.js';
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
function unlessNoise(M: Matrix, level: number): Matrix {
  return M.norm() <= level ? Matrix.zeros(M.rows, M.cols) : M;
}

type Reduced = ModelMatrices & RemovedModes;

function withoutNondynamicModes(model: ModelMatrices, tolerances: ModelTolerances, fast: boolean): ModelMatrices {
  const rest = eliminateExplicitModes(model, tolerances.A);
  if (isClearlyInvertible(rest.E, tolerances.E)) return rest;
  const form = svdLikeForm(rest, { fast, tolerances, transformations: false });
  return form.rankA22 > 0 ? eliminateNondynamicModes(form) : rest;
}

/** One reduction of a scaled model. Non-dynamic modes are removed if there are tolerances for them. */
function reduceScaled(model: ModelMatrices, search: Search, tolerances: ModelTolerances | undefined): Reduced {
  const connected = removeUnconnected(model, search);
  const {
    model: irreducible,
    uncontrollable,
    unobservable,
  } = followedBy(connected, removeWithReview(connected.model, search));
  const { A, E, B, C, D } = tolerances ? withoutNondynamicModes(irreducible, tolerances, search.fast) : irreducible;
  return { A, E, B, C, D, uncontrollable, unobservable, nondynamic: irreducible.A.rows - A.rows };
}

/** Which step changes G even without the search of the clusters. */
function firstHarm(
  afterStaircases: ModelMatrices,
  { tolerances, fast }: Search,
  withoutNondynamic: boolean,
  keepsResponse: (reduced: ModelMatrices) => boolean,
): Harm | undefined {
  if (!keepsResponse(afterStaircases)) return 'staircases';
  if (!withoutNondynamic) return undefined;
  let rest = afterStaircases;
  // Its rank decisions are behind no result.
  tentatively(() => void (rest = withoutNondynamicModes(afterStaircases, tolerances, fast)));
  return keepsResponse(rest) ? undefined : 'nondynamic';
}

/**
 * A small entry is not always noise: in a stiff or strongly non-normal model it can decide the response. So a result
 * that the defaults give must keep G, or else the reduction is repeated with less left to the tolerance. What a given
 * tolerance drops in the staircases is the user's decision.
 */
function reduceFaithfully(model: ModelMatrices, search: Search, withoutNondynamic: boolean): Reduced | undefined {
  const reduce = (changes: Partial<Search>, tolerances = search.tolerances): Reduced =>
    reduceScaled(model, { ...search, ...changes }, withoutNondynamic ? tolerances : undefined);
  const keepsResponse = responseCheck(model);
  const checked = (result: Reduced): Reduced | undefined => (keepsResponse(result) ? result : undefined);
  const only = (share: number): ModelTolerances => shareOfLower(search.tolerances, share);

  // A large model is spared the attempts that would only repeat a harmful step.
  let harm: Harm | undefined;
  const harmSoFar =
    search.isGiven || model.A.rows <= LARGEST_REVIEWED
      ? undefined
      : (stage: ModelMatrices) => (harm = firstHarm(stage, search, withoutNondynamic, keepsResponse));
  const attempt = (changes: Partial<Search>): Reduced | undefined => tentatively(() => checked(reduce(changes)));
  const first = attempt({ harmSoFar });
  if (first || search.isGiven) return first ?? reduce({ thorough: false });
  return (
    (harm ? undefined : attempt({ tolerances: only(1) })) ??
    (harm === 'nondynamic'
      ? undefined
      : attempt({ tolerances: only(EPS / roundingLevel(model.A.rows)), thorough: false })) ??
    checked(reduce({ controllability: false, observability: false }, only(1)))
  );
}

/** The numerical reduction, in the units that suit it. */
function reduceNumerically(operation: string, model: ModelMatrices, options: SlGminrOptions): Reduced {
  const { A, E, B, C, D } = model;
  const { job = 'minimal', fast = true } = options;
  const unchanged = { A, E, B, C, D, uncontrollable: 0, unobservable: 0, nondynamic: 0 };
  if (A.rows === 0) return unchanged;

  // D hides no mode, so it has no say in the scaling.
  const dynamics = prescale({ A, E, B, C }, options);
  const { scaling } = dynamics;
  const scaled = { ...dynamics, D: dynamics.A === A ? D : scaleRows(scaleColumns(D, scaling.input), scaling.output) };
  const tolerances = modelTolerances(scaled, options);
  const hasInfinite = !isStandard(scaled) && !isClearlyInvertible(scaled.E, tolerances.E);
  if (hasInfinite) checkRegular(operation, scaled, tolerances, options);
  const search = {
    controllability: job !== 'nondynamic' && !job.endsWith('obs'),
    observability: job !== 'nondynamic' && !job.endsWith('contr'),
    finite: !job.startsWith('infinite'),
    infinite: hasInfinite && !job.startsWith('finite'),
    fast,
    tolerances,
    isGiven: hasTolerance(options),
    thorough: true,
  };
  const reduced = reduceFaithfully(scaled, search, hasInfinite && (job === 'minimal' || job === 'nondynamic'));
  if (reduced === undefined || reduced.A.rows === A.rows) return unchanged;

  const cleaned = { ...reduced, A: unlessNoise(reduced.A, tolerances.A.lower) };
  if (hasInfinite) cleaned.E = unlessNoise(reduced.E, Math.sqrt(tolerances.E.lower) * Math.sqrt(tolerances.E.upper));
  return { ...reduced, ...unscale(cleaned, scaling), ...(reduced.nondynamic === 0 && { D }) };
}

function lumpAndReduce(operation: string, model: ModelMatrices, options: SlGminrOptions): Reduced {
  const { job = 'minimal' } = options;
  const both = job === 'minimal' || job === 'irreducible';
  const exactly = hasTolerance(options);
  const controllable = both || job === 'contr' ? lumpEqualStates(model, exactly) : model;
  const observable = both || job === 'obs' ? lumpIndistinctStates(controllable, exactly) : controllable;
  const reduced = reduceNumerically(operation, observable, options);
  if (observable === model) return reduced;
  if (!isStandard(model)) {
    // What was lumped away may be what makes the pencil singular.
    const pencil = prescale({ A: model.A, E: model.E }, options);
    checkRegular(operation, pencil, modelTolerances(pencil, options), options);
  }
  return {
    ...reduced,
    uncontrollable: reduced.uncontrollable + model.A.rows - controllable.A.rows,
    unobservable: reduced.unobservable + controllable.A.rows - observable.A.rows,
  };
}

/** {@link slGminr} on arguments that are known to be valid. `operation` stands in an error's message. */
export function reduceModel(operation: string, model: ModelMatrices, options: SlGminrOptions): Reduced {
  return rememberingIdentity(model, () => lumpAndReduce(operation, model, options));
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
