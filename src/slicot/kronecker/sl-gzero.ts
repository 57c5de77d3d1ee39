/** The gateway to the zeros and the Kronecker structure of a system pencil. */
import { DescriptorError } from '../../errors.js';
import { eigenvalues } from '../../lapack/schur.js';
import { call, type Complex, Matrix, type MatrixLike } from '../../matrix/index.js';
import { hasTolerance, matrix, type RankOptions, rankSchema, readOptions } from '../../options/index.js';
import { descriptorOf, padded } from '../arguments.js';
import type { ModelMatrices } from '../realization/model.js';
import { prescale } from '../realization/scaling.js';
import { deflatingReduction } from './guarded-reduction.js';
import { leading, leadingPart } from '../outputs.js';
import { type PencilTolerances, toleranceList, tolerancesFor } from './pencil-tolerances.js';
import { confirmedRank } from './rank-at-points.js';
import { describeForm, sumOf } from './sl-klf.js';
import { type Reading, type Reductions, type StaircaseReading, trustedReading } from './trusted-reading.js';

/** The Kronecker structure of the pencil [A − λE B; C D]. */
export interface PencilStructure {
  /** The normal rank of the pencil. */
  nrank: number;
  /** The right Kronecker indices, ascending. */
  kr: number[];
  /** The left Kronecker indices, ascending. */
  kl: number[];
  /** The orders of the infinite Jordan blocks, ascending. */
  miev: number[];
  /** The number of finite eigenvalues. */
  nf: number;
}

/** A structure whose finite eigenvalues, which cost the most, are computed only when they are asked for. */
export interface SystemStructure extends PencilStructure {
  finite: () => Complex[];
}

/** A structure, and a regular pencil that has its finite eigenvalues. */
interface Extraction extends PencilStructure, Reading {
  regularPart: () => [Matrix, Matrix];
}

const totals = ({ kr, kl, miev }: Record<'kr' | 'kl' | 'miev', number[]>): Omit<Reading, 'nrank'> => ({
  chained: sumOf(kr) + sumOf(kl),
  niev: sumOf(miev),
});

const systemMatrix = ({ A, B, C, D }: ModelMatrices): Matrix =>
  Matrix.blocks([
    [A, B],
    [C, D],
  ]);

function byStaircase(
  { A, E, B, C, D }: ModelMatrices,
  tolerances: PencilTolerances,
  knownRank = A.rows + C.rows,
): Extraction & StaircaseReading {
  const [l, n, m, p] = [A.rows, A.cols, D.cols, D.rows];
  const standard = E.isIdentity() && tolerances.tolE.upper < 1;
  const room = { rows: Math.min(l, n), cols: Math.min(l, n) };
  const { nf, nrank, nkr, kr, nkl, kl, ninf, miev, af, ef, volume } = call('sl_gzero', {
    standard,
    fast: tolerances.fast ?? true,
    // The shorter staircase goes first, so that the infinite structure is read before errors have grown.
    left_first: l + p < n + m,
    l,
    n,
    m,
    p,
    a: A,
    e: standard ? 0 : E,
    b: B,
    c: C,
    d: D,
    tolerances: toleranceList(tolerances),
    known_rank: knownRank,
    kr: n + m,
    kl: l + p,
    miev: n + m,
    af: room,
    ef: room,
  });
  const indices = { kr: leading(kr, nkr), kl: leading(kl, nkl), miev: leading(miev, ninf) };
  const stairs = Math.max((indices.kr.at(-1) ?? 0) + 1, (indices.kl.at(-1) ?? 0) + 1, indices.miev.at(-1) ?? 0);
  return {
    nrank,
    nf,
    ...indices,
    ...totals(indices),
    stairs,
    volume,
    regularPart: () => [leadingPart(af, nf, nf), leadingPart(ef, nf, nf)],
  };
}

/** The structure that shows once the finite eigenvalues are out of the staircases' way. */
function byDeflation(A: Matrix, E: Matrix, tolerances: PencilTolerances): Extraction | undefined {
  const [Q, Z] = [Matrix.zeros(0, A.rows), Matrix.zeros(0, A.cols)];
  const reduction = deflatingReduction({ A, E, Q, Z }, true, tolerances);
  if (!reduction) return undefined;
  const form = describeForm(reduction, 'standard');
  const { kr, kl, miev, mf: nf, finite: part } = form;
  const cut = (M: Matrix): Matrix => M.block(part.top, part.bottom, part.left, part.right);
  return {
    nrank: A.cols - kr.length,
    nf,
    kr,
    kl,
    miev,
    ...totals(form),
    regularPart: () => [cut(form.A), cut(form.E)],
  };
}

