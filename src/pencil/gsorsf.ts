import { reorderSchur, schur } from '../lapack/schur.js';
import { type Margin, Matrix, type MatrixLike, withMargin } from '../matrix/index.js';
import { flag, type RankOptions, rankSchema, readOptions, real } from '../options/index.js';
import { withinMargin } from '../options/stability.js';
import { pencilTolerances } from '../slicot/kronecker/pencil-tolerances.js';
import { pencilOf, sumOf } from '../slicot/kronecker/sl-klf.js';
import { separateSpectrum } from '../slicot/spectral/sl-gsep.js';

/** The options of {@link gsorsf}. Q and Z are orthogonal, so `prescale` has no effect. */
export interface OrderedSchurOptions extends RankOptions {
  /** The good region is a disc about the origin, not a left half-plane. Default: false. */
  disc?: boolean;
  /** The largest real part, or modulus, of a good eigenvalue. Default: −√ε, or 1 − √ε for a disc. */
  smarg?: number;
  /** Put the four blocks in the opposite order. Default: false. */
  reverse?: boolean;
  /** Split off the infinite eigenvalues of higher order; otherwise they stay among the bad ones. Default: true. */
  sepinf?: boolean;
}

/** The blocks of a specially ordered Schur form, from its top left. */
export interface OrderedSchurInfo {
  /** The orders of the four diagonal blocks. */
  dims: number[];
  /** The orders of the diagonal blocks within the infinite part of higher order. E is zero in each. */
  ni: number[];
  margin: Margin;
}

/** A − λE is Qᵀ times the given pencil times Z. */
export interface OrderedSchurForm {
  A: Matrix;
  E: Matrix;
  Q: Matrix;
  Z: Matrix;
  info: OrderedSchurInfo;
}

type Form = Omit<OrderedSchurForm, 'info'>;

const schema = { ...rankSchema, disc: flag, smarg: real, reverse: flag, sepinf: flag };

/** Continues a reduction with one of its trailing diagonal block. */
function withTrailing(outer: Form, inner: Form): Form {
  const first = outer.A.rows - inner.A.rows;
  if (first === 0 && outer.Q.isIdentity() && outer.Z.isIdentity()) return inner;
  const times = (M: Matrix, U: Matrix): Matrix => Matrix.hcat(M.columnRange(0, first), M.columnRange(first).mul(U));
  const part = (name: 'A' | 'E'): Matrix =>
    outer[name]
      .clone()
      .setBlock(0, 0, times(outer[name].rowRange(0, first), inner.Z))
      .setBlock(first, first, inner[name]);
  return { A: part('A'), E: part('E'), Q: times(outer.Q, inner.Q), Z: times(outer.Z, inner.Z) };
}

function orderedForm(A: Matrix, E: Matrix, options: OrderedSchurOptions): Form & Omit<OrderedSchurInfo, 'margin'> {
  const { disc = false, smarg, sepinf = true } = options;
  const n = A.rows;
  const shared = { operation: 'gsorsf', tolerances: pencilTolerances(A, E, options) };
  // The first stair holds the eigenvectors at infinity.
  const staircase = separateSpectrum({ A, E }, { ...shared, job: 'infinite', form: 'triangular' });
  const simple = staircase.infiniteBlocks[0] ?? 0;
  const rest = { A: staircase.A.block(simple, n, simple, n), E: staircase.E.block(simple, n, simple, n) };
  if (!sepinf) {
    const { selected, ...form } = reorderSchur(schur(rest.A, rest.E), (z) => withinMargin(Number(disc), z, smarg));
    return { ...withTrailing(staircase, form), dims: [simple, selected, n - simple - selected, 0], ni: [] };
  }
  const form = separateSpectrum(rest, { ...shared, job: 'stable', discrete: disc, smarg });
  const { leading, finite, infiniteBlocks: ni } = form;
  return { ...withTrailing(staircase, form), dims: [simple, leading, finite - leading, sumOf(ni)], ni };
}

/**
 * The specially ordered generalized real Schur form Qᵀ·(A − λE)·Z of a regular pencil, with orthogonal Q and Z. Its four
 * diagonal blocks hold the first-order infinite eigenvalues (E is zero in their columns), the good finite ones, the
 * bad finite ones, and the infinite ones of higher order.
 *
 * The method is Procedure GSORSF of Varga, Solving Fault Diagnosis Problems (2017): rank decisions split off the
 * infinite eigenvalues, and the QZ algorithm orders the finite ones.
 *
 * @example
 * ```ts
 * const { info } = gsorsf([[2, 0, 0], [0, -1, 0], [0, 0, 1]], [[1, 0, 0], [0, 1, 0], [0, 0, 0]]);
 * console.log(info.dims); // [1, 1, 1, 0]
 * ```
 */
export function gsorsf(A: MatrixLike, E: MatrixLike, options?: OrderedSchurOptions): OrderedSchurForm {
  const given = readOptions('gsorsf', options, schema);
  const pencil = pencilOf('gsorsf', A, E);
  pencil[0].checkSize(pencil[0].rows, pencil[0].rows, 'gsorsf: A');
  const [first, second] = pencil.map((M) => (given.reverse ? M.pertranspose() : M.clone()));
  const { result: form, margin } = withMargin(() => orderedForm(first, second, given));
  const { dims, ni } = form;
  if (!given.reverse) return { A: form.A, E: form.E, Q: form.Q, Z: form.Z.clone(), info: { dims, ni, margin } };
  const mirrored = (U: Matrix): Matrix => U.reverseRows().reverseColumns();
  return {
    A: form.A.pertranspose(),
    E: form.E.pertranspose(),
    Q: mirrored(form.Z),
    Z: mirrored(form.Q),
    info: { dims: dims.reverse(), ni: ni.reverse(), margin },
  };
}
