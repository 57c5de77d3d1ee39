/**
 * Gauss–Newton refinement of a controllable subspace. A staircase magnifies rounding errors, so that the stair which
 * should vanish is only small. Nearby there is then a subspace that leaves a residual at the level of rounding.
 */
import { qr, solveTriangular } from '../../lapack/index.js';
import { schur } from '../../lapack/schur.js';
import { Matrix } from '../../matrix/index.js';
import { isStandard, type ModelMatrices } from './model.js';

/** The first `order` states are to hold all that the inputs reach, and with `unseen` to show in no output. */
export interface Split {
  order: number;
  unseen: boolean;
}

/** The largest relative change in A, E, B or C that would make the split exact. */
export function residualOf({ A, E, B, C }: ModelMatrices, { order, unseen }: Split): number {
  const share = (part: Matrix, M: Matrix): number => part.norm() / (M.norm() || 1);
  const below = (M: Matrix): number => share(M.block(order, M.rows, 0, order), M);
  return Math.max(below(A), below(E), share(B.rowRange(order), B), unseen ? share(C.columnRange(0, order), C) : 0);
}

/** The equations Σ (fᵢ·P + hᵢ·S)·xᵢ = r for the columns xᵢ of X, as the matrix [r, f₁·P + h₁·S, f₂·P + h₂·S, …]. */
function equationRows(r: Matrix, f: Matrix, P: Matrix, h = f.scale(0), S = P): Matrix {
  const size = P.data.length;
  const rows = Matrix.zeros(P.rows, 1 + f.rows * P.cols).setBlock(0, 0, r);
  for (let i = 0, to = P.rows; i < f.rows; i++) {
    for (let k = 0; k < size; k++) rows.data[to++] = f.data[i] * P.data[k] + h.data[i] * S.data[k];
  }
  return rows;
}

/** The least-squares solution of such equations, by a QR factorization that takes the columns of X from the last on. */
function solveByColumns(equations: Matrix[], r: number, k: number): Matrix {
  const pivots: Matrix[] = [];
  let carried = Matrix.zeros(0, 1 + k * r);
  for (let j = k - 1; j >= 0; j--) {
    const width = 1 + j * r;
    const rows = Matrix.vcat(carried, ...equations.filter(({ cols }) => cols === width + r));
    const { Q, R } = qr(rows.columnRange(width));
    const rest = Q.transposeMul(rows.columnRange(0, width));
    pivots[j] = Matrix.hcat(rest.rowRange(0, r), R.rowRange(0, r));
    carried = rest.rowRange(r);
  }
  const solution = Matrix.zeros(1 + k * r, 1);
  solution.set(0, 0, -1);
  pivots.forEach((pivot, j) => {
    const known = pivot.mul(solution.rowRange(0, pivot.cols));
    solution.setBlock(1 + j * r, 0, solveTriangular(pivot.columnRange(1 + j * r), known.neg()));
  });
  return new Matrix(r, k, solution.data.slice(1));
}

/**
 * The model in orthogonal coordinates that start with the ranges of [I; X] and [I; Y], where X and Y minimize
 * A₂₁ + A₂₂·Y − X·A₁₁, E₂₁ + E₂₂·Y − X·E₁₁, B₂ − X·B₁ and, if `unseen`, C₁ + C₂·Y together. For E = I, Y is X.
 * There is no result where the correction is not small.
 */
export function refineSplit(model: ModelMatrices, { order: k, unseen }: Split): ModelMatrices | undefined {
  const { A, E, B, C, D } = model;
  const [n, r, standard] = [A.rows, A.rows - k, isStandard(model)];
  const [a, e, b, c] = [A, E, B, C].map((M) => 1 / (M.norm() || 1));
  const outputs = unseen ? C.scale(c) : Matrix.zeros(0, n);
  const lower = Matrix.vcat(A.rowRange(k).scale(a), E.rowRange(standard ? n : k).scale(e), outputs);
  // In a Schur form of A₁₁ − λE₁₁, each column of the equations holds only the columns of X up to its own block.
  const form = schur(A.block(0, k, 0, k), E.block(0, k, 0, k));
  const [left, right] = [lower.columnRange(0, k).mul(form.Z), lower.columnRange(k)];
  // The rows W annihilate the coefficients of Y, which leaves P·X·A₁₁ + S·X·E₁₁ = W·left.
  const { Q, R } = qr(right);
  const W = standard ? Matrix.identity(lower.rows) : Q.columnRange(r).transpose();
  const [P, S] = [W.columnRange(0, r).scale(a), standard ? right.neg() : W.columnRange(r, 2 * r).scale(e)];
  const [sides, B1] = [W.mul(left), form.Q.transposeMul(B.rowRange(0, k))];
  const ofInputs = Array.from({ length: B.cols }, (_, j) =>
    equationRows(B.block(k, n, j, j + 1).scale(b), B1.columnRange(j, j + 1), Matrix.identity(r).scale(b)),
  );
  const ofStates = Array.from({ length: k }, (_, j) => {
    const end = j + 1 < k && form.A.get(j + 1, j) !== 0 ? j + 2 : j + 1;
    const [f, h] = [form.A, form.E].map((M) => M.block(0, end, j, j + 1));
    return equationRows(sides.columnRange(j, j + 1), f, P, h, S);
  });
  const X = solveByColumns([...ofInputs, ...ofStates], r, k);

  const images = Matrix.vcat(X.mul(form.A).scale(a), X.mul(form.E).scale(e), Matrix.zeros(outputs.rows, k));
  const Y = standard ? X : solveTriangular(R.rowRange(0, r), Q.columnRange(0, r).transposeMul(images.sub(left)));
  if (!(X.norm() + Y.norm() < 4 * n)) return undefined;
  const basis = (T: Matrix, V: Matrix): Matrix => qr(Matrix.vcat(Matrix.identity(k), T.mulTranspose(V))).Q;
  const U = basis(X, form.Q);
  const Z = standard ? U : basis(Y, form.Z);
  const transformed = (M: Matrix): Matrix => U.transposeMul(M).mul(Z);
  return { A: transformed(A), E: standard ? E : transformed(E), B: U.transposeMul(B), C: C.mul(Z), D };
}
