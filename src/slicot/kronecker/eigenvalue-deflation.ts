/**
 * Deflates the finite eigenvalues of any pencil by their eigenvectors, with no staircase. They are found among
 * those of a regular projection of the pencil, as the ones whose eigenvectors fit the whole pencil too
 * (Hochstenbach, Mehl and Plestenjak, SIAM J. Matrix Anal. Appl. 44, 2023).
 */
import { decideRank, qr, singularValues, svd } from '../../lapack/index.js';
import { pencilEigenvectors } from '../../lapack/pencil-eigenvectors.js';
import { reorderSchur, schur, schurBlockSizes, type SchurForm } from '../../lapack/schur.js';
import { type Complex, Matrix, modulus } from '../../matrix/index.js';
import type { Tolerance } from '../../options/index.js';
import type { PencilTolerances } from './pencil-tolerances.js';

/** Rounding splits a multiple or infinite eigenvalue into values whose |yᴴ·E·x| is √ε·‖E‖ or less, well below this. */
const SIMPLE = 1e-6;

/**
 * The values from a multiple finite eigenvalue lie this close together, relative to their size. Those from an infinite
 * one lie on a wide ring, and meet the values of another ring only far out, beyond `FARTHEST_CLUSTER`·‖A‖/‖E‖.
 */
const CLUSTERED = 1e-2;
const FARTHEST_CLUSTER = 1e3;

/** The least |yᴴ·E·x|/‖E‖ in a cluster: that of a triple eigenvalue. Nearer rings belong to longer blocks, and have less. */
const TRIPLE = 1e-11;

/** In units of ‖A‖/‖E‖. Near infinity a long infinite block looks singular, and so does a long Jordan block near 0. */
const GENERIC_POINTS = [0.731, -0.0419, 0.00277];

const middleOf = ({ lower, upper }: Tolerance): number => Math.sqrt(lower) * Math.sqrt(upper);

const isComparable = (ratio: number): boolean => ratio > 0 && ratio < Infinity;

function atGenericPoints(A: Matrix, E: Matrix, tolerance: Tolerance): { value: Matrix; rank: number }[] {
  const unit = A.norm() / E.norm();
  return GENERIC_POINTS.map((point) => {
    const value = A.add(E, -point * unit);
    return { value, rank: singularValues(value).filter((size) => size > middleOf(tolerance)).length };
  });
}

/**
 * Bases of the range and the coimage at a generic point. The null vectors at a far point are close to those at the
 * large eigenvalues, so these are kept out of the eigenvectors. A wrong rank only leaves eigenvalues unfound.
 */
function projection(A: Matrix, E: Matrix, tolerance: Tolerance): [Matrix, Matrix] {
  const { value, rank } = atGenericPoints(A, E, tolerance).reduce((best, next) =>
    next.rank > best.rank ? next : best,
  );
  const { U, V } = svd(value, { thin: true });
  return [U.columnRange(0, rank), V.columnRange(0, rank)];
}

/** ‖(A − λE)·x‖/‖x‖, from the real and imaginary parts of x, A·x and E·x. */
function residualOf([x, Ax, Ex]: Matrix[], { re, im }: Complex): number {
  const value =
    x.cols === 1
      ? re
      : [
          [re, im],
          [-im, re],
        ];
  return Ax.sub(Ex.mul(Matrix.from(value))).norm() / x.norm();
}

/** |yᴴ·w|, from real and imaginary parts. */
function productModulus(y: Matrix, w: Matrix): number {
  const { data } = y.transposeMul(w);
  return data.length === 1 ? Math.abs(data[0]) : Matrix.from([[data[0] + data[3], data[2] - data[1]]]).norm();
}

function isInCluster(values: Complex[], k: number, farthest: number): boolean {
  const size = modulus(values[k]);
  const isNear = ({ re, im }: Complex, other: number): boolean =>
    other !== k && modulus({ re: re - values[k].re, im: im - values[k].im }) < CLUSTERED * size;
  return size < farthest && values.some(isNear);
}

/** Which eigenvalues of the projection Uᵀ·(A − λE)·V are finite ones of A − λE. */
function trueEigenvalues(
  A: Matrix,
  E: Matrix,
  U: Matrix,
  V: Matrix,
  form: SchurForm,
  tolerances: PencilTolerances,
): boolean[] {
  const vectors = pencilEigenvectors(form);
  const [Y, X] = [U.mul(vectors.left), V.mul(vectors.right)];
  const products = { left: [Y, A.transposeMul(Y), E.transposeMul(Y)], right: [X, A.mul(X), E.mul(X)] };
  const size = E.norm();
  const farthest = (FARTHEST_CLUSTER * A.norm()) / size;
  const verdicts: boolean[] = [];
  for (const order of schurBlockSizes(form.A)) {
    const first = verdicts.length;
    const { re, im } = form.eigenvalues[first];
    const [left, right] = [products.left, products.right].map((list) =>
      list.map((M) => M.columnRange(first, first + order)),
    );
    const bound = middleOf(tolerances.tolA) + (Math.abs(re) + Math.abs(im)) * middleOf(tolerances.tolE);
    const coupling = productModulus(left[0], right[2]) / (size * left[0].norm() * right[0].norm());
    const isTrue =
      Number.isFinite(re) &&
      (coupling > SIMPLE || (coupling > TRIPLE && isInCluster(form.eigenvalues, first, farthest))) &&
      residualOf(right, { re, im }) <= bound &&
      residualOf(left, { re, im: -im }) <= bound;
    verdicts.push(...new Array<boolean>(order).fill(isTrue));
  }
  return verdicts;
}

/** Orthogonal Q and Z for which the last `count` rows of Qᵀ·(A − λE)·Z are negligible but for their last `count` columns. */
export function deflateEigenvalues(
  A: Matrix,
  E: Matrix,
  tolerances: PencilTolerances,
): { Q: Matrix; Z: Matrix; count: number } | undefined {
  const { tolA, tolE } = tolerances;
  const weight = tolA.upper / tolE.upper;
  if (!isComparable(weight) || !isComparable(A.norm() / E.norm())) return undefined;
  const [U, V] = projection(A, E, tolA);
  if (U.cols === 0) return undefined;
  const form = schur(U.transposeMul(A).mul(V), U.transposeMul(E).mul(V));
  const isTrue = trueEigenvalues(A, E, U, V, form, tolerances);
  const ordered = reorderSchur(form, (_, k) => !isTrue[k]);
  const count = U.cols - ordered.selected;
  if (count === 0) return undefined;

  const Y = U.mul(ordered.Q.columnRange(ordered.selected));
  const rows = svd(Matrix.vcat(Y.transposeMul(A), Y.transposeMul(E).scale(weight)));
  if (decideRank(rows.s, tolA) !== count) return undefined;
  return { Q: qr(Y).Q.reverseColumns(), Z: rows.V.reverseColumns(), count };
}
