import { lu } from '../lapack/index.js';
import { Matrix } from '../matrix/index.js';
import { toleranceFor } from '../options/index.js';
import { systemStructure } from '../slicot/kronecker/sl-gzero.js';
import { prescale } from '../slicot/realization/scaling.js';
import type { Realization } from './realization.js';

/** Any value will do that is unlikely to be a zero. */
const TRIAL_POINT = 0.7390851332151607;

/**
 * Whether the system pencil of a square system is regular. One point at which it is invertible beyond rounding proves
 * that at little cost; otherwise its Kronecker structure decides.
 */
export function hasFullNormalRank(G: Realization): boolean {
  const { A, E, B, C, D } = prescale(G);
  const S = Matrix.vcat(Matrix.hcat(A.add(E, -TRIAL_POINT), B), Matrix.hcat(C, D));
  if (S.rows === 0 || lu(S).rcond() > toleranceFor({}, 'A', 1, S.rows).lower) return true;
  return systemStructure(G, {}).nrank === S.rows;
}
