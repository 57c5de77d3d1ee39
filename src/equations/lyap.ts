import { type Complex, formatComplex, Matrix, type MatrixLike, modulus } from '../matrix/index.js';
import { flag, matrix, readOptions } from '../options/index.js';
import { square } from '../slicot/equations/shapes.js';
import { prescale, scaleColumns, scaleRows } from '../slicot/realization/scaling.js';
import { Extended } from './extended.js';
import { lyapunovOperator } from './lyapunov-operator.js';
import { closestOf, solveRefined } from './refinement.js';
import { asSymmetric } from './symmetry.js';

/** The options of {@link lyap} and {@link dlyap}. */
export interface LyapunovOptions {
  /** Default: the identity. */
  E?: MatrixLike;
  /** Scale the equation by powers of two first. Default: `true`. */
  prescale?: boolean;
}

function closestPair(values: Complex[], size: number, discrete: boolean): { gap: number; cause: string } {
  if (!discrete && values.some(({ re }) => re === Infinity)) return { gap: 0, cause: 'E is singular' };
  const { gap, pair } = closestOf(values, values, (a, b) => {
    if (!discrete) return modulus({ re: a.re + b.re, im: a.im + b.im }) / size;
    if (a.re === Infinity) return modulus(b);
    return modulus({ re: a.re * b.re - a.im * b.im - 1, im: a.re * b.im + a.im * b.re });
  });
  const [first, second] = pair.map((value) => formatComplex(value));
  const relation = discrete ? 'have the product 1' : 'add up to 0';
  const cause = `the eigenvalues ${first} and ${second} of A − λE ${relation}`;
  return { gap, cause: gap < 1e-3 ? cause : 'A − λE is close to a pencil for which the equation is singular' };
}

function solveLyapunov(operation: string, givenA: MatrixLike, givenQ: MatrixLike, options: unknown): Matrix {
  const discrete = operation === 'dlyap';
  const settings = readOptions(operation, options, { E: matrix, prescale: flag });
  const n = square(Matrix.from(givenA, `${operation}: A`), operation, 'A').rows;
  const sized = (M: MatrixLike, name: string): Matrix =>
    Matrix.from(M, `${operation}: ${name}`).checkSize(n, n, `${operation}: ${name}`);
  const Q = asSymmetric(sized(givenQ, 'Q'), `${operation}: Q`);
  const pencil = { A: sized(givenA, 'A'), E: settings.E && sized(settings.E, 'E') };
  const { A, E, scaling } = prescale(pencil, { prescale: settings.prescale }, { time: false, signals: false });

  const [At, Et] = [A.transpose(), E.transpose()];
  const operator = lyapunovOperator(At, Et, discrete);
  const C = scaleColumns(scaleRows(Q, scaling.left), scaling.left);
  return solveRefined(operation, {
    C,
    solve: (right) => operator.solve(right),
    residual(X) {
      const AX = new Extended(A).mul(X);
      if (discrete) return AX.mul(At).sub(new Extended(E).mul(X).mul(Et)).add(C).rounded();
      const half = AX.mul(Et);
      return half.add(half.transpose()).add(C).rounded();
    },
    unscale: (X) => scaleColumns(scaleRows(X, scaling.right), scaling.right),
    closestPair: () => closestPair(operator.form.eigenvalues, A.maxAbs() / E.maxAbs() || 1, discrete),
  });
}

/**
 * The solution X of the Lyapunov equation A·X·Eᵀ + E·X·Aᵀ + Q = 0, for a symmetric Q. It is unique unless E is singular
 * or two eigenvalues of A − λE add up to 0; then the error is `no-solution`.
 *
 * The equation is balanced, solved in Schur form (Bartels and Stewart 1972; Penzl 1998), and refined with residuals in
 * extended precision.
 *
 * @example
 * ```ts
 * lyap([[-1, 1], [0, -1]], [[2, 0], [0, 4]]).toArray(); // [[2, 1], [1, 2]]
 * ```
 */
export function lyap(A: MatrixLike, Q: MatrixLike, options?: LyapunovOptions): Matrix {
  return solveLyapunov('lyap', A, Q, options);
}

/**
 * The solution X of the Stein equation A·X·Aᵀ − E·X·Eᵀ + Q = 0, for a symmetric Q. It is unique unless two eigenvalues
 * of A − λE have the product 1, as 0 and ∞ do; then the error is `no-solution`. The method is that of {@link lyap}.
 *
 * @example
 * ```ts
 * dlyap([[0.5]], [[3]]).toArray(); // [[4]]
 * ```
 */
export function dlyap(A: MatrixLike, Q: MatrixLike, options?: LyapunovOptions): Matrix {
  return solveLyapunov('dlyap', A, Q, options);
}
