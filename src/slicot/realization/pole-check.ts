/**
 * A check of the poles that a search has removed. Norms make a pole look hidden that is only far down a cascade, or that
 * belongs to a long Jordan block. The rank test of Popov, Belevitch and Hautus can prove that such a pole is real.
 */
import { singularValues } from '../../lapack/index.js';
import { eigenvalues } from '../../lapack/schur.js';
import { call, Matrix, meanOf, modulus } from '../../matrix/index.js';
import { EPS, roundingLevel } from '../../options/index.js';
import { LEAST_GAP, type Search, type Spared } from './hidden-modes.js';
import { dualModel, isStandard, type ModelMatrices, typicalFrequency, withNoise } from './model.js';
import { type Group, groupsOf, pointOf, radiusOf, spreadOf } from './pole-groups.js';

/** A proof must hold for relative errors of this size, the most that the defaults ever take for noise. */
const ENTRY_ERROR = Math.sqrt(EPS);

/** For each entry, the lesser of the largest entries of its row and of its column: the size that its errors go with. */
function localSizes({ rows, cols, data }: Matrix): Matrix {
  const [inRow, sizes] = [new Float64Array(rows), Matrix.zeros(rows, cols)];
  for (let k = 0; k < data.length; k++) inRow[k % rows] = Math.max(inRow[k % rows], Math.abs(data[k]));
  for (let start = 0; start < data.length; start += rows) {
    let inColumn = 0;
    for (let i = 0; i < rows; i++) inColumn = Math.max(inColumn, Math.abs(data[start + i]));
    for (let i = 0; i < rows; i++) sizes.data[start + i] = Math.min(inRow[i], inColumn);
  }
  return sizes;
}

/** The pencil [A; C] − λ·[E; 0] of a model or of its dual, with the local sizes and the rounding errors of its parts. */
interface Side {
  A: Matrix;
  E: Matrix;
  sizes: Float64Array[];
  rounding: number[];
}

function sidesOf(model: ModelMatrices, { controllability, observability }: Search): Side[] {
  return [...(controllability ? [dualModel(model)] : []), ...(observability ? [model] : [])].map((side) => {
    const [A, E] = [Matrix.vcat(side.A, side.C), Matrix.vcat(side.E, side.C.scale(0))];
    return {
      A,
      E,
      sizes: [A, E].map((M) => localSizes(M).data),
      rounding: [A, E].map((M) => roundingLevel(M.cols) * M.maxAbs()),
    };
  });
}

/**
 * Whether the pencil has full rank all over a group. Zeros are exact; other entries may be off by rounding errors, and by
 * `level` times their local size.
 */
function showsInPattern({ A, E, sizes, rounding }: Side, { own, error }: Group, level: number): boolean {
  const centre = meanOf(own);
  const [speed, reach] = [modulus(centre), 2 * radiusOf(own) + error / 16];
  const radius = new Float64Array(A.data.length);
  for (let k = 0; k < radius.length; k++) {
    if (A.data[k] !== 0) radius[k] = level * sizes[0][k] + rounding[0];
    if (E.data[k] !== 0) radius[k] += speed * (level * sizes[1][k] + rounding[1]) + reach * Math.abs(E.data[k]);
  }
  const args = { rows: A.rows, cols: A.cols, re: A.add(E, -centre.re), im: E.scale(-centre.im), radius };
  return call('has_certain_rank', args).full;
}

/** A multiple eigenvalue that rounding errors have scattered keeps its mean, and the sum of its squares about that. */
const isScattered = ({ own, moved }: Group): boolean =>
  own.length >= 3 && own.length === moved.length && 256 * spreadOf(own) <= spreadOf(moved);

/** Whether the pencil has full rank at the mean of a group. A complex matrix stands as a real one of twice the size. */
function showsAtMean({ A, E }: Side, { own }: Group): boolean {
  const { re, im } = meanOf(own);
  const [real, imaginary] = [A.add(E, -re), E.scale(im)];
  const M = im === 0 ? real : Matrix.vcat(Matrix.hcat(real, imaginary), Matrix.hcat(imaginary.neg(), real));
  return singularValues(M)[M.cols - 1] > ENTRY_ERROR * real.norm();
}

/** Whether the states that were kept of a multiple eigenvalue have left its place. Then a real one went with the others. */
function isDisplaced({ own, moved, kept }: Group): boolean {
  const [mean, left] = [own, kept].map(meanOf);
  return 64 * kept.length * Math.hypot(left.re - mean.re, left.im - mean.im) > radiusOf(moved);
}

/** Eigenvalues that agree to their errors, but not to the bit, belong to copies in other coordinates. No zeros shield them. */
function areCopies({ own, error }: Group): boolean {
  const radius = radiusOf(own);
  return radius > 0 && radius < 16 * error;
}

function groupsIn(model: ModelMatrices, reduced: ModelMatrices, unit: number): Group[] {
  const moved = (M: Matrix): Matrix => {
    const [sizes, largest] = [localSizes(M), M.maxAbs()];
    for (let k = 0; k < sizes.data.length; k++) sizes.data[k] = LEAST_GAP * sizes.data[k] + largest;
    return withNoise(M, sizes, roundingLevel(M.rows));
  };
  const copy = { A: moved(model.A), E: isStandard(model) ? model.E : moved(model.E) };
  return groupsOf(
    [model, copy, reduced].map(({ A, E }) => (A.rows > 0 ? eigenvalues(A, E) : [])),
    unit,
  );
}

export interface PoleCheck {
  /** If the reduced model lacks a pole that is proved to be real, all such poles. */
  spared: Spared[];
  /** Whether it seems to lack one, but there is no proof. */
  isInDoubt: boolean;
}

/** Compares the finite eigenvalues of a scaled model with those that a search has left. */
export function checkPoles(model: ModelMatrices, reduced: ModelMatrices, search: Search): PoleCheck {
  const [unit, hasZeros] = [typicalFrequency(model), model.A.data.includes(0)];
  const groups = groupsIn(model, reduced, unit);
  const cut = groups.filter((group) => group.kept.length < group.own.length);
  const [sparse, scattered] = [hasZeros ? cut.filter((group) => !areCopies(group)) : [], cut.filter(isScattered)];
  if (sparse.length + scattered.length === 0) return { spared: [], isInDoubt: false };

  const sides = sidesOf(model, search);
  const shows = (group: Group, level: number): boolean =>
    hasZeros && sides.every((side) => showsInPattern(side, group, level));
  const showsWhole = (group: Group): boolean => isScattered(group) && sides.every((side) => showsAtMean(side, group));
  const mayShow = sparse.filter((group) => shows(group, 0));
  if (!mayShow.some((group) => shows(group, ENTRY_ERROR)) && !scattered.some(showsWhole)) {
    return { spared: [], isInDoubt: mayShow.length > 0 || scattered.some(isDisplaced) };
  }
  const real = groups.filter((group) => shows(group, ENTRY_ERROR) || showsWhole(group));
  return { spared: real.map(({ own, gap }) => [...pointOf(meanOf(own), unit), gap / 2]), isInDoubt: false };
}
