/**
 * A check on the normal rank that a staircase has found. Rounding errors grow along a staircase until they pass for a
 * stair, and the rank then comes out too high. The singular values of the pencil at a point suffer no such growth.
 */
import { singularValues } from '../../lapack/index.js';
import { eigenvalues } from '../../lapack/schur.js';
import { type Complex, Matrix, modulus } from '../../matrix/index.js';
import { type Tolerance, toleranceFor } from '../../options/index.js';

/** In units of ‖M‖/‖N‖. There are several, because a long Jordan block looks singular well away from its eigenvalue. */
const GENERIC_POINTS = [0.6180339887, -0.0577215665, 0.0031415927, -13.3716945];

const MOST_POLES = 12;

/** Poles from the slowest to the fastest. A narrow band-pass filter is negligible everywhere but near them. */
function spreadPoles(M: Matrix, N: Matrix, order: number): Complex[] {
  const poles = eigenvalues(M.block(0, order, 0, order), N.block(0, order, 0, order))
    .filter(({ re, im }) => Number.isFinite(re) && im >= 0)
    .sort((first, second) => modulus(first) - modulus(second));
  const count = Math.min(poles.length, MOST_POLES);
  return Array.from({ length: count }, (_, k) => poles[Math.round((k * (poles.length - 1)) / Math.max(count - 1, 1))]);
}

/** The singular values of M − λN. Those of a complex matrix stand twice in its real form. */
function valuesAt(M: Matrix, N: Matrix, { re, im }: Complex): Float64Array {
  const real = M.add(N, -re);
  if (im === 0) return singularValues(real);
  const embedded = Matrix.vcat(Matrix.hcat(real, N.scale(im)), Matrix.hcat(N.scale(-im), real));
  return singularValues(embedded).filter((_, k) => k % 2 === 0);
}

/**
 * `claimed` if the scaled system pencil M − λN has that rank at some point, as a first one nearly always shows.
 * Otherwise its largest rank at generic points and at the poles, the eigenvalues of its leading `order` rows and columns.
 * Only what both `tolerance` and the default tolerance take for zero counts as zero.
 */
export function confirmedRank(M: Matrix, N: Matrix, order: number, tolerance: Tolerance, claimed: number): number {
  const unit = M.norm() / N.norm();
  if (!(unit > 0 && unit < Infinity)) return claimed;
  const middle = ({ lower, upper }: Tolerance): number => Math.sqrt(lower) * Math.sqrt(upper);
  const level = Math.min(middle(tolerance), middle(toleranceFor({}, 'A', M.norm(), Math.max(M.rows, M.cols))));
  let rank = 0;
  const confirms = (point: Complex): boolean => {
    const bound = level * Math.max(1, modulus(point) / unit);
    rank = Math.max(rank, valuesAt(M, N, point).filter((value) => value > bound).length);
    return rank >= claimed;
  };
  const generic = GENERIC_POINTS.map((point) => ({ re: point * unit, im: 0 }));
  return generic.some(confirms) || spreadPoles(M, N, order).some(confirms) ? claimed : rank;
}
