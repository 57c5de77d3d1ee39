import { rankOf } from '../lapack/index.js';
import { Matrix } from '../matrix/index.js';
import { toleranceFor } from '../options/index.js';
import type { Realization } from './realization.js';

/** Whether the system pencil of a square system is regular. */
export function hasFullNormalRank({ A, E, B, C, D }: Realization): boolean {
  const unit = (A.norm() || 1) / (E.norm() || 1);
  return [0.7390851, -1.3247179].some((shift) => {
    const S = Matrix.vcat(Matrix.hcat(A.add(E, -shift * unit), B), Matrix.hcat(C, D));
    return rankOf(S, toleranceFor({}, 'A', S.norm(), S.rows)) === S.rows;
  });
}
