/** The tolerances for the matrices of one model, each from its own norm. */
import { type RankOptions, type Tolerance, toleranceFor } from '../../options/index.js';
import type { ModelMatrices } from './model.js';

export type ModelTolerances = Record<'A' | 'E' | 'B' | 'C', Tolerance>;

export function modelTolerances({ A, E, B, C }: ModelMatrices, options: RankOptions): ModelTolerances {
  const size = A.rows;
  return {
    A: toleranceFor(options, 'A', A.norm(), size),
    E: toleranceFor(options, 'E', E.norm(), size),
    B: toleranceFor(options, 'A', B.norm(), size),
    C: toleranceFor(options, 'A', C.norm(), size),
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
