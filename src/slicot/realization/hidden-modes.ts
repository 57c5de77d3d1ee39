/** The removal of uncontrollable and unobservable eigenvalues from a model that is already scaled. */
import { decideRank } from '../../lapack/index.js';
import { call, Matrix } from '../../matrix/index.js';
import { roundingLevel } from '../../options/index.js';
import { boundsOf, mapTolerances, type ModelTolerances, modelTolerances, shareOfLower } from './model-tolerances.js';
import { isStandard, type ModelMatrices, stateRange, typicalFrequency } from './model.js';

/** The search of the clusters goes on to at least this factor above rounding errors. */
export const LEAST_GAP = 1024;

/** A disk of eigenvalues that must stay: its centre on the Riemann sphere, and its chordal radius. */
export type Spared = [x: number, y: number, z: number, radius: number];

/** The step that changes G: the staircases at their lower tolerances, or solving for the non-dynamic modes after them. */
export type Harm = 'staircases' | 'nondynamic';

/** Which eigenvalues to remove, and how to decide. */
export interface Search {
  controllability: boolean;
  observability: boolean;
  finite: boolean;
  infinite: boolean;
  fast: boolean;
  tolerances: ModelTolerances;
  /** Whether the user gave the tolerances. */
  isGiven: boolean;
  /** Whether to search clusters of eigenvalues too. */
  thorough: boolean;
  /** With any of these only the clusters are searched, since a staircase cannot choose what it drops. */
  spared?: Spared[];
  /** Is asked about what the first staircases leave, before the clusters are searched. */
  harmSoFar?: (model: ModelMatrices) => Harm | undefined;
}

export interface Reduction {
  model: ModelMatrices;
  uncontrollable: number;
  unobservable: number;
  /** If the clusters were searched, whether the eigenvectors have cleared all that was kept. */
  clusters?: 'clear' | 'suspect';
}

/** Two reductions, one after the other. */
export function followedBy(first: Reduction, second: Reduction): Reduction {
  return {
    model: second.model,
    uncontrollable: first.uncontrollable + second.uncontrollable,
    unobservable: first.unobservable + second.unobservable,
  };
}

/** Records that a value was dropped at a tolerance. */
export const recordDrop = (value: number, tol: number): void => void decideRank([value], { lower: tol, upper: tol });

function phasesOf({ controllability, observability, finite, infinite }: Search): number[] {
  const [c, o, f, i] = [Number(controllability), Number(observability), Number(finite), Number(infinite)];
  return [c * f, c * i, o * f, o * i];
}

/** The arguments that the two gateways share. */
function argumentsOf({ model }: Reduction, search: Search) {
  const { A, E, B, C } = model;
  const standard = isStandard(model);
  return {
    standard,
    fast: search.fast,
    // What is left of a descriptor model may have E = I.
    phases: phasesOf({ ...search, infinite: search.infinite && !standard }),
    n: A.rows,
    m: B.cols,
    p: C.rows,
    a: A,
    e: standard ? Matrix.zeros(0) : E,
    b: B,
    c: C,
    bounds: boundsOf(search.tolerances),
    removed: 2,
  };
}

function continued(
  from: Reduction,
  { a, e, b, c, order, removed }: Record<'a' | 'e' | 'b' | 'c', Matrix> & { order: number; removed: Int32Array },
): Reduction {
  const { A, E, D } = from.model;
  if (order === A.rows) return from;
  return {
    ...from,
    model: stateRange({ A: a, E: e.rows === 0 ? E : e, B: b, C: c, D }, 0, order),
    uncontrollable: from.uncontrollable + removed[0],
    unobservable: from.unobservable + removed[1],
  };
}

interface Climb {
  reduction: Reduction;
  /** Whether a stair was kept that lies between the bounds of its tolerance. */
  doubtful: boolean;
  /** By how much the staircases magnify relative errors. */
  growth: number;
}

function byStaircases(from: Reduction, search: Search, early: boolean): Climb {
  const result = call('sl_gminr', { ...argumentsOf(from, search), early });
  return { reduction: continued(from, result), doubtful: result.doubtful, growth: result.growth };
}

function byClusters(from: Reduction, search: Search): Reduction {
  if (from.model.A.rows === 0) return from;
  const args = {
    ...argumentsOf(from, search),
    to_the_top: search.isGiven,
    has_dropped: from.uncontrollable + from.unobservable > 0,
    unit: typicalFrequency(from.model),
    disks: search.spared?.length ?? 0,
    spared: search.spared?.flat() ?? [],
  };
  const result = call('remove_hidden_clusters', args);
  return { ...continued(from, result), clusters: result.unresolved ? 'suspect' : 'clear' };
}

/** Where terms have cancelled and all that is left of B or C lies under the upper bound, the whole gap is above it. */
function withoutRemnant(from: Reduction, search: Search): Reduction {
  const { model, uncontrollable, unobservable } = from;
  if (uncontrollable + unobservable === 0 || !search.finite) return from;
  const vanishes = (name: 'B' | 'C'): boolean => {
    const [norm, { upper }] = [model[name].norm(), search.tolerances[name]];
    return norm <= upper && decideRank([norm], { lower: upper, upper }) === 0;
  };
  const [n, empty] = [model.A.rows, stateRange(model, 0, 0)];
  if (search.controllability && vanishes('B')) return { ...from, model: empty, uncontrollable: uncontrollable + n };
  if (search.observability && vanishes('C')) return { ...from, model: empty, unobservable: unobservable + n };
  return from;
}

/**
 * What a reduction drops perturbs all later decisions, so the clearest come first: staircases that drop only rounding
 * errors, then the clusters, and last the staircases at the full tolerance if anything is still in doubt.
 */
export function removeHiddenModes(model: ModelMatrices, search: Search): Reduction {
  const start = { model, uncontrollable: 0, unobservable: 0 };
  if (!phasesOf(search).includes(1)) return start;
  if (!search.thorough) return byStaircases(start, search, false).reduction;
  if (search.spared?.length) return byClusters(start, search);
  const rounding = search.isGiven ? modelTolerances(model, {}) : search.tolerances;
  const tolerances = mapTolerances(search.tolerances, ({ lower, upper }, name) => ({
    lower: Math.min(lower, rounding[name].lower),
    upper,
  }));
  const first = byStaircases(start, { ...search, tolerances }, true);
  // Stairs that no perturbation of the size of the tolerance can upset hide nothing more. The growth is measured in a
  // random direction, which has a share of about 1/n in the worst one. Errors that have grown are not aimed at that.
  const n = model.A.rows;
  const share = (name: 'A' | 'B' | 'C'): number => search.tolerances[name].upper / model[name].norm();
  const perturbation = search.isGiven
    ? n * Math.max(share('A'), share('B') || 0, share('C') || 0)
    : Math.min(n, 32) * LEAST_GAP * roundingLevel(n);
  const isSettled = !first.doubtful && 10 * first.growth * perturbation < 1;
  const harm = isSettled ? undefined : search.harmSoFar?.(first.reduction.model);
  if (harm === 'staircases') return first.reduction;
  if (harm) {
    // Values between the bounds have proved to be data, so the tolerance does not rise, and no reading is clear.
    recordDrop(tolerances.A.lower, tolerances.A.lower);
    return byClusters(first.reduction, { ...search, tolerances: shareOfLower(tolerances, 1) });
  }
  const second = isSettled ? first.reduction : byClusters(first.reduction, { ...search, tolerances });
  if (!first.doubtful && second.model === first.reduction.model) return second;
  return withoutRemnant(byStaircases(second, search, false).reduction, search);
}
