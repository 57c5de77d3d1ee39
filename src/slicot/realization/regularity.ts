/** Cheap proofs that a matrix or a pencil is not singular. */
import { DescriptorError } from '../../errors.js';
import { lu } from '../../lapack/index.js';
import { type Matrix, Random } from '../../matrix/index.js';
import type { RankOptions, Tolerance } from '../../options/index.js';
import { poleStructure } from '../kronecker/sl-gzero.js';
import type { ModelTolerances } from './model-tolerances.js';
import type { ModelMatrices } from './model.js';

/** With this many random columns, an estimate is off by that factor in one case of 10⁷. */
const [PROBES, SAFETY] = [8, 10];

function hasZeroColumn({ rows, data }: Matrix): boolean {
  for (let start = 0; start < data.length; start += rows) {
    let k = start;
    while (k < start + rows && data[k] === 0) k++;
    if (k === start + rows) return true;
  }
  return false;
}

/** Whether a lower estimate of the least singular value is above the tolerance. `false` proves nothing. */
export function isClearlyInvertible(M: Matrix, { upper }: Tolerance): boolean {
  const n = M.rows;
  if (n === 0) return true;
  if (hasZeroColumn(M)) return false;
  const factors = lu(M);
  const least = (factors.rcond() * M.norm1()) / Math.sqrt(n);
  if (least > upper || !(n * least > SAFETY * upper)) return least > upper;
  // The 1-norm can understate it by a factor of n. Random columns estimate ‖M⁻¹‖ better (Kenney and Laub 1994).
  return Math.sqrt(PROBES) / factors.solve(new Random(n).matrix(n, PROBES)).norm() > SAFETY * upper;
}

/** Refuses a scaled model whose pencil is singular. One λ at which it is invertible saves the Kronecker form. */
export function checkRegular(
  operation: string,
  { A, E }: ModelMatrices,
  tolerances: ModelTolerances,
  options: RankOptions,
): void {
  const point = (Math.SQRT1_2 * (A.maxAbs() || 1)) / (E.maxAbs() || 1);
  const level = tolerances.A.lower + point * tolerances.E.lower;
  if (isClearlyInvertible(A.add(E, -point), { lower: level, upper: level })) return;
  if (poleStructure(A, E, { ...options, prescale: false }).nrank === A.rows) return;
  const cause = 'A − λE is singular, so G has no transfer function matrix';
  throw new DescriptorError('singular-pencil', `${operation}: ${cause}; check the model, or lower the tolerance`);
}
