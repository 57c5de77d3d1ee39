/**
 * A start for Newton's method from a smaller equation. The optimal cost is at most that of leaving the stable modes
 * alone, so X lies in the range of their observability Gramian and of the other modes. Where Q has a low rank and the
 * modes are well damped, that range is small to working precision (Penzl 2000), and the equation is projected on it.
 */
import { DescriptorError } from '../errors.js';
import { cholesky, pivotedQr, qr } from '../lapack/index.js';
import { reorderSchur, schur, type SchurForm } from '../lapack/schur.js';
import { Matrix } from '../matrix/index.js';
import { EPS } from '../options/index.js';
import { excess } from '../options/stability.js';
import type { RiccatiData } from '../slicot/equations/riccati-subspace.js';
import { gramianFactor } from './gramian-factor.js';
import { symmetricPart } from './symmetry.js';

/** The solution of `data` is Vᵀ·X·V, and V has orthonormal columns. */
export interface Projection {
  data: RiccatiData;
  V: Matrix;
}

/** The range has some tens of dimensions for each one of Q. An attempt that is given up costs a fifth more time. */
const LEAST_ORDER = 64;
const STATES_PER_RANK = 40;
const LARGEST_SHARE = 0.8;

/** Modes nearer to the boundary would swamp the Gramian. */
const LEAST_DAMPING = 1e-6;
const NOISE = 64 * EPS;

/** C with at most `most` rows and CᵀC = Q to rounding, by Cholesky's method with pivoting. */
function lowRankFactor(Q: Matrix, most: number): Matrix | undefined {
  const [n, noise] = [Q.rows, NOISE * Q.maxAbs()];
  const left = Array.from({ length: n }, (_, k) => Q.get(k, k));
  let C = Matrix.zeros(0, n);
  for (let rank = 0; rank <= most; rank++) {
    const k = left.indexOf(Math.max(...left));
    if (!(left[k] > noise)) return rank > 0 && Q.sub(C.transposeMul(C)).maxAbs() <= 2 * noise ? C : undefined;
    const row = Q.rowRange(k, k + 1)
      .sub(C.columnRange(k, k + 1).transposeMul(C))
      .scale(1 / Math.sqrt(left[k]));
    row.data.forEach((entry, j) => (left[j] -= entry * entry));
    C = Matrix.vcat(C, row);
  }
  return undefined;
}

/** The range of X, in the coordinates of a Schur form whose `selected` leading modes are stable. */
function rangeIn({ A, E, Z, selected: k }: SchurForm & { selected: number }, C: Matrix, discrete: boolean): Matrix {
  const [a, e, c] = [A.block(0, k, 0, k), E.block(0, k, 0, k), C.mul(Z.columnRange(0, k))];
  const { Q, R } = pivotedQr(gramianFactor({ a, e, c, discrete }));
  let rank = 0;
  while (rank < R.cols && Math.abs(R.get(rank, rank)) > NOISE * Math.abs(R.get(0, 0))) rank++;
  return Matrix.blockDiagonal(Q.columnRange(0, rank), Matrix.identity(A.rows - k));
}

function projectOnRange({ discrete, A, E, B, Q, R, S }: RiccatiData, C: Matrix): Projection | undefined {
  const n = A.rows;
  const margin = LEAST_DAMPING * (discrete ? 1 : A.maxAbs() / E.maxAbs());
  const form = reorderSchur(schur(A, E), (pole) => excess(Number(discrete), pole) < -margin);
  const range = rangeIn(form, C, discrete);
  if (range.cols === 0 || range.cols > LARGEST_SHARE * n) return undefined;
  const V = form.Q.mul(range);
  const rows = E.isIdentity() ? undefined : qr(E.transposeMul(V), { thin: true });
  const W = rows?.Q ?? V;
  const data = {
    discrete,
    A: V.transposeMul(A).mul(W),
    E: rows?.R.transpose() ?? Matrix.identity(V.cols),
    B: V.transposeMul(B),
    Q: symmetricPart(W.transposeMul(Q).mul(W)),
    R,
    S: W.transposeMul(S),
  };
  return { data, V };
}

/** The projected equation, if it is much smaller. */
export function projectRiccati(data: RiccatiData): Projection | undefined {
  const n = data.A.rows;
  const C = n >= LEAST_ORDER && cholesky(data.R) ? lowRankFactor(data.Q, n / STATES_PER_RANK) : undefined;
  try {
    return C && projectOnRange(data, C);
  } catch (error) {
    // Modes that cannot be separated, or a Gramian that overflows, are left to the whole equation.
    if (error instanceof DescriptorError && error.code !== 'limit') return undefined;
    throw error;
  }
}
