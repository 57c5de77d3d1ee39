/** The Kronecker-like form of a system pencil, with its normal rank checked. */
import { DescriptorError } from '../errors.js';
import { randomOrthogonal } from '../lapack/index.js';
import { Matrix, Random } from '../matrix/index.js';
import type { Realization } from '../model/index.js';
import { type KroneckerForm, kroneckerForm } from '../pencil/kronecker-form.js';
import { confirmedRank } from '../pencil/rank-at-points.js';
import type { KroneckerRequest } from '../slicot/kronecker/sl-klf.js';
import { systemPencil } from './scaled-system.js';

export interface SystemForm extends KroneckerForm {
  /** Whether the outputs were combined to as many as the rank. The left part is then lost, and stands among the zeros. */
  squaredDown: boolean;
}

/** Multiples of the upper default tolerance, for errors that have grown. */
const ALLOWANCES = [1 / 32, 1 / 4, 2, 16];

const rankIn = ({ A, kr }: KroneckerForm): number => A.cols - kr.length;

/** The form of as many generic combinations of the outputs as the rank. They have the same right nullspace, and no left one. */
function squaredDownForm(M: Matrix, N: Matrix, n: number, rank: number, request: KroneckerRequest): SystemForm {
  const p = M.rows - n;
  const U = Matrix.blockDiagonal(Matrix.identity(n), randomOrthogonal(new Random(p), p).columnRange(0, rank - n));
  const startQ = request.startQ?.mul(U);
  return { ...kroneckerForm(U.transposeMul(M), U.transposeMul(N), { ...request, startQ }), squaredDown: true };
}

/** The form with the least widening of the default tolerance that has the given rank. A given tolerance is obeyed. */
function widenedForm(M: Matrix, N: Matrix, rank: number, request: KroneckerRequest): SystemForm | undefined {
  const { lower, upper } = request.tolA;
  for (const allowance of lower < upper ? ALLOWANCES : []) {
    const form = kroneckerForm(M, N, { ...request, tolA: { lower: allowance * upper, upper: allowance * upper } });
    if (rankIn(form) === rank) return { ...form, squaredDown: false };
  }
  return undefined;
}

/**
 * Where rounding errors have raised the rank there are two remedies. Squaring down always works and drops nothing, but
 * loses the left part, and may leave zeros in the right one. A wider tolerance has neither fault, when it works.
 */
export function systemForm(model: Realization, request: KroneckerRequest): SystemForm {
  const { M, N } = systemPencil(model);
  const n = model.A.rows;
  const form = kroneckerForm(M, N, request);
  const rank = confirmedRank(M, N, n, request.tolA, rankIn(form));
  if (rankIn(form) < n) {
    const cause = 'A − λE is singular within the tolerance of the whole system pencil';
    throw new DescriptorError('singular-pencil', `${cause}; check the scale of the model, or lower the tolerance`);
  }
  if (rank === rankIn(form) || rank < n) return { ...form, squaredDown: false };

  const widened = widenedForm(M, N, rank, request);
  if (widened && request.job !== 'right') return widened;
  const squared = squaredDownForm(M, N, n, rank, request);
  return widened && widened.right.rows < squared.right.rows ? widened : squared;
}
