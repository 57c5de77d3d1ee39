/** The staircase algorithm, guarded against the growth of rounding errors beside large finite eigenvalues. */
import { DescriptorError } from '../../errors.js';
import { qr } from '../../lapack/index.js';
import { Matrix } from '../../matrix/index.js';
import { deflateEigenvalues } from './eigenvalue-deflation.js';
import type { PencilTolerances } from './pencil-tolerances.js';
import { confirmedRank } from './rank-at-points.js';
import { NO_BLOCKS, pertransposed, type Reduction, staircase, sumOf, type TrackedPencil } from './staircase.js';
import { type Reading, type Reductions, trustedReading } from './trusted-reading.js';

/** Reduces the leading `rows` × `cols` block, below which the pencil is zero, and updates the rest. */
function reduceLeading(
  { A, E, Q, Z }: TrackedPencil,
  rows: number,
  cols: number,
  reduce: (block: TrackedPencil) => Reduction,
): Reduction {
  const [blockA, blockE] = [A, E].map((M) => M.block(0, rows, 0, cols));
  const inner = reduce({ A: blockA, E: blockE, Q: Matrix.identity(rows), Z: Matrix.identity(cols) });
  const updated = (M: Matrix, block: Matrix): Matrix =>
    M.clone()
      .setBlock(0, 0, block)
      .setBlock(0, cols, inner.Q.transposeMul(M.block(0, rows, cols, M.cols)));
  const times = (M: Matrix, U: Matrix): Matrix => M.clone().setBlock(0, 0, M.columnRange(0, U.rows).mul(U));
  return { ...inner, A: updated(A, inner.A), E: updated(E, inner.E), Q: times(Q, inner.Q), Z: times(Z, inner.Z) };
}

/** The rows and columns of the right and the infinite part together. */
const splitAt = ({ mr, nr, minf }: Reduction): number[] => [mr, nr].map((sizes) => sumOf(sizes) + sumOf(minf));

/** Brings E to the form [T; 0] in what follows the right and the infinite part. */
function triangularizeRest(form: Reduction): Reduction {
  const { A, E, Q } = form;
  const [top, left] = splitAt(form);
  const { Q: U, R } = qr(E.block(top, E.rows, left, E.cols));
  return {
    ...form,
    A: A.clone().setBlock(top, left, U.transposeMul(A.block(top, A.rows, left, A.cols))),
    E: E.clone().setBlock(top, left, R),
    Q: Q.clone().setBlock(0, top, Q.columnRange(top).mul(U)),
  };
}

/** Splits off the right and the infinite structure, after the finite eigenvalues have been moved to the far corner. */
function splitAfterDeflation(pencil: TrackedPencil, tolerances: PencilTolerances): Reduction {
  const split = (block: TrackedPencil): Reduction => staircase(block, false, tolerances).form;
  const deflation = deflateEigenvalues(pencil.A, pencil.E, tolerances);
  if (!deflation) return split(pencil);
  const { Q, Z, count } = deflation;
  const [rows, cols] = [Q.rows - count, Z.rows - count];
  const [A, E] = [pencil.A, pencil.E].map((M) => Q.transposeMul(M).mul(Z).setBlock(rows, 0, Matrix.zeros(count, cols)));
  return triangularizeRest(reduceLeading({ A, E, Q: pencil.Q.mul(Q), Z: pencil.Z.mul(Z) }, rows, cols, split));
}

/** The reduction with the eigenvalues deflated before each staircase, unless its decisions contradict each other. */
export function deflatingReduction(
  pencil: TrackedPencil,
  complete: boolean,
  tolerances: PencilTolerances,
): Reduction | undefined {
  try {
    const first = splitAfterDeflation(pencil, tolerances);
    const [top, left] = splitAt(first);
    const [rows, cols] = [first.A.rows - top, first.A.cols - left];
    if (!complete || rows === cols) return first;
    const dual = pertransposed({ ...first, ...NO_BLOCKS });
    const second = pertransposed(reduceLeading(dual, cols, rows, (rest) => splitAfterDeflation(rest, tolerances)));
    const isConsistent = second.minf.length === 0 && sumOf(second.ml) - sumOf(second.nl) === rows - cols;
    return isConsistent ? { ...second, mr: first.mr, nr: first.nr, minf: first.minf } : undefined;
  } catch (error) {
    // Eigenvalues that are too close to be reordered are left to the plain staircase.
    if (error instanceof DescriptorError && ['no-solution', 'not-converged'].includes(error.code)) return undefined;
    throw error;
  }
}

function readingOf(form: Reduction): Reading & { form: Reduction } {
  const { A, mr, nr, minf, nl } = form;
  return { form, nrank: A.cols - sumOf(nr) + sumOf(mr), chained: sumOf(mr) + sumOf(nl), niev: sumOf(minf) };
}

/** Splits off the right and the infinite structure and, if `complete`, the left structure. */
export function guardedReduction(pencil: TrackedPencil, complete: boolean, tolerances: PencilTolerances): Reduction {
  const { A, E } = pencil;
  const ways: Reductions<{ form: Reduction }> = {
    byStaircase(used, change) {
      const data = change ? { A: change(A), E, Q: Matrix.zeros(0, A.rows), Z: Matrix.zeros(0, A.cols) } : pencil;
      const { form, volume } = staircase(data, complete, used);
      return { ...readingOf(form), volume, stairs: Math.max(form.nr.length, form.minf.length, form.ml.length) };
    },
    byDeflation(used) {
      const form = deflatingReduction(pencil, complete, used);
      return form && readingOf(form);
    },
    rankAtPoints: (claimed) => confirmedRank(A, E, 0, tolerances.tolA, claimed),
  };
  return trustedReading(ways, tolerances).form;
}