function extract(model: ModelMatrices, options: RankOptions): Extraction {
  const { A, E, B, C, D } = model;
  const [rows, cols] = [A.rows + D.rows, A.cols + D.cols];
  const norms = { A: Math.hypot(A.norm(), B.norm(), C.norm(), D.norm()), E: E.norm() };
  const tolerances = tolerancesFor(norms, Math.max(rows, cols), options);
  if (!Number.isFinite(4 * (norms.A + norms.E))) {
    throw new DescriptorError(
      'limit',
      'the norm of the model is too close to overflow for it to be reduced; scale it down',
    );
  }
  const bordered = (): Matrix => padded(E, rows, cols);
  const ways: Reductions<Extraction> = {
    byStaircase: (used, change) =>
      byStaircase(change ? { ...model, A: change(A), B: change(B), C: change(C) } : model, used),
    byDeflation: (used) => byDeflation(systemMatrix(model), bordered(), used),
    rankAtPoints: (claimed) =>
      confirmedRank(systemMatrix(model), bordered(), Math.min(A.rows, A.cols), tolerances.tolA, claimed),
    withRank: (rank) => byStaircase(model, tolerances, rank),
  };
  return trustedReading(ways, tolerances);
}

function inUnitsOfTime(values: Complex[], time: number): Complex[] {
  for (const value of values) {
    value.re *= time;
    value.im *= time;
    if (Number.isFinite(value.re) && Number.isFinite(value.im)) continue;
    const remedy = 'raise the tolerance so that it counts as infinite, or change the unit of time';
    throw new DescriptorError('limit', `a finite eigenvalue of the pencil is too large to be computed; ${remedy}`);
  }
  return values;
}

/** The structure of the system pencil of a checked model, in which A may be rectangular. The model is scaled first. */
export function systemStructure(model: ModelMatrices, options: RankOptions): SystemStructure {
  const scaled = prescale(model, options);
  const { nrank, kr, kl, miev, nf, regularPart } = extract(scaled, options);
  return { nrank, kr, kl, miev, nf, finite: () => inUnitsOfTime(eigenvalues(...regularPart()), scaled.scaling.time) };
}

/** The structure of the pencil A − λE alone. */
export function poleStructure(A: Matrix, E: Matrix, options: RankOptions): SystemStructure {
  if (E.isIdentity() && !hasTolerance(options)) {
    // No rank is in doubt.
    const finite = () => inUnitsOfTime(eigenvalues(A, undefined, { prescale: options.prescale ?? true }), 1);
    return { nrank: A.rows, kr: [], kl: [], miev: [], nf: A.rows, finite };
  }
  return systemStructure({ A, E, B: Matrix.zeros(A.rows, 0), C: Matrix.zeros(0, A.cols), D: Matrix.zeros(0) }, options);
}

/** The matrices of a system pencil. A may be rectangular; E defaults to the identity, and B, C and D to none. */
export interface SystemPencil {
  A: MatrixLike;
  E?: MatrixLike;
  B?: MatrixLike;
  C?: MatrixLike;
  D?: MatrixLike;
}

/**
 * The finite zeros and the Kronecker structure of [A − λE B; C D], by the reductions of AB08ND and AG08BD.
 *
 * @example
 * ```ts
 * const { finite } = slGzero({ A: -1, B: 1, C: 1, D: 1 }); // (s + 2)/(s + 1) has the zero −2
 * ```
 */
export function slGzero(pencil: SystemPencil, options?: RankOptions): PencilStructure & { finite: Complex[] } {
  const read = (name: keyof SystemPencil): Matrix | undefined => {
    const value = (pencil as Partial<SystemPencil> | undefined)?.[name];
    return value === undefined ? undefined : matrix(value, `slGzero: ${name}`);
  };
  const given = { a: read('A'), e: read('E'), b: read('B'), c: read('C'), d: read('D') };
  const { a: A, e: E, b: B, c: C, d: D } = descriptorOf('slGzero', given, { square: false });
  const structure = systemStructure({ A, E, B, C, D }, readOptions('slGzero', options, rankSchema));
  return { ...structure, finite: structure.finite() };
}
