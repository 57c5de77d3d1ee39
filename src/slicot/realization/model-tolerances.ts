/** The tolerances for the matrices of one model, each from its own norm. */
import { DescriptorError } from '../../errors.js';
import { type RankOptions, type Tolerance, toleranceFor } from '../../options/index.js';
import { type ModelMatrices, normOfE } from './model.js';

export type ModelTolerances = Record<'A' | 'E' | 'B' | 'C', Tolerance>;

/** Above this norm the sums in a reduction can overflow. */
const LARGEST_NORM = 1e300;

function checkedNorm(norm: number, name: string): number {
  if (norm <= LARGEST_NORM) return norm;
  const advice = 'choose other units, or leave out atol and prescale so that the model is scaled';
  throw new DescriptorError(
    'not-finite',
    `the entries of ${name} are so large that a reduction would overflow; ${advice}`,
  );
}

export function modelTolerances(model: ModelMatrices, options: RankOptions): ModelTolerances {
  const { A, B, C } = model;
  const size = A.rows;
  return {
    A: toleranceFor(options, 'A', checkedNorm(A.norm(), 'A'), size),
    E: toleranceFor(options, 'E', checkedNorm(normOfE(model), 'E'), size),
    B: toleranceFor(options, 'A', checkedNorm(B.norm(), 'B'), size),
    C: toleranceFor(options, 'A', checkedNorm(C.norm(), 'C'), size),
  };
}

/** The array that the gateways take. */
export function boundsOf({ A, E, B, C }: ModelTolerances): number[] {
  return [A.lower, A.upper, E.lower, E.upper, B.lower, B.upper, C.lower, C.upper];
}

export function mapTolerances(
  { A, E, B, C }: ModelTolerances,
  change: (tolerance: Tolerance, name: keyof ModelTolerances) => Tolerance,
): ModelTolerances {
  return { A: change(A, 'A'), E: change(E, 'E'), B: change(B, 'B'), C: change(C, 'C') };
}

/** Tolerances that leave nothing to a gap. */
export const shareOfLower = (tolerances: ModelTolerances, share: number): ModelTolerances =>
  mapTolerances(tolerances, ({ lower }) => ({ lower: share * lower, upper: share * lower }));
