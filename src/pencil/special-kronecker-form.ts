/** The reduction of a system pencil that sets apart a proper basis of the range (Oară 2005, Varga 2017). */
import { DescriptorError } from '../errors.js';
import { rankRevealingSvd, rq } from '../lapack/index.js';
import { eigenvalues, reorderSchur, schur } from '../lapack/schur.js';
import { type Complex, Matrix } from '../matrix/index.js';
import type { Realization } from '../model/index.js';
import { EPS, type RankOptions, type Tolerance, toleranceFor } from '../options/index.js';
import { type Side, sideOf } from '../options/stability.js';
import { gatherOnBoundary } from './boundary-clusters.js';
import { kroneckerForm } from './kronecker-form.js';
import { confirmedRank } from '../slicot/kronecker/rank-at-points.js';
import { isClearlyInvertible } from '../slicot/realization/regularity.js';
import { scaleColumns } from '../slicot/realization/scaling.js';

export const ZERO_SELECTIONS = ['none', 'all', 'unstable', 's-unstable', 'stable', 'finite', 'infinite'] as const;
export type ZeroSelection = (typeof ZERO_SELECTIONS)[number];

/** Finite zeros by their side of the stability boundary, and infinite ones. */
export type ZeroKind = Side | 'infinite';

/** The kinds of zeros that a selection takes. Infinity is outside the unit circle, but on the imaginary axis. */
export function selectedKinds(selection: ZeroSelection, ts: number): ZeroKind[] {
  const kinds: Record<ZeroSelection, ZeroKind[]> = {
    none: [],
    all: ['stable', 'boundary', 'unstable', 'infinite'],
    unstable: ts === 0 ? ['unstable'] : ['unstable', 'infinite'],
    's-unstable': ['unstable', 'infinite'],
    stable: ['stable'],
    finite: ['stable', 'boundary', 'unstable'],
    infinite: ['infinite'],
  };
  return kinds[selection];
}

/** Orthonormal bases: Q of equations, and Z of states and inputs together. */
export interface Subspaces {
  Q: Matrix;
  Z: Matrix;
}

/** The diagonal blocks of the form, from the top left. */
export interface SpecialForm {
  /** The right Kronecker structure, and the zeros that were not selected. The output is zero here. */
  deflated: Subspaces;
  /** The basis. Its Z spans the states and then the inputs, and its E is upper triangular. */
  basis: Subspaces & { E: Matrix };
  /** The equations that hold their part of the states and inputs at zero, and their pencil, in which A is invertible. */
  algebraic: Subspaces & { A: Matrix; E: Matrix };
  /** The numbers of finite zeros on the stability boundary, of infinite zeros, and of finite zeros in the basis. */
  boundaryZeros: number;
  infiniteZeros: number;
  selectedZeros: number;
}

export interface ZeroSetting {
  kinds: readonly ZeroKind[];
  ts: number;
  /** The half-width of the boundary. Without it, multiple zeros on the boundary are recognized too. */
  offset?: number;
  /** The factor that takes an eigenvalue of the model to the units of `offset`. */
  time?: number;
}

interface Tolerances {
  tolA: Tolerance;
  tolE: Tolerance;
  fast?: boolean;
}

function tolerancesOf({ A, E, B, C, D }: Realization, options: RankOptions): Tolerances {
  const size = A.rows + Math.max(D.rows, D.cols);
  const tolA = toleranceFor(options, 'A', Math.hypot(A.norm(), B.norm(), C.norm(), D.norm()), size);
  return { tolA, tolE: toleranceFor(options, 'E', E.norm(), size), fast: options.fast };
}

/** A product whose first factor is often the identity. */
const times = (first: Matrix, second: Matrix): Matrix => (first.isIdentity() ? second : first.mul(second));

/** Qᵀ·[M 0]·Z, where the zero block may be empty. */
function restricted(M: Matrix, { Q, Z }: Subspaces): Matrix {
  const columns = times(M, Z.rowRange(0, M.cols));
  return Q.isIdentity() ? columns : Q.transposeMul(columns);
}

