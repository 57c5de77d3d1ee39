/** TB01WD, TB01LD and TB01KD: a standard model with A in real Schur form. */
import { call, type Matrix } from '../../matrix/index.js';
import { matrix, readOptions, real } from '../../options/index.js';
import { checkInfo, type Failures, mode, type ModelArguments, modelOf } from '../arguments.js';

/** The arguments of {@link tb01ld} and {@link tb01kd}. */
export interface DomainInput extends ModelArguments {
  /** `'C'`: the domain bounds the real parts. `'D'`: it bounds the moduli. Default: `'C'`. */
  dico?: 'C' | 'D';
  /** The domain lies below `alpha` (`'S'`, the default) or above it (`'U'`). */
  stdom?: 'S' | 'U';
  /** `'S'` says that `a` is in real Schur form already. Default: `'G'`. */
  joba?: 'G' | 'S';
  /** The boundary of the domain, which is not part of it. Default: 0, or 1 for `'D'`. */
  alpha?: number;
}

/** The model U⁻¹·A·U, U⁻¹·B, C·U. */
export interface SchurModel {
  a: Matrix;
  b: Matrix;
  c: Matrix;
  u: Matrix;
  /** The real and imaginary parts of the eigenvalues, in the order of the diagonal. */
  wr: Float64Array;
  wi: Float64Array;
}

/** A model whose leading `ndim` eigenvalues are those in the domain. */
export interface OrderedSchurModel extends SchurModel {
  ndim: number;
}

const modelSchema = { a: matrix, b: matrix, c: matrix };

const FAILURES: Failures = {
  1: ['not-converged', 'the QR iteration did not converge; try tb01id first'],
  2: ['no-solution', 'eigenvalues on the two sides of alpha are too close to be reordered; try another alpha'],
  3: ['no-solution', 'eigenvalues on the two sides of alpha are too close to be decoupled; try another alpha'],
};

function separate(routine: 'tb01ld' | 'tb01kd', input: DomainInput): OrderedSchurModel {
  const modes = { dico: mode('C', 'D'), stdom: mode('S', 'U'), joba: mode('G', 'S') };
  const given = readOptions(routine, input, { ...modelSchema, ...modes, alpha: real });
  const { dico = 'C', stdom = 'S', joba = 'G', alpha = dico === 'C' ? 0 : 1 } = given;
  const { n, m, p, ...model } = modelOf(routine, given);
  const outputs = { u: { rows: n, cols: n }, wr: n, wi: n };
  const args = { dico, stdom, joba, n, m, p, alpha, a: model.a, b: model.b, c: model.c, ...outputs };
  const { a, b, c, ndim, u, wr, wi, info } = routine === 'tb01ld' ? call('tb01ld', args) : call('tb01kd', args);
  checkInfo(routine, info, FAILURES);
  return { a, b, c, ndim, u, wr, wi };
}

/**
 * The orthogonal similarity Uᵀ·A·U, Uᵀ·B, C·U that brings A to real Schur form, by the QR algorithm.
 *
 * @example
 * ```ts
 * const { wr, wi } = tb01wd({ a: [[0, 1], [-5, -2]], b: [[0], [1]], c: [[1, 0]] }); // −1 ± 2i
 * ```
 */
export function tb01wd(input: ModelArguments): SchurModel {
  const { n, m, p, ...model } = modelOf('tb01wd', readOptions('tb01wd', input, modelSchema));
  const args = { n, m, p, a: model.a, b: model.b, c: model.c, u: { rows: n, cols: n }, wr: n, wi: n };
  const { a, b, c, u, wr, wi, info } = call('tb01wd', args);
  checkInfo('tb01wd', info, { [info]: FAILURES[1] });
  return { a, b, c, u, wr, wi };
}

/**
 * The orthogonal similarity to a real Schur form whose leading eigenvalues are those in a half-plane, or inside or
 * outside a circle. The first `ndim` columns of U span their invariant subspace.
 *
 * @example
 * ```ts
 * const { ndim, wr } = tb01ld({ a: [[2, 1], [0, -3]], b: [[0], [1]], c: [[1, 0]] }); // 1, and [−3, 2]
 * ```
 */
export function tb01ld(input: DomainInput): OrderedSchurModel {
  return separate('tb01ld', input);
}

/**
 * {@link tb01ld}, continued to a block diagonal A by a Sylvester equation, so that the transfer function matrix is the
 * sum of two (Safonov, Jonckheere, Verma and Limebeer, Int. J. Control 45, 1987). U is not orthogonal.
 *
 * @example
 * ```ts
 * tb01kd({ a: [[2, 1], [0, -3]], b: [[0], [1]], c: [[1, 0]] }).a.toArray(); // [[-3, 0], [0, 2]]
 * ```
 */
export function tb01kd(input: DomainInput): OrderedSchurModel {
  return separate('tb01kd', input);
}
