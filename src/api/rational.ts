export type { ConditionInfo } from '../rational/conditioning.js';
export { type CoverInfo, type CoverResult, glmcover1, glmcover2, grmcover1, grmcover2 } from '../rational/covers.js';
export { type GeneralizedInverse, ginv, type InverseInfo, type InverseOptions } from '../rational/ginv.js';
export {
  glnull,
  grnull,
  type LeftNullspaceOptions,
  type Nullspace,
  type NullspaceInfo,
  type NullspaceOptions,
  type RightNullspaceOptions,
} from '../rational/grnull.js';
export {
  glsol,
  grsol,
  type LeftSolution,
  type RightSolution,
  type SolutionInfo,
  type SolutionOptions,
} from '../rational/grsol.js';
