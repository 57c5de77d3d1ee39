/** The Kronecker-like form of a system pencil, with its normal rank checked. */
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

/**
 * Where rounding errors have raised the rank, a somewhat wider default tolerance is tried first. Long right and left
 * chains cannot be told apart at any tolerance; generic combinations of the outputs then keep the right nullspace and
 * have no left one.
 */
export function systemForm(model: Realization, request: KroneckerRequest): SystemForm {
  const { M, N } = systemPencil(model);
  const [n, p] = [model.A.rows, model.D.rows];
  const form = kroneckerForm(M, N, request);
  const rank = confirmedRank(M, N, n, request.tolA, rankIn(form));
  if (rank === rankIn(form) || rank < n) return { ...form, squaredDown: false };

  const { lower, upper } = request.tolA;
  for (const allowance of lower < upper ? ALLOWANCES : []) {
    const retried = kroneckerForm(M, N, { ...request, tolA: { lower: allowance * upper, upper: allowance * upper } });
    if (rankIn(retried) === rank) return { ...retried, squaredDown: false };
  }
  const U = Matrix.blockDiagonal(Matrix.identity(n), randomOrthogonal(new Random(p), p).columnRange(0, rank - n));
  const startQ = request.startQ?.mul(U);
  return { ...kroneckerForm(U.transposeMul(M), U.transposeMul(N), { ...request, startQ }), squaredDown: true };
}
