/** AB13AD and AB09AD: Hankel singular values and balanced truncation of a standard model. */
import { call, type Matrix } from '../../matrix/index.js';
import { count, matrix, readOptions, real } from '../../options/index.js';
import { checkInfo, mode, type ModelArguments, modelOf, required } from '../arguments.js';

/** What {@link ab13ad} and {@link ab09ad} both take. */
export interface HankelInput extends ModelArguments {
  /** Continuous (`'C'`, the default) or discrete (`'D'`) time. */
  dico?: 'C' | 'D';
  /** `'S'` scales the states first. Default: `'N'`. */
  equil?: 'S' | 'N';
}

/** The arguments of {@link ab13ad}. */
export interface Ab13adInput extends HankelInput {
  /** The stable poles have real parts, or moduli, below this. Default, and at most: 0, or 1 for `'D'`. */
  alpha?: number;
}

/** The results of {@link ab13ad}. */
export interface Ab13adResult {
  /** The Hankel norm of the stable part. */
  value: number;
  /** The model in block diagonal Schur form, the stable part first. */
  a: Matrix;
  b: Matrix;
  c: Matrix;
  /** The order of the stable part. */
  ns: number;
  /** Its Hankel singular values, largest first. */
  hsv: Float64Array;
}

/** The arguments of {@link ab09ad}. */
export interface Ab09adInput extends HankelInput {
  /** The square-root method (`'B'`, the default), which balances, or the balancing-free one (`'N'`). */
  job?: 'B' | 'N';
  /** The order is fixed by `nr` (`'F'`) or found from `tol` (`'A'`). Default: `'F'` if `nr` is given. */
  ordsel?: 'F' | 'A';
  nr?: number;
  /** Hankel singular values up to this are dropped, and those up to n·ε times the largest always are. Default: 0. */
  tol?: number;
}

/** The results of {@link ab09ad}. */
export interface Ab09adResult {
  /** The order of the reduced model. */
  nr: number;
  a: Matrix;
  b: Matrix;
  c: Matrix;
  /** The Hankel singular values of the given model, largest first. */
  hsv: Float64Array;
  /** 1: the fixed order was above the minimal one, which was taken instead. */
  iwarn: number;
}

const schema = { dico: mode('C', 'D'), equil: mode('S', 'N'), a: matrix, b: matrix, c: matrix };
const normSchema = { ...schema, alpha: real };
const reductionSchema = { ...schema, job: mode('B', 'N'), ordsel: mode('F', 'A'), nr: count, tol: real };

/**
 * The Hankel norm and the Hankel singular values of the stable part of C·(λI − A)⁻¹·B, from the Cholesky factors of
 * its Gramians (Tombs and Postlethwaite, Int. J. Control 46, 1987).
 *
 * @example
 * ```ts
 * const { value, ns } = ab13ad({ a: [[-1, 0], [0, 2]], b: [[1], [1]], c: [[1, 1]] }); // 0.5 and 1
 * ```
 */
export function ab13ad(input: Ab13adInput): Ab13adResult {
  const given = readOptions('ab13ad', input, normSchema);
  const { dico = 'C', equil = 'N', alpha = dico === 'C' ? 0 : 1 } = given;
  const { n, m, p, ...model } = modelOf('ab13ad', given);
  const args = { dico, equil, n, m, p, alpha, a: model.a, b: model.b, c: model.c, hsv: n };
  const { value, a, b, c, ns, hsv, info } = call('ab13ad', args);
  checkInfo('ab13ad', info, {
    1: ['not-converged', "the ordered Schur form of a could not be computed; try equil: 'S'"],
    2: ['no-solution', 'eigenvalues on the two sides of alpha are too close to be decoupled; try another alpha'],
    3: ['no-solution', 'the stable part has a pole too close to the stability boundary; try a smaller alpha'],
    4: ['not-converged', "the Hankel singular values could not be computed; try equil: 'S'"],
  });
  return { value, a, b, c, ns, hsv: hsv.slice(0, ns) };
}

/**
 * Balanced truncation of a stable model (A, B, C). The error in the peak gain is at most twice the sum of the dropped
 * Hankel singular values. The methods are those of Tombs and Postlethwaite (1987) and of Varga (1991).
 *
 * @example
 * ```ts
 * const { nr, hsv } = ab09ad({ a: [[-1, 0], [0, -50]], b: [[1], [0.01]], c: [[1, 0.01]], tol: 1e-3 }); // nr = 1
 * ```
 */
export function ab09ad(input: Ab09adInput): Ab09adResult {
  const given = readOptions('ab09ad', input, reductionSchema);
  const { dico = 'C', job = 'B', equil = 'N', ordsel = given.nr === undefined ? 'A' : 'F', tol = 0 } = given;
  const model = modelOf('ab09ad', given);
  const { n, m, p } = model;
  // Any order above n is illegal, and stays so as a 32-bit integer.
  const wanted = ordsel === 'F' ? Math.min(required(given.nr, 'ab09ad', 'nr'), n + 1) : 0;
  const args = {
    dico,
    job,
    equil,
    ordsel,
    n,
    m,
    p,
    nr: wanted,
    a: model.a,
    b: model.b,
    c: model.c,
    hsv: n,
    tol,
    iwork: n,
  };
  const { nr, a, b, c, hsv, iwarn, info } = call('ab09ad', args);
  checkInfo('ab09ad', info, {
    1: ['not-converged', "the QR iteration did not converge; try equil: 'S'"],
    2: ['no-solution', 'a is not stable; tb01kd splits off the stable part'],
    3: ['not-converged', "the Hankel singular values could not be computed; try equil: 'S'"],
  });
  return { nr, a: a.block(0, nr, 0, nr), b: b.rowRange(0, nr), c: c.columnRange(0, nr), hsv, iwarn };
}
