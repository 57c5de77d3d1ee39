import { type Margin, type Matrix, type MatrixLike, withMargin } from '../matrix/index.js';
import { oneOf, type RankOptions, rankSchema, readOptions } from '../options/index.js';
import { kroneckerJob, pencilOf } from '../slicot/kronecker/sl-klf.js';
import { kroneckerForm, type KroneckerJob, pencilTolerances } from './kronecker-form.js';

/** The options of {@link gklf}. Q and Z are orthogonal, so `prescale` has no effect. */
export interface KroneckerOptions extends RankOptions {
  /** The order of the parts, and how far they are split. Default: `'standard'`. */
  job?: KroneckerJob;
  /** The guide's name for `job`. */
  jobopt?: KroneckerJob;
  /** `'noQ'` saves the work on Q, which comes back empty. Default: `'Q'`. */
  qopt?: 'Q' | 'noQ';
}

/** The blocks of a Kronecker-like form, from its top left to its bottom right. */
export interface KroneckerInfo {
  /** The rows of the stairs of [Br | Ar − λEr]. For the job `left`, minus the rows of the unsplit part. */
  mr: number[];
  /** The columns of those stairs. For the job `left`, minus the columns of the unsplit part. */
  nr: number[];
  /** The orders of the diagonal blocks of the infinite part. */
  minf: number[];
  /** The order of the finite part; 0 for the jobs `right` and `left`. */
  mf: number;
  /** The rows of the stairs of [Al − λEl; Cl]. For the job `right`, minus the rows of the unsplit part. */
  ml: number[];
  /** The columns of those stairs. For the job `right`, minus the columns of the unsplit part. */
  nl: number[];
  /** The right Kronecker indices, ascending; empty for the job `left`. */
  kr: number[];
  /** The left Kronecker indices, ascending; empty for the job `right`. */
  kl: number[];
  /** The orders of the infinite Jordan blocks, ascending. */
  miev: number[];
  /** The normal rank of the pencil. */
  nrank: number;
  margin: Margin;
}

/** A − λE is Qᵀ times the given pencil times Z. */
export interface KroneckerResult {
  A: Matrix;
  E: Matrix;
  Q: Matrix;
  Z: Matrix;
  info: KroneckerInfo;
}

const schema = { ...rankSchema, job: kroneckerJob, jobopt: kroneckerJob, qopt: oneOf('Q', 'noQ') };

/**
 * A Kronecker-like form of any pencil: Qᵀ·(A − λE)·Z is block upper triangular, with orthogonal Q and Z. Its diagonal
 * holds the right Kronecker structure [Br | Ar − λEr], the infinite eigenvalues, the finite eigenvalues and the left
 * Kronecker structure [Al − λEl; Cl], in the order that `job` asks for.
 *
 * The method is the O(n³) staircase algorithm of Beelen and Van Dooren, Linear Algebra Appl. 105 (1988).
 *
 * @example
 * ```ts
 * const { info } = gklf([[0, 1, 0], [0, 0, 2]], [[1, 0, 0], [0, 0, 1]]);
 * console.log(info.kr, info.mf); // [1] 1
 * ```
 */
export function gklf(A: MatrixLike, E: MatrixLike, options?: KroneckerOptions): KroneckerResult {
  const given = readOptions('gklf', options, schema);
  const pencil = pencilOf('gklf', A, E);
  const job = given.job ?? given.jobopt ?? 'standard';
  const { result: form, margin } = withMargin(() =>
    kroneckerForm(...pencil, { ...pencilTolerances(...pencil, given), job, wantQ: given.qopt !== 'noQ' }),
  );
  const { mr, nr, minf, mf, ml, nl, kr, kl, miev, rest } = form;
  const nrank = form.right.rows + form.infinite.rows + mf + Math.min(rest.rows, rest.cols) + form.left.cols;
  const info = { mr, nr, minf, mf, ml, nl, kr, kl, miev, nrank, margin };
  // 0 − x, because −x would be −0 for an empty part.
  const unsplit = [[0 - rest.rows], [0 - rest.cols]];
  if (job === 'left') [info.mr, info.nr] = unsplit;
  if (job === 'right') [info.ml, info.nl] = unsplit;
  return { A: form.A, E: form.E, Q: form.Q, Z: form.Z, info };
}
