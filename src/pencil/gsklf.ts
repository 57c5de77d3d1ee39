import { upperTriangle } from '../lapack/index.js';
import { type Margin, Matrix, withMargin } from '../matrix/index.js';
import { type SystemLike, toSystem } from '../model/index.js';
import { nonNegative, oneOf, type RankOptions, rankSchema, readOptions } from '../options/index.js';
import { modelTolerances } from '../slicot/realization/model-tolerances.js';
import { checkRegular } from '../slicot/realization/regularity.js';
import { selectedKinds, specialKroneckerForm, ZERO_SELECTIONS, type ZeroSelection } from './special-kronecker-form.js';

export interface SpecialKroneckerOptions extends RankOptions {
  /**
   * The zeros that go into the middle block. Default `'none'`. `'unstable'` leaves out the stability boundary, which in
   * continuous time holds infinity; `'s-unstable'` takes all zeros that `'stable'` does not.
   */
  zeros?: ZeroSelection;
  /** A zero this close to the stability boundary is on it. Default √ε. */
  offset?: number;
}

export interface SpecialKroneckerForm {
  /** The pencil A − λE is diag(Qᵀ, I)·[A₀ − λE₀, B; C, D]·Z. */
  A: Matrix;
  E: Matrix;
  Q: Matrix;
  Z: Matrix;
  info: {
    /** The numbers of columns of Arg, Abl, Bbl and Bn, and then `nfuz` and `niuz`. */
    dimsc: number[];
    /** The normal rank of G, which is the number of columns of Bbl. */
    nrank: number;
    /** The number of finite zeros on the stability boundary. */
    nfuz: number;
    /** The number of infinite zeros in continuous time, and 0 in discrete time. */
    niuz: number;
    margin: Margin;
  };
}

const schema = { ...rankSchema, zeros: oneOf(...ZERO_SELECTIONS), offset: nonNegative };

/**
 * A special Kronecker-like form of the system pencil, by orthogonal transformations that leave the outputs alone:
 *
 * ```text
 * [Qᵀ 0]·[A − λE  B]·Z = [Arg − λErg  *           *    *  ]
 * [0  I] [C       D]     [0           Abl − λEbl  Bbl  *  ]
 *                        [0           0           0    Bn ]
 *                        [0           Cbl         Dbl  *  ]
 * ```
 *
 * Ebl and Bn are invertible, and (Abl − λEbl, Bbl, Cbl, Dbl) is a basis of the range of G whose zeros are the selected
 * zeros of the realization. If that has uncontrollable infinite eigenvalues, Bn is a pencil that holds them. The model is
 * not scaled.
 *
 * Method: Oară, "Constructive solutions to spectral and inner–outer factorizations with respect to the disk", 2005.
 *
 * @example
 * ```ts
 * const { info } = gsklf(tf`[(s-1)/(s+2); (s-1)/(s+3)]`, { zeros: 'unstable' });
 * info.dimsc; // [0, 2, 1, 0, 0, 0]
 * ```
 */
export function gsklf(G: SystemLike, options?: SpecialKroneckerOptions): SpecialKroneckerForm {
  const given = readOptions('gsklf', options, schema);
  const { zeros = 'none', offset } = given;
  const system = toSystem(G, 'G');
  const { A, E, B, C, D, ts, order: n } = system;
  const kinds = [...selectedKinds(zeros, ts), ...(zeros === 's-unstable' ? (['boundary'] as const) : [])];
  const { result: form, margin } = withMargin(() => {
    if (!system.isStandard) checkRegular('gsklf', system, modelTolerances(system, given), given);
    return specialKroneckerForm(system, { kinds, ts, offset }, given);
  });

  const { deflated, basis, algebraic } = form;
  const Q = Matrix.hcat(deflated.Q, basis.Q, algebraic.Q);
  const Z = Matrix.hcat(deflated.Z, basis.Z, algebraic.Z);
  const reducedA = Matrix.vcat(Q.transposeMul(Matrix.hcat(A, B)), Matrix.hcat(C, D)).mul(Z);
  const reducedE = Matrix.vcat(Q.transposeMul(E).mul(Z.rowRange(0, n)), Matrix.zeros(C.rows, Z.cols));
  const [top, left, order] = [deflated.Q.cols, deflated.Z.cols, basis.Q.cols];
  const [bottom, right] = [top + order, left + basis.Z.cols];
  for (const M of [reducedA, reducedE]) {
    M.setBlock(top, 0, Matrix.zeros(M.rows - top, left));
    M.setBlock(bottom, 0, Matrix.zeros(n - bottom, right));
  }
  reducedE.setBlock(top, left, upperTriangle(reducedE.block(top, bottom, left, left + order)));
  reducedE.setBlock(top, left + order, Matrix.zeros(order, right - left - order));
  reducedA.setBlock(bottom, right, algebraic.A);
  reducedE.setBlock(bottom, right, algebraic.E);

  for (const M of [reducedA, reducedE]) Matrix.from(M, 'gsklf: G is too close to overflow: the reduced pencil');

  const [nrank, nfuz, niuz] = [basis.Z.cols - order, form.boundaryZeros, ts === 0 ? form.infiniteZeros : 0];
  const dimsc = [left, order, nrank, algebraic.Z.cols, nfuz, niuz];
  return { A: reducedA, E: reducedE, Q, Z, info: { dimsc, nrank, nfuz, niuz, margin } };
}
