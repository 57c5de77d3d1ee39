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

export function pencilTolerances(A: Matrix, E: Matrix, options: RankOptions): PencilTolerances {
  const size = Math.max(A.rows, A.cols);
  return {
    tolA: toleranceFor(options, 'A', A.norm(), size),
    tolE: toleranceFor(options, 'E', E.norm(), size),
    fast: options.fast,
  };
}

/** The form in which the gateways take them. */
export const toleranceList = ({ tolA, tolE }: PencilTolerances): number[] => [
  tolA.lower,
  tolA.upper,
  tolE.lower,
  tolE.upper,
];
