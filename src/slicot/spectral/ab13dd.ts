import { call, type MatrixLike } from '../../matrix/index.js';
import { listOf, matrix, nonNegative, reader, readOptions, real } from '../../options/index.js';
import { checkInfo, mode, type ModelArguments, descriptorOf, required } from '../arguments.js';

/** The arguments of {@link ab13dd}. */
export interface Ab13ddInput extends ModelArguments {
  /** Continuous (`'C'`, the default) or discrete (`'D'`) time. */
  dico?: 'C' | 'D';
  /** E is general (`'G'`) or the identity (`'I'`). Default: `'G'` if `e` is given. */
  jobe?: 'G' | 'I';
  /** `'S'` scales the model first. Default: `'N'`. */
  equil?: 'S' | 'N';
  /** D is present (`'D'`) or zero (`'Z'`). Default: `'D'` if `d` is given. */
  jobd?: 'D' | 'Z';
  /** A guess at the frequency of the peak, in the code of the result. Default: `[0, 1]`, no guess. */
  fpeak?: readonly number[];
  /** It must be invertible. */
  e?: MatrixLike;
  d?: MatrixLike;
  /** The relative accuracy, from 0 up to 1. Default: 1e-10. */
  tol?: number;
}

/** The results of {@link ab13dd}. `[x, 1]` stands for x, and `[1, 0]` for infinity. */
export interface Ab13ddResult {
  /** The frequency of the peak; in discrete time an angle. */
  fpeak: number[];
  /** The peak gain. */
  gpeak: number[];
}

const pair = reader<unknown>('two numbers', (value) => (value as ArrayLike<unknown> | null)?.length === 2);

const schema = {
  dico: mode('C', 'D'),
  jobe: mode('G', 'I'),
  equil: mode('S', 'N'),
  jobd: mode('D', 'Z'),
  a: matrix,
  e: matrix,
  b: matrix,
  c: matrix,
  d: matrix,
  tol: real,
  fpeak: (value: unknown, label: string): number[] => listOf(nonNegative)(pair(value, label), label),
};

/**
 * The L∞ norm of C·(λE − A)⁻¹·B + D: its peak gain on the imaginary axis or the unit circle. It is infinite if A − λE
 * has an eigenvalue there. The method is the level-set iteration of Bruinsma and Steinbuch, Systems Control Lett. 14
 * (1990), with a local maximization before each level.
 *
 * @example
 * ```ts
 * const { gpeak, fpeak } = ab13dd({ a: [[0, 1], [-4, -0.1]], b: [[0], [1]], c: [[0, 1]] }); // [10, 1] at [2, 1]
 * ```
 */
export function ab13dd(input: Ab13ddInput): Ab13ddResult {
  const given = readOptions('ab13dd', input, schema);
  const { dico = 'C', jobe = given.e ? 'G' : 'I', equil = 'N', jobd = given.d ? 'D' : 'Z', tol = 1e-10 } = given;
  if (jobe === 'G') required(given.e, 'ab13dd', 'e');
  const { n, m, p, a, e, b, c, d } = descriptorOf('ab13dd', given);
  const guess = given.fpeak ?? [0, 1];
  const args = {
    dico,
    jobe,
    equil,
    jobd,
    n,
    m,
    p,
    fpeak: guess,
    a,
    e: jobe === 'G' ? e : 1,
    b,
    c,
    d,
    gpeak: 2,
    tol,
    iwork: n,
  };
  const { fpeak, gpeak, info } = call('ab13dd', args);
  checkInfo('ab13dd', info, {
    1: ['no-solution', 'e is singular to working precision; glinfnorm takes such models'],
    2: ['not-converged', "an eigenvalue iteration did not converge; try equil: 'S'"],
    4: ['not-converged', 'the peak gain did not converge; try a larger tol'],
  });
  return { fpeak: Array.from(fpeak), gpeak: Array.from(gpeak) };
}
