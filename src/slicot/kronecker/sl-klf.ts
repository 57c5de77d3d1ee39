/** The gateway to the Kronecker-like forms of a pencil. */
import { DescriptorError } from '../../errors.js';
import { Matrix, type MatrixLike } from '../../matrix/index.js';
import { flag, oneOf, type RankOptions, rankSchema, readOptions } from '../../options/index.js';
import { guardedReduction } from './guarded-reduction.js';
import { type PencilTolerances, pencilTolerances } from './pencil-tolerances.js';
import { NO_BLOCKS, pertransposed, type Reduction, sumOf } from './staircase.js';

export { sumOf };

/**
 * The parts of a Kronecker-like form, from the top left: `standard` has right, infinite, finite, left; `reverse` has
 * right, finite, infinite, left; `right` has right, infinite, rest; and `left` has rest, infinite, left.
 */
export type KroneckerJob = 'standard' | 'reverse' | 'right' | 'left';

export const kroneckerJob = oneOf<KroneckerJob>('standard', 'reverse', 'right', 'left');

/** A diagonal block: `M.block(top, bottom, left, right)` is `rows` × `cols`. */
export interface PencilPart {
  top: number;
  bottom: number;
  left: number;
  right: number;
  rows: number;
  cols: number;
}

/** Qᵀ·(A₀ − λE₀)·Z = A − λE in block upper triangular form. All lists of blocks run from the top left. */
export interface KroneckerForm {
  A: Matrix;
  E: Matrix;
  Q: Matrix;
  Z: Matrix;
  /** The rows of the stairs of [Br | Ar − λEr], each [0 T] in A with T upper triangular. The last may be 0. */
  mr: number[];
  /** Their columns. The first is the number of columns of Br. */
  nr: number[];
  /** The orders of the diagonal blocks of the infinite part, in which A is upper triangular and E is zero. */
  minf: number[];
  /** The order of the finite part, in which E is upper triangular and invertible. */
  mf: number;
  /** The rows of the stairs of [Al − λEl; Cl], each [T; 0] in A. The last is the number of rows of Cl. */
  ml: number[];
  /** Their columns. The first may be 0. */
  nl: number[];
  right: PencilPart;
  infinite: PencilPart;
  finite: PencilPart;
  left: PencilPart;
  /** What the jobs `right` and `left` leave unsplit. Its E is [T; 0] or [0 T], with T upper triangular and invertible. */
  rest: PencilPart;
  /** The right Kronecker indices, ascending. */
  kr: number[];
  /** The left Kronecker indices, ascending. */
  kl: number[];
  /** The orders of the infinite Jordan blocks, ascending. */
  miev: number[];
}

export interface KroneckerRequest extends PencilTolerances {
  job?: KroneckerJob;
  wantQ?: boolean;
  wantZ?: boolean;
  /** Matrices U and V, to get U·Q and V·Z in place of Q and Z. */
  startQ?: Matrix;
  startZ?: Matrix;
}

/** `counts[k]` times the value `k + first`, for each k. */
const repeated = (counts: number[], first: number): number[] =>
  counts.flatMap((count, k) => new Array<number>(count).fill(k + first));

/** These forms are the other two of the pertransposed pencil. */
const isDual = (job: KroneckerJob): boolean => job === 'reverse' || job === 'left';

function locateParts({ A, mr, nr, minf, ml, nl }: Reduction, job: KroneckerJob) {
  let [top, left] = [0, 0];
  const next = (rows: number, cols: number): PencilPart => {
    const part = { top, bottom: top + rows, left, right: left + cols, rows, cols };
    [top, left] = [part.bottom, part.right];
    return part;
  };
  const order = sumOf(minf);
  const [rows, cols] = [A.rows - sumOf(mr) - order - sumOf(ml), A.cols - sumOf(nr) - order - sumOf(nl)];
  const right = next(sumOf(mr), sumOf(nr));
  const earlyMiddle = isDual(job) ? next(rows, cols) : undefined;
  const infinite = next(order, order);
  const middle = earlyMiddle ?? next(rows, cols);
  const none = { ...middle, bottom: middle.top, right: middle.left, rows: 0, cols: 0 };
  const [finite, rest] = job === 'standard' || job === 'reverse' ? [middle, none] : [none, middle];
  return { right, infinite, finite, rest, left: next(sumOf(ml), sumOf(nl)) };
}

