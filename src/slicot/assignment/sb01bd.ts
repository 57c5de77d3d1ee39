import { DescriptorError } from '../../errors.js';
import { call, Matrix, type MatrixLike } from '../../matrix/index.js';
import { listOf, matrix, nonNegative, readOptions, real } from '../../options/index.js';
import { checkInfo, mode, required } from '../arguments.js';

export interface Sb01bdArguments {
  /** 'C' for continuous time (the default), 'D' for discrete time. */
  dico?: 'C' | 'D';
  /** Eigenvalues with a smaller real part ('C') or modulus ('D') are kept. By default none is. */
  alpha?: number;
  a: MatrixLike;
  b: MatrixLike;
  /** The real parts of the wanted eigenvalues. */
  wr: ArrayLike<number>;
  /** Their imaginary parts, with conjugate values as neighbours. Zeros by default. */
  wi?: ArrayLike<number>;
  /** The absolute tolerance of the tests of controllability. If it is not positive, n·ε·max(‖A‖₁, ‖B‖₁). */
  tol?: number;
}

export interface Sb01bdResult {
  /** Zᵀ·(A + B·F)·Z in real Schur form: the kept, the assigned and the uncontrollable eigenvalues, in this order. */
  a: Matrix;
  /** The wanted eigenvalues, with the `nap` assigned ones first. */
  wr: number[];
  wi: number[];
  /** The numbers of kept, assigned and uncontrollable eigenvalues. */
  nfp: number;
  nap: number;
  nup: number;
  f: Matrix;
  z: Matrix;
  /** How many steps needed a gain above 100·‖A‖/‖B‖. */
  iwarn: number;
}

const schema = {
  dico: mode('C', 'D'),
  alpha: real,
  a: matrix,
  b: matrix,
  wr: listOf(real),
  wi: listOf(real),
  tol: real,
};

function checkPairs(wr: number[], wi: number[]): void {
  if (wi.length !== wr.length)
    throw new DescriptorError('dimension', `sb01bd: wr has ${wr.length} entries, but wi has ${wi.length}`);
  for (let k = 0; k < wr.length; k += wi[k] === 0 ? 1 : 2) {
    if (wi[k] === 0 || (wr[k + 1] === wr[k] && wi[k + 1] === -wi[k])) continue;
    throw new DescriptorError('option', `sb01bd: entry ${k} of wr and wi is complex, so its conjugate must follow it`);
  }
}

/**
 * SB01BD, pole assignment: a feedback F that gives A + B·F the wanted eigenvalues in place of the controllable
 * eigenvalues of A that are not below `alpha`. By the Schur method (Varga, "A Schur method for pole assignment", 1981),
 * with the gain of least Frobenius norm at each step.
 *
 * @example
 * ```ts
 * const { f } = sb01bd({ a: [[0, 1], [0, 0]], b: [[0], [1]], wr: [-1, -2] }); // [-2 -3]
 * ```
 */
export function sb01bd(input: Sb01bdArguments): Sb01bdResult {
  const given = readOptions('sb01bd', input, schema);
  const { dico = 'C', alpha = dico === 'C' ? -Number.MAX_VALUE : 0, tol = 0 } = given;
  if (dico === 'D') nonNegative(alpha, 'sb01bd: alpha, for dico "D",');
  const [a, b] = [required(given.a, 'sb01bd', 'a'), required(given.b, 'sb01bd', 'b')];
  const [n, m] = [a.rows, b.cols];
  a.checkSize(n, n, 'sb01bd: a');
  b.checkSize(n, m, 'sb01bd: b');
  const wr = required(given.wr, 'sb01bd', 'wr');
  const wi = given.wi ?? wr.map(() => 0);
  checkPairs(wr, wi);

  const outputs = { f: { rows: m, cols: n }, z: { rows: n, cols: n } };
  const result = call('sb01bd', { dico, n, m, np: wr.length, alpha, a, b, wr, wi, tol, ...outputs });
  const { nfp, nap, nup, z, iwarn } = result;
  checkInfo('SB01BD', result.info, {
    1: ['not-converged', 'the QR iteration on a did not converge'],
    2: ['no-solution', 'two eigenvalues are too close to be exchanged; try another alpha, or other wr and wi'],
    3: ['no-solution', `wr and wi ran out after ${nap} of ${n - nfp - nup} eigenvalues; list more, or raise alpha`],
    4: ['no-solution', 'one real eigenvalue is left, but only complex pairs; list a real value in wr and wi'],
  });
  const f = Matrix.from(result.f, 'sb01bd: the feedback f');
  return { a: result.a, wr: Array.from(result.wr), wi: Array.from(result.wi), nfp, nap, nup, f, z, iwarn };
}
