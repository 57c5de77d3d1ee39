import { Matrix } from '../matrix/index.js';
import { EPS } from '../options/index.js';
import { slGlme } from '../slicot/equations/sl-glme.js';

/** The columns of L that rise above the rounding errors of its largest entry. */
function significantColumns(L: Matrix): Matrix {
  const { rows, cols, data } = L;
  const floor = (EPS * L.maxAbs()) / rows;
  const columns = Array.from({ length: cols }, (_, j) => new Matrix(rows, 1, data.subarray(j * rows, (j + 1) * rows)));
  return Matrix.hcat(Matrix.zeros(rows, 0), ...columns.filter((column) => column.maxAbs() > floor));
}

/**
 * L with L·Lᵀ the observability Gramian of a stable Schur form with the output matrix `c`, or with `trans` the
 * controllability Gramian for that input matrix. Hammarling's columns often fall off quickly, and only those that count are given.
 */
export function gramianFactor(equation: {
  a: Matrix;
  e?: Matrix;
  c: Matrix;
  discrete: boolean;
  trans?: boolean;
}): Matrix {
  const { x } = slGlme({ ...equation, task: 'factor', schur: true });
  return significantColumns(equation.trans ? x : x.transpose());
}
