import { call, type ComplexLike, type ComplexMatrix, Matrix } from '../../matrix/index.js';
import { complex, matrix, readOptions } from '../../options/index.js';
import { checkInfo, mode, type ModelArguments, modelOf, required } from '../arguments.js';

/** The arguments of {@link tb05ad}. */
export interface Tb05adInput extends ModelArguments {
  /**
   * `'C'` estimates the condition number. With `inita` `'G'`, `'B'` or `'E'` balances A and gives its eigenvalues, and
   * `'A'` does all of that. Default: `'N'`, none.
   */
  baleig?: 'N' | 'C' | 'B' | 'E' | 'A';
  /** `'H'` says that `a` is upper Hessenberg, as an earlier call returns it. Default: `'G'`. */
  inita?: 'G' | 'H';
  /** The point at which G is wanted, such as `[0, omega]`. */
  freq: ComplexLike;
}

/** The results of {@link tb05ad}. */
export interface Tb05adResult {
  /** The model with `a` in Hessenberg form. */
  a: Matrix;
  b: Matrix;
  c: Matrix;
  /** An estimate of the reciprocal condition number of H = freq·I − `a` in the 1-norm, if it was asked for. */
  rcond?: number;
  g: ComplexMatrix;
  /** The eigenvalues of A, if they were asked for. */
  evre?: Float64Array;
  evim?: Float64Array;
  /** H⁻¹·`b`. */
  hinvb: ComplexMatrix;
}

const schema = {
  baleig: mode('N', 'C', 'B', 'E', 'A'),
  inita: mode('G', 'H'),
  freq: complex,
  a: matrix,
  b: matrix,
  c: matrix,
};

function fromPairs(rows: number, cols: number, pairs: Float64Array): ComplexMatrix {
  const part = (offset: number): Matrix => Matrix.build(rows, cols, (i, j) => pairs[2 * (j * rows + i) + offset]);
  return { re: part(0), im: part(1) };
}

/**
 * The frequency response C·(freq·I − A)⁻¹·B, from the Hessenberg form of A (Laub, ACM Trans. Math. Software 12, 1986).
 * With the returned model and `inita: 'H'`, a further frequency takes O(n²) operations.
 *
 * @example
 * ```ts
 * const { g } = tb05ad({ freq: [0, 1], a: -1, b: 1, c: 1 }); // 0.5 − 0.5i
 * ```
 */
export function tb05ad(input: Tb05adInput): Tb05adResult {
  const given = readOptions('tb05ad', input, schema);
  const { baleig = 'N', inita = 'G' } = given;
  const { re, im } = required(given.freq, 'tb05ad', 'freq');
  const { n, m, p, ...model } = modelOf('tb05ad', given);
  const { a, b, c, rcond, g, evre, evim, hinvb, info } = call('tb05ad', {
    baleig,
    inita,
    n,
    m,
    p,
    freq: [re, im],
    a: model.a,
    b: model.b,
    c: model.c,
    evre: n,
    evim: n,
    iwork: n,
    g: 2 * Math.max(1, p) * m,
    ldg: Math.max(1, p),
    hinvb: 2 * Math.max(1, n) * m,
    ldhinv: Math.max(1, n),
  });
  checkInfo('tb05ad', info, {
    1: ['not-converged', "the eigenvalues of a did not converge; baleig: 'N' or 'C' does without them"],
    2: ['no-solution', 'freq is an eigenvalue of a, to working precision; try a point further from it'],
  });
  return {
    a,
    b,
    c,
    g: fromPairs(p, m, g),
    hinvb: fromPairs(n, m, hinvb),
    ...('CA'.includes(baleig) && { rcond }),
    ...('BEA'.includes(baleig) && inita === 'G' && { evre, evim }),
  };
}