/** Splits off the equations that have no derivative. On the rest, [E 0] has full row rank. */
function splitAlgebraic(
  { A, E, B }: Realization,
  tolerances: Tolerances,
): { dynamic: Subspaces } & Pick<SpecialForm, 'algebraic'> {
  const [n, m] = [A.rows, B.cols];
  if (E.isIdentity() || isClearlyInvertible(E, tolerances.tolE)) {
    const algebraic = { Q: Matrix.zeros(n, 0), Z: Matrix.zeros(n + m, 0), A: Matrix.zeros(0), E: Matrix.zeros(0) };
    return { dynamic: { Q: Matrix.identity(n), Z: Matrix.identity(n + m) }, algebraic };
  }
  const form = kroneckerForm(Matrix.hcat(A, B), Matrix.hcat(E, Matrix.zeros(n, m)), { job: 'left', ...tolerances });
  const { rows, cols } = form.rest;
  if (cols - rows !== m) throw singularPencil();
  const corner = (M: Matrix): Matrix => M.block(rows, n, cols, n + m);
  return {
    dynamic: { Q: form.Q.columnRange(0, rows), Z: form.Z.columnRange(0, cols) },
    algebraic: { Q: form.Q.columnRange(rows), Z: form.Z.columnRange(cols), A: corner(form.A), E: corner(form.E) },
  };
}

function singularPencil(): DescriptorError {
  const cause = 'A − λE is singular at the tolerances in use, so G has no transfer function matrix';
  return new DescriptorError('singular-pencil', `${cause}; check the model, or try smaller tolerances`);
}

/** Turns Z so that Qᵀ·[E 0]·Z = [T 0] with T upper triangular and a positive diagonal. If E = I, so is T. */
function statesFirst({ E }: Realization, { Q, Z }: Subspaces): SpecialForm['basis'] {
  const inputs = Z.cols - Q.cols;
  if (inputs < 0) throw singularPencil();
  const { R, Q: turn } = rq(restricted(E, { Q, Z }));
  const signs = Array.from({ length: Q.cols }, (_, j) => (R.get(j, inputs + j) < 0 ? -1 : 1));
  const turned = Z.mulTranspose(turn);
  const states = (M: Matrix): Matrix => scaleColumns(M.columnRange(inputs), signs);
  return { Q, Z: Matrix.hcat(states(turned), turned.columnRange(0, inputs)), E: states(R) };
}

/** Orders the finite zeros with the selected ones last. Q and Z are left out where all or none are selected. */
function splitZeros(
  A: Matrix,
  E: Matrix,
  { kinds, ts, offset, time = 1 }: ZeroSetting,
): Partial<Subspaces> & { leading: number; boundary: number } {
  const sidesOf = (values: Complex[], pencil: { A: Matrix; E: Matrix }): Side[] =>
    (offset === undefined ? gatherOnBoundary(pencil.A, pencil.E, values, ts) : values).map((zero) =>
      sideOf(ts, zero, offset),
    );
  const countsOf = (sides: Side[]): { leading: number; boundary: number } => ({
    leading: sides.filter((side) => !kinds.includes(side)).length,
    boundary: sides.filter((side) => side === 'boundary').length,
  });
  const timed = A.scale(time);
  if (kinds.includes('stable') === kinds.includes('unstable'))
    return countsOf(sidesOf(eigenvalues(timed, E), { A: timed, E }));
  const form = schur(timed, E);
  const sides = sidesOf(form.eigenvalues, form);
  const { Q, Z } = reorderSchur(form, (_, k) => !kinds.includes(sides[k]));
  return { Q, Z, ...countsOf(sides) };
}

/**
 * The subspaces of the special Kronecker-like form. Where the output vanishes, the dynamic equations form a pencil with
 * the zeros and the Kronecker indices of the system. Its right structure and the zeros that are not selected are deflated.
 */
