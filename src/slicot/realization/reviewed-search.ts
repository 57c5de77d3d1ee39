/** The search for hidden modes with default tolerances, and a second look at a result that is in doubt. */
import { type Margin, tentatively, withMargin } from '../../matrix/index.js';
import { roundingLevel } from '../../options/index.js';
import { followedBy, recordDrop, type Reduction, removeHiddenModes, type Search, type Spared } from './hidden-modes.js';
import { isClearModalForm } from './modal-form.js';
import type { ModelMatrices } from './model.js';
import { type Cut, noisyStairs, refinedCut } from './noisy-stairs.js';
import { checkPoles, type PoleCheck } from './pole-check.js';

/** The second look costs several times as much as the search, so larger models do not get it. */
export const LARGEST_REVIEWED = 128;
const MOST_CUTS = 4;

/** A refined cut may change the model by this many times the level of rounding. */
const CUT_LEVEL = 32;

const isWithin = ({ kept, dropped, tol }: Margin, factor: number): boolean =>
  kept < factor * tol || tol < factor * dropped;

const isClear = ({ spared, isInDoubt }: PoleCheck): boolean => spared.length === 0 && !isInDoubt;

/** Where the search has left suspects, a cut of the whole staircase may be clearer. */
function clearerCut(model: ModelMatrices, search: Search): Cut | undefined {
  const limit = CUT_LEVEL * roundingLevel(model.A.rows);
  return refinedCut(noisyStairs(model, search), limit, (cut) => isClear(checkPoles(model, cut.model, search)));
}

/** The result of the search, or what to do in its place. */
type Verdict = { result: Reduction } | { spared: Spared[] } | { cut: Cut };

function review(model: ModelMatrices, search: Search, mayCut: boolean): Verdict {
  const { result, margin, largestDropped } = withMargin(() => removeHiddenModes(model, search));
  // Staircases that were stable, and dropped only the plainest rounding errors, leave no doubt.
  if (result.clusters === undefined && 32 * largestDropped < search.tolerances.A.lower) return { result };
  const order = result.model.A.rows;
  const check = order < model.A.rows ? checkPoles(model, result.model, search) : undefined;
  if (check?.spared.length) return { spared: check.spared };
  // No eigenvector clears a multiple eigenvalue at infinity, so suspects mean nothing there.
  const isUnclear = isWithin(margin, check ? 1000 : 100) || (result.clusters === 'suspect' && !search.infinite);
  const cut = mayCut && order > 0 && isUnclear && clearerCut(model, search);
  if (cut) return { cut };
  // What was dropped equals its tolerance: the data do not settle it.
  if (check?.isInDoubt) recordDrop(search.tolerances.A.lower, search.tolerances.A.lower);
  return { result };
}

/** {@link removeHiddenModes}. Only the decisions behind the final result count towards the margin. */
export function removeWithReview(model: ModelMatrices, search: Search, cutsLeft = MOST_CUTS): Reduction {
  const n = model.A.rows;
  if (isClearModalForm(model, search)) return { model, uncontrollable: 0, unobservable: 0 };
  if (search.isGiven || !search.thorough || !search.finite || n > LARGEST_REVIEWED)
    return removeHiddenModes(model, search);
  let verdict!: Verdict;
  tentatively(() => ('result' in (verdict = review(model, search, cutsLeft > 0)) ? verdict : undefined));
  if ('result' in verdict) return verdict.result;
  if ('spared' in verdict) return removeHiddenModes(model, { ...search, spared: verdict.spared });
  recordDrop(verdict.cut.residual, CUT_LEVEL * roundingLevel(n));
  return followedBy(verdict.cut, removeWithReview(verdict.cut.model, search, cutsLeft - 1));
}
