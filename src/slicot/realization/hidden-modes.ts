/** The removal of uncontrollable and unobservable eigenvalues from a model that is already scaled. */
import { call, Matrix } from '../../matrix/index.js';
import { boundsOf, type ModelTolerances } from './model-tolerances.js';
import { isStandard, type ModelMatrices, stateRange } from './model.js';

/** Which eigenvalues to remove, and how to decide. */
export interface Search {
  controllability: boolean;
  observability: boolean;
  finite: boolean;
  infinite: boolean;
  fast: boolean;
  tolerances: ModelTolerances;
}

export interface Reduction {
  model: ModelMatrices;
  uncontrollable: number;
  unobservable: number;
}

function phasesOf({ controllability, observability, finite, infinite }: Search): number[] {
  return [controllability, observability].flatMap((side) => [Number(side && finite), Number(side && infinite)]);
}

function byStaircases(from: Reduction, search: Search, early: boolean): Reduction & { doubtful: boolean } {
  const { A, E, B, C, D } = from.model;
  const standard = isStandard(from.model);
  const { a, e, b, c, order, removed, doubtful } = call('sl_gminr', {
    standard,
    fast: search.fast,
    early,
    phases: phasesOf(search),
    n: A.rows,
    m: B.cols,
    p: C.rows,
    a: A,
    e: standard ? Matrix.zeros(0) : E,
    b: B,
    c: C,
    bounds: boundsOf(search.tolerances),
    removed: 2,
  });
  return {
    model: order === A.rows ? from.model : stateRange({ A: a, E: standard ? E : e, B: b, C: c, D }, 0, order),
    uncontrollable: from.uncontrollable + removed[0],
    unobservable: from.unobservable + removed[1],
    doubtful,
  };
}

export function removeHiddenModes(model: ModelMatrices, search: Search): Reduction {
  return byStaircases({ model, uncontrollable: 0, unobservable: 0 }, search, false);
}
