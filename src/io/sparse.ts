/** Between dense matrices and the lists of entries that sparse formats hold. */
import { Matrix } from '../matrix/index.js';
import { damaged } from './variables.js';

/** Adds a listed entry, whose indices start at 0. An entry that is listed twice is the sum, as in MATLAB and SciPy. */
export function addEntry(matrix: Matrix, i: number, j: number, value: number): void {
  if (!(Number.isInteger(i) && Number.isInteger(j) && i >= 0 && j >= 0 && i < matrix.rows && j < matrix.cols)) {
    throw damaged(`entry (${i + 1}, ${j + 1}) is outside a ${matrix.rows}×${matrix.cols} matrix`);
  }
  matrix.data[j * matrix.rows + i] += value;
}

/** The nonzero entries, column after column, with indices that start at 0. */
export function entriesOf({ rows, data }: Matrix): { i: number[]; j: number[]; values: number[] } {
  const [i, j, values]: number[][] = [[], [], []];
  data.forEach((value, k) => {
    if (value === 0) return;
    i.push(k % rows);
    j.push(Math.floor(k / rows));
    values.push(value);
  });
  return { i, j, values };
}

/** The matrix whose rows, and not its columns, follow one another in `values`. */
export const fromRowMajor = (rows: number, cols: number, values: Float64Array): Matrix =>
  new Matrix(cols, rows, values).transpose();
