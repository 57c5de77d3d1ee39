/**
 * The Kronecker-like form, with its normal rank checked. Rounding errors grow along a staircase until they pass for a
 * stair, and the rank then comes out too high. The singular values of the pencil at a point suffer no such growth.
 */
import { singularValues } from '../lapack/index.js';
import type { Matrix } from '../matrix/index.js';
import { type KroneckerForm, kroneckerForm } from '../pencil/kronecker-form.js';
import type { KroneckerRequest } from '../slicot/kronecker/sl-klf.js';

/** In units of ‖M‖/‖N‖. There are several, because a long Jordan block looks singular well away from its eigenvalue. */
const POINTS = [0.6180339887, -0.0577215665, 0.0031415927, -13.3716945];

/** Multiples of the upper default tolerance, for errors that have grown. */
const ALLOWANCES = [1 / 32, 1 / 4, 2, 16, 128, 1024];

const rankIn = ({ A, kr }: KroneckerForm): number => A.cols - kr.length;

/** The largest rank at any of the points, or `claimed` as soon as one confirms that. */
function rankAtPoints(M: Matrix, N: Matrix, level: number, claimed: number): number {
  const unit = M.norm() / N.norm();
  let rank = 0;
  for (const point of POINTS) {
    const value = M.add(N, -point * unit).scale(1 / Math.max(1, Math.abs(point)));
    rank = Math.max(rank, singularValues(value).filter((sigma) => sigma > level).length);
    if (rank >= claimed) return claimed;
  }
  return rank;
}

/** Where the points show a lower rank, the form with the least tolerance that has it. A given tolerance is obeyed. */
export function checkedKroneckerForm(M: Matrix, N: Matrix, request: KroneckerRequest): KroneckerForm {
  const form = kroneckerForm(M, N, request);
  const { lower, upper } = request.tolA;
  if (lower === upper || !Number.isFinite(M.norm() / N.norm())) return form;
  const rank = rankAtPoints(M, N, Math.sqrt(lower) * Math.sqrt(upper), rankIn(form));
  if (rank === rankIn(form)) return form;
  for (const allowance of ALLOWANCES) {
    const retried = kroneckerForm(M, N, { ...request, tolA: { lower: allowance * upper, upper: allowance * upper } });
    if (rankIn(retried) === rank) return retried;
  }
  return form;
}