/** Reads the parts and the indices off a reduction. */
export function describeForm(form: Reduction, job: KroneckerJob): KroneckerForm {
  const parts = locateParts(form, job);
  const levels = isDual(job) ? form.minf : [...form.minf].reverse();
  return {
    ...form,
    ...parts,
    mf: parts.finite.rows,
    kr: repeated(
      form.nr.map((cols, k) => cols - form.mr[k]),
      0,
    ),
    kl: repeated(form.ml.map((rows, k) => rows - form.nl[k]).reverse(), 0),
    miev: repeated(
      levels.map((blocks, k) => blocks - (levels.at(k + 1) ?? 0)),
      1,
    ),
  };
}

/** A Kronecker-like form of a checked pencil, with given tolerances. An unwanted Q or Z comes back empty. */
export function kroneckerForm(A: Matrix, E: Matrix, request: KroneckerRequest): KroneckerForm {
  const { job = 'standard', wantQ = true, wantZ = true } = request;
  const Q = request.startQ ?? Matrix.identity(wantQ ? A.rows : 0, A.rows);
  const Z = request.startZ ?? Matrix.identity(wantZ ? A.cols : 0, A.cols);
  const complete = job === 'standard' || job === 'reverse';
  const form = isDual(job)
    ? pertransposed(guardedReduction(pertransposed({ ...NO_BLOCKS, A, E, Q, Z }), complete, request))
    : guardedReduction({ A, E, Q, Z }, complete, request);
  return { ...describeForm(form, job), Q: wantQ ? form.Q : Matrix.zeros(0), Z: wantZ ? form.Z : Matrix.zeros(0) };
}

/** The options of {@link slKlf}. */
export interface SlKlfOptions extends RankOptions {
  /** The form to compute. Default: `'standard'`. */
  job?: KroneckerJob;
  /** Accumulate Q. Default: true. */
  wantq?: boolean;
  /** Accumulate Z. Default: true. */
  wantz?: boolean;
}

/** Two matrices of one size. */
export function pencilOf(operation: string, A: MatrixLike, E: MatrixLike): [Matrix, Matrix] {
  const read = (value: MatrixLike, name: string): Matrix => {
    const M = Matrix.from(value, name);
    // A reflector forms sums of up to twice the norm.
    if (Number.isFinite(4 * M.norm())) return M;
    throw new DescriptorError(
      'limit',
      `${name} has a norm so close to overflow that it cannot be transformed; scale it down`,
    );
  };
  const first = read(A, `${operation}: A`);
  return [first, read(E, `${operation}: E`).checkSize(first.rows, first.cols, `${operation}: E`)];
}

/**
 * A Kronecker-like form Qᵀ·(A − λE)·Z of any pencil, by the staircase algorithm of Beelen and Van Dooren (1988).
 * Q and Z are orthogonal, so the pencil is not scaled.
 *
 * @example
 * ```ts
 * const { kr, mf } = slKlf([[0, 1, 0], [0, 0, 2]], [[1, 0, 0], [0, 0, 1]]); // kr = [1], mf = 1
 * ```
 */
export function slKlf(A: MatrixLike, E: MatrixLike, options?: SlKlfOptions): KroneckerForm {
  const given = readOptions('slKlf', options, { ...rankSchema, job: kroneckerJob, wantq: flag, wantz: flag });
  const pencil = pencilOf('slKlf', A, E);
  const { job, wantq: wantQ, wantz: wantZ } = given;
  return kroneckerForm(...pencil, { ...pencilTolerances(...pencil, given), job, wantQ, wantZ });
}
