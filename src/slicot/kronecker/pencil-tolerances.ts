/** The tolerances of a reduction of a pencil. */
import type { Matrix } from '../../matrix/index.js';
import { type RankOptions, type Tolerance, toleranceFor } from '../../options/index.js';

/** Absolute tolerances for the blocks of A and of E, and the way in which ranks are decided. */
export interface PencilTolerances {
  tolA: Tolerance;
  tolE: Tolerance;
  /** Pivoted QR (the default), and not the SVD. */
  fast?: boolean;
}

/** The tolerances for a pencil with these Frobenius norms, and this larger dimension. */
export function tolerancesFor(norms: Record<'A' | 'E', number>, size: number, options: RankOptions): PencilTolerances {
  return {
    tolA: toleranceFor(options, 'A', norms.A, size),
    tolE: toleranceFor(options, 'E', norms.E, size),
    fast: options.fast,
  };
}

export function pencilTolerances(A: Matrix, E: Matrix, options: RankOptions): PencilTolerances {
  return tolerancesFor({ A: A.norm(), E: E.norm() }, Math.max(A.rows, A.cols), options);
}

/** The form in which the gateways take them. */
export const toleranceList = ({ tolA, tolE }: PencilTolerances): number[] => [
  tolA.lower,
  tolA.upper,
  tolE.lower,
  tolE.upper,
];
