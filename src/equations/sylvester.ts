import { schur } from '../lapack/schur.js';
import { formatComplex, Matrix, type MatrixLike, modulus } from '../matrix/index.js';
import { flag, readOptions } from '../options/index.js';
import { sized, square } from '../slicot/equations/shapes.js';
import { slGlme } from '../slicot/equations/sl-glme.js';
import { prescale, type ScaledModel, scaleColumns, scaleRows } from '../slicot/realization/scaling.js';
import { Extended } from './extended.js';
import { closestOf, solveRefined } from './refinement.js';

/** The options of {@link sylvester}. */
export interface SylvesterOptions {
  /** Balance A and B by powers of two first. Default: `true`. */
  prescale?: boolean;
}

/**
 * The solution X of the Sylvester equation A·X + X·B = C. It is unique unless A and −B share an eigenvalue; then the
 * error is `no-solution`.
 *
 * The equation is balanced, solved in Schur form (Bartels and Stewart 1972), and refined with residuals in extended
 * precision.
 *
 * @example
 * ```ts
 * sylvester([[1, 0], [0, 2]], [[3]], [[4], [10]]).toArray(); // [[1], [2]]
 * ```
 */
export function sylvester(A: MatrixLike, B: MatrixLike, C: MatrixLike, options?: SylvesterOptions): Matrix {
  const settings = readOptions('sylvester', options, { prescale: flag });
  const balanced = (M: MatrixLike, name: string): ScaledModel => {
    const coefficient = square(Matrix.from(M, `sylvester: ${name}`), 'sylvester', name);
    return prescale({ A: coefficient }, settings, { time: false, signals: false });
  };
  const [left, right] = [balanced(A, 'A'), balanced(B, 'B')];
  const given = sized(Matrix.from(C, 'sylvester: C'), left.A.rows, right.A.rows, 'sylvester', 'C');
  const scaledC = scaleColumns(scaleRows(given, left.scaling.left), right.scaling.right);
  const [first, second] = [schur(left.A), schur(right.A)];
  return solveRefined('sylvester', {
    C: scaledC,
    solve(side) {
      const c = first.Z.transposeMul(side).mul(second.Z);
      const { x } = slGlme({ task: 'sylvester', a: first.A, b: second.A, c, schur: true });
      return first.Z.mul(x).mulTranspose(second.Z);
    },
    residual: (X) => new Extended(scaledC).sub(new Extended(left.A).mul(X)).sub(new Extended(X).mul(right.A)).rounded(),
    unscale: (X) => scaleColumns(scaleRows(X, left.scaling.right), right.scaling.left),
    closestPair() {
      const { gap, pair } = closestOf(first.eigenvalues, second.eigenvalues, (a, b) =>
        modulus({ re: a.re + b.re, im: a.im + b.im }),
      );
      const [ofA, ofB] = pair.map((value) => formatComplex(value));
      const size = Math.max(left.A.maxAbs(), right.A.maxAbs());
      return { gap: gap / size, cause: `the eigenvalues ${ofA} of A and ${ofB} of B add up to 0` };
    },
  });
}
