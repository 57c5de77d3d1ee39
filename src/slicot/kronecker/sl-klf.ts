/** The gateway to the Kronecker-like forms of a pencil. */
import { call, Matrix, type MatrixLike } from '../../matrix/index.js';
import { flag, oneOf, type RankOptions, rankSchema, readOptions } from '../../options/index.js';
import { leading, type PencilTolerances, pencilTolerances, toleranceList } from './pencil-tolerances.js';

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

type Reduction = Pick<KroneckerForm, 'A' | 'E' | 'Q' | 'Z' | 'mr' | 'nr' | 'minf' | 'ml' | 'nl'>;

export const sumOf = (list: readonly number[]): number => list.reduce((sum, value) => sum + value, 0);

const reversed = (list: number[]): number[] => [...list].reverse();

/** `counts[k]` times the value `k + first`, for each k. */
const repeated = (counts: number[], first: number): number[] =>
  counts.flatMap((count, k) => new Array<number>(count).fill(k + first));

function reduce(A: Matrix, E: Matrix, Q: Matrix, Z: Matrix, complete: boolean, request: KroneckerRequest): Reduction {
  const { rows: m, cols: n } = A;
  const out = call('sl_klf', {
    ...{ complete, fast: request.fast ?? true, m, n, a: A, e: E, q_rows: Q.rows, q: Q, z_rows: Z.rows, z: Z },
    ...{ tolerances: toleranceList(request), mr: n, nr: n, minf: n, ml: m, nl: m },
  });
  return {
    ...{ A: out.a, E: out.e, Q: out.q, Z: out.z, mr: leading(out.mr, out.nright), nr: leading(out.nr, out.nright) },
    minf: leading(out.minf, out.ninf).reverse(),
    ml: leading(out.ml, out.nleft).reverse(),
    nl: leading(out.nl, out.nleft).reverse(),
  };
}

/** The same reduction of the pertransposed pencil, which has the parts in the opposite order. */
function reduceDual(
  A: Matrix,
  E: Matrix,
  Q: Matrix,
  Z: Matrix,
  complete: boolean,
  request: KroneckerRequest,
): Reduction {
  const dual = reduce(A.pertranspose(), E.pertranspose(), Z.reverseColumns(), Q.reverseColumns(), complete, request);
  return {
    ...{ A: dual.A.pertranspose(), E: dual.E.pertranspose(), Q: dual.Z.reverseColumns(), Z: dual.Q.reverseColumns() },
    ...{ mr: reversed(dual.nl), nr: reversed(dual.ml), ml: reversed(dual.nr), nl: reversed(dual.mr) },
    minf: reversed(dual.minf),
  };
}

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
  const earlyMiddle = job === 'reverse' || job === 'left' ? next(rows, cols) : undefined;
  const infinite = next(order, order);
  const middle = earlyMiddle ?? next(rows, cols);
  const none = { ...middle, bottom: middle.top, right: middle.left, rows: 0, cols: 0 };
  const [finite, rest] = job === 'standard' || job === 'reverse' ? [middle, none] : [none, middle];
  return { right, infinite, finite, rest, left: next(sumOf(ml), sumOf(nl)) };
}

/** A Kronecker-like form of a checked pencil, with given tolerances. An unwanted Q or Z comes back empty. */
export function kroneckerForm(A: Matrix, E: Matrix, request: KroneckerRequest): KroneckerForm {
  const { job = 'standard', wantQ = true, wantZ = true } = request;
  const Q = request.startQ ?? Matrix.identity(wantQ ? A.rows : 0, A.rows);
  const Z = request.startZ ?? Matrix.identity(wantZ ? A.cols : 0, A.cols);
  const isDual = job === 'reverse' || job === 'left';
  const form = (isDual ? reduceDual : reduce)(A, E, Q, Z, job === 'standard' || job === 'reverse', request);
  const parts = locateParts(form, job);
  const levels = isDual ? form.minf : reversed(form.minf);
  return {
    ...form,
    ...parts,
    Q: wantQ ? form.Q : Matrix.zeros(0),
    Z: wantZ ? form.Z : Matrix.zeros(0),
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
  const first = Matrix.from(A, `${operation}: A`);
  return [first, Matrix.from(E, `${operation}: E`).checkSize(first.rows, first.cols, `${operation}: E`)];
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
