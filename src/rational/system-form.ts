/** The Kronecker-like form of a system pencil, with its normal rank checked. */
import { DescriptorError } from '../errors.js';
import { randomOrthogonal } from '../lapack/index.js';
import { Matrix, Random, withMargin } from '../matrix/index.js';
import type { Realization } from '../model/index.js';
import { type KroneckerForm, kroneckerForm } from '../pencil/kronecker-form.js';
import { confirmedRank } from '../slicot/kronecker/rank-at-points.js';
import type { KroneckerRequest } from '../slicot/kronecker/sl-klf.js';
import { systemPencil } from './scaled-system.js';

export interface SystemForm extends KroneckerForm {
  /** Whether the outputs were combined to as many as the rank. The left part is then lost, and stands among the zeros. */
  squaredDown: boolean;
}

const rankIn = ({ A, kr }: KroneckerForm): number => A.cols - kr.length;

/** The form of as many generic combinations of the outputs as the rank. They have the same right nullspace, and no left one. */
function squaredDownForm(M: Matrix, N: Matrix, n: number, rank: number, request: KroneckerRequest): SystemForm {
  const p = M.rows - n;
  const U = Matrix.blockDiagonal(Matrix.identity(n), randomOrthogonal(new Random(p), p).columnRange(0, rank - n));
  const startQ = request.startQ?.mul(U);
  return { ...kroneckerForm(U.transposeMul(M), U.transposeMul(N), { ...request, startQ }), squaredDown: true };
}

/**
 * Long right and left chains cannot be told apart by a staircase: the rank comes out too high, or right only at a raised
 * tolerance. Squaring down drops nothing, but loses the left part, and may leave zeros in the right one.
 */
export function systemForm(model: Realization, request: KroneckerRequest): SystemForm {
  const { M, N } = systemPencil(model);
  const n = model.A.rows;
  const { result, margin } = withMargin(() => kroneckerForm(M, N, request));
  const form = { ...result, squaredDown: false };
  if (rankIn(form) < n) {
    const cause = 'A − λE is singular within the tolerance of the whole system pencil';
    throw new DescriptorError('singular-pencil', `${cause}; check the scale of the model, or lower the tolerance`);
  }
  const rank = confirmedRank(M, N, n, request.tolA, rankIn(form));
  if (n <= rank && rank < rankIn(form)) return squaredDownForm(M, N, n, rank, request);

  const wasRaised = margin.dropped > request.tolA.upper;
  if (!wasRaised || request.job !== 'right' || rankIn(form) === M.rows) return form;
  const squared = squaredDownForm(M, N, n, rankIn(form), request);
  return rankIn(squared) === rankIn(form) && squared.right.rows <= form.right.rows ? squared : form;
}
