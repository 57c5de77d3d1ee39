/** Trims the arrays that come back from the core to their meaningful part. */
import { Matrix } from '../matrix/index.js';

/** The first `count` entries of an integer array. */
export function leading(list: Int32Array, count: number): number[] {
  const entries: number[] = [];
  for (let k = 0; k < count; k++) entries.push(list[k]);
  return entries;
}

/** The first rows and columns of M, without a copy if that is all of it. */
export function leadingPart(M: Matrix, rows: number, cols: number): Matrix {
  return M.rows === rows && M.cols === cols ? M : M.block(0, rows, 0, cols);
}

/** The same for a matrix that is not needed afterwards: a block that nearly fills it takes over its memory. */
export function cutToSquare(M: Matrix, order: number): Matrix {
  const { rows, data } = M;
  if (2 * order * order < data.length) return leadingPart(M, order, order);
  for (let j = 1; j < order && order < rows; j++) data.copyWithin(j * order, j * rows, j * rows + order);
  return new Matrix(order, order, data.subarray(0, order * order));
}
