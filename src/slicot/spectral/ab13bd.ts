import { call, type Matrix, type MatrixLike } from '../../matrix/index.js';
import { matrix, readOptions, real } from '../../options/index.js';
import { checkInfo, mode, type ModelArguments, modelOf } from '../arguments.js';

/** The arguments of {@link ab13bd}. */
export interface Ab13bdInput extends ModelArguments {
  /** Continuous (`'C'`, the default) or discrete (`'D'`) time. */
  dico?: 'C' | 'D';
  /** The H₂ norm (`'H'`, the default), which needs a stable model, or the L₂ norm (`'L'`). */
  jobn?: 'H' | 'L';
  /** Default: zero, which it must be in continuous time. */
  d?: MatrixLike;
  /** Rows of B up to this are zero in the tests of controllability. Default, or if not positive: n·ε·‖B‖₁. */
  tol?: number;
}

/** The results of {@link ab13bd}. */
export interface Ab13bdResult {
  value: number;
  /** The order of the stable Q in G = Q·R⁻¹, where R is inner: n less the uncontrollable unstable eigenvalues. */
  nq: number;
  /** Q, with `a` in real Schur form. */
  a: Matrix;
  b: Matrix;
  c: Matrix;
  d: Matrix;
  /** How many of the feedbacks that mirror the unstable poles exceeded 10·‖A‖/‖B‖. */
  iwarn: number;
}

const schema = { dico: mode('C', 'D'), jobn: mode('H', 'L'), a: matrix, b: matrix, c: matrix, d: matrix, tol: real };

/**
 * The H₂ or L₂ norm of C·(λI − A)⁻¹·B + D. An unstable model is first multiplied by an inner factor that mirrors its
 * unstable poles (Varga, Proc. ACC 1992 and 1993).
 *
 * @example
 * ```ts
 * ab13bd({ jobn: 'L', a: 2, b: 1, c: 2 }).value; // 1
 * ```
 */
export function ab13bd(input: Ab13bdInput): Ab13bdResult {
  const given = readOptions('ab13bd', input, schema);
  const { dico = 'C', jobn = 'H', tol = 0 } = given;
  const { n, m, p, ...model } = modelOf('ab13bd', given);
  const args = { dico, jobn, n, m, p, a: model.a, b: model.b, c: model.c, d: model.d, tol };
  const { value, nq, a, b, c, d, iwarn, info } = call('ab13bd', args);
  checkInfo('ab13bd', info, {
    1: ['not-converged', 'the QR iteration did not converge; try tb01id first'],
    2: ['no-solution', 'stable and unstable eigenvalues are too close to be reordered; try gl2norm'],
    3: ['no-solution', 'a controllable eigenvalue lies on the stability boundary, so the norm is infinite'],
    4: ['no-solution', 'an eigenvalue is too close to the stability boundary for the Gramian to exist'],
    5: ['no-solution', 'd is not zero, so in continuous time the norm is infinite'],
    6: ['no-solution', "the model is unstable, so its H2 norm is infinite; jobn: 'L' gives the L2 norm"],
  });
  return { value, nq, a: a.block(0, nq, 0, nq), b: b.rowRange(0, nq), c: c.columnRange(0, nq), d, iwarn };
}
