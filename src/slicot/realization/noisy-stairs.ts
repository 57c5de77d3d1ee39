/** Finds the stairs that are nothing but magnified rounding errors, and cuts a model where refinement makes one vanish. */
import { Matrix } from '../../matrix/index.js';
import { roundingLevel } from '../../options/index.js';
import type { Reduction, Search } from './hidden-modes.js';
import { dualModel, isStandard, type ModelMatrices, stateRange, withNoise } from './model.js';
import { controllabilityStaircase } from './staircase.js';
import { refineSplit, residualOf, type Split } from './subspace-refinement.js';

/** Gauss–Newton steps seldom converge from a larger residual. */
const LARGEST_RESIDUAL = 0.1;
const MOST_STEPS = 8;
const MOST_ATTEMPTS = 4;

/** A step takes about m·k²·(n − k)³ operations, and is left out above this many. */
const MOST_WORK = 4e8;

/** A place to cut the controllability staircase of a model, or of its dual. */
export interface NoisyStair extends Split {
  form: ModelMatrices;
  isDual: boolean;
  residual: number;
}

/** Each nonzero entry changed by up to `level` times the largest of its matrix. E = I stays so. */
function perturbed(model: ModelMatrices, level: number): ModelMatrices {
  const changed = (M: Matrix): Matrix =>
    withNoise(M, new Matrix(M.rows, M.cols, M.data.map(Math.sign)), level * M.maxAbs());
  return { ...model, A: changed(model.A), E: isStandard(model) ? model.E : changed(model.E), B: changed(model.B) };
}

function stairsOfSide(model: ModelMatrices, isDual: boolean, mayBeUnseen: boolean): NoisyStair[] {
  const n = model.A.rows;
  const rounding = roundingLevel(n);
  const exact = { lower: 0, upper: 0 };
  const [form, other] = [model, perturbed(model, rounding)].map((given) =>
    controllabilityStaircase(given, { tolerances: { A: exact, B: exact }, transformations: false }),
  );
  const stairs: NoisyStair[] = [];
  for (let order = 1; order < n; order++) {
    const [residual, moved] = [form, other].map((M) => residualOf(M, { order, unseen: false }));
    if (Math.abs(moved - residual) <= residual / 2) continue;
    const unseen = mayBeUnseen && residualOf(form, { order, unseen: true }) < LARGEST_RESIDUAL;
    if (unseen) stairs.push({ form, isDual, order, unseen, residual });
    stairs.push({ form, isDual, order, unseen: false, residual });
  }
  return stairs;
}

/** The stairs that a perturbation at the level of rounding changes by half or more, the smallest first. */
export function noisyStairs(model: ModelMatrices, { controllability, observability }: Search): NoisyStair[] {
  const both = controllability && observability;
  return [
    ...(controllability ? stairsOfSide(model, false, both) : []),
    ...(observability ? stairsOfSide(dualModel(model), true, both) : []),
  ].sort((first, second) => first.residual - second.residual);
}

export interface Cut extends Reduction {
  /** The relative change of the model that the cut amounts to. */
  residual: number;
}

function cutAt(stair: NoisyStair, limit: number): Cut | undefined {
  const n = stair.form.A.rows;
  let [form, residual] = [stair.form, residualOf(stair.form, stair)];
  for (let step = 0; step < MOST_STEPS && residual > limit / 1024; step++) {
    const next = refineSplit(form, stair);
    const left = next ? residualOf(next, stair) : Infinity;
    if (!next || !(left < 0.75 * residual)) break;
    [form, residual] = [next, left];
  }
  if (residual > limit) return undefined;
  const order = stair.unseen ? 0 : stair.order;
  const [model, unreached, unseen] = [stateRange(form, 0, order), n - stair.order, stair.order - order];
  return stair.isDual
    ? { model: dualModel(model), uncontrollable: unseen, unobservable: unreached, residual }
    : { model, uncontrollable: unreached, unobservable: unseen, residual };
}

/** The first cut whose residual can be refined to `limit` or less, and that `accepts` agrees to. Those that leave nothing come first. */
export function refinedCut(stairs: NoisyStair[], limit: number, accepts: (cut: Cut) => boolean): Cut | undefined {
  const isPromising = ({ form: { A, B }, order, residual }: NoisyStair): boolean =>
    residual < LARGEST_RESIDUAL && B.cols * order ** 2 * (A.rows - order) ** 3 <= MOST_WORK;
  const smallest = (unseen: boolean): NoisyStair[] =>
    stairs.filter((stair) => stair.unseen === unseen && isPromising(stair)).slice(0, MOST_ATTEMPTS);
  for (const stair of [...smallest(true), ...smallest(false)]) {
    const cut = cutAt(stair, limit);
    if (cut && accepts(cut)) return cut;
  }
  return undefined;
}