function formAt(model: Realization, setting: ZeroSetting, tolerances: Tolerances): SpecialForm {
  const { dynamic, algebraic } = splitAlgebraic(model, tolerances);
  const { V, rank } = rankRevealingSvd(Matrix.hcat(model.C, model.D).mul(dynamic.Z), tolerances.tolA);
  const [observed, silent] = [V.columnRange(0, rank), V.columnRange(rank)].map((part) => times(dynamic.Z, part));

  const [A, E] = [Matrix.hcat(model.A, model.B), model.E].map((M) => restricted(M, { Q: dynamic.Q, Z: silent }));
  const job = setting.kinds.includes('infinite') ? 'reverse' : 'standard';
  const form = kroneckerForm(A, E, { job, startQ: dynamic.Q, startZ: silent, ...tolerances });
  const { top, bottom, left, right } = form.finite;
  const zeros = splitZeros(form.A.block(top, bottom, left, right), form.E.block(top, bottom, left, right), setting);
  if (zeros.Q) form.Q.setBlock(0, top, form.Q.columnRange(top, bottom).mul(zeros.Q));
  if (zeros.Z) form.Z.setBlock(0, left, form.Z.columnRange(left, right).mul(zeros.Z));

  const { Q, Z } = form;
  const [rows, cols] = [top + zeros.leading, left + zeros.leading];
  return {
    deflated: { Q: Q.columnRange(0, rows), Z: Z.columnRange(0, cols) },
    basis: statesFirst(model, { Q: Q.columnRange(rows), Z: Matrix.hcat(Z.columnRange(cols), observed) }),
    algebraic,
    boundaryZeros: zeros.boundary,
    infiniteZeros: form.infinite.rows,
    selectedZeros: bottom - rows,
  };
}

/** Multiples of the upper default tolerance, for errors that have grown. */
const ALLOWANCES = [1 / 4, 2, 16];

const rankIn = ({ basis }: SpecialForm): number => basis.Z.cols - basis.Q.cols;

/**
 * The special Kronecker-like form. Along long right and left chains rounding errors can grow until they pass for a stair
 * and raise the rank, so with the default tolerances the rank is checked at points.
 */
export function specialKroneckerForm(model: Realization, setting: ZeroSetting, options: RankOptions): SpecialForm {
  const tolerances = tolerancesOf(model, options);
  const form = formAt(model, setting, tolerances);
  const { A, E, B, C, D } = model;
  const { lower, upper } = tolerances.tolA;
  if (lower === upper || rankIn(form) < 2) return form;
  const M = Matrix.vcat(Matrix.hcat(A, B), Matrix.hcat(C, D));
  const N = Matrix.blockDiagonal(E, Matrix.zeros(D.rows, D.cols));
  const rank = confirmedRank(M, N, A.rows, tolerances.tolA, A.rows + rankIn(form)) - A.rows;
  if (rank === rankIn(form) || rank < 1) return form;

  for (const allowance of ALLOWANCES) {
    const retried = formAt(model, setting, {
      ...tolerances,
      tolA: { lower: allowance * upper, upper: allowance * upper },
    });
    if (rankIn(retried) === rank) return retried;
  }
  const cause = `G has rank ${rank}, but rounding errors along its long Kronecker chains make it look like ${rankIn(form)}`;
  throw new DescriptorError('not-converged', `${cause}; reduce the order of G first, or give a larger rtol`);
}

/** An entry of the size of rounding errors would look like data in other units to whoever scales the result. */
function withoutNoise(M: Matrix): Matrix {
  const noise = 16 * EPS * M.maxAbs();
  const result = M.clone();
  const { data } = result;
  for (let k = 0; k < data.length; k++) if (!(Math.abs(data[k]) > noise)) data[k] = 0;
  return result;
}

/** The proper realization on the subspaces of a basis. It is standard if the model is. */
export function realizationOn(model: Realization, basis: SpecialForm['basis']): Realization {
  const n = basis.E.rows;
  const dynamics = withoutNoise(restricted(Matrix.hcat(model.A, model.B), basis));
  const output = withoutNoise(Matrix.hcat(model.C, model.D).mul(basis.Z));
  return {
    A: dynamics.columnRange(0, n),
    E: model.E.isIdentity() ? Matrix.identity(n) : withoutNoise(basis.E),
    B: dynamics.columnRange(n),
    C: output.columnRange(0, n),
    D: output.columnRange(n),
  };
}
