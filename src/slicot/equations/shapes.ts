/** Checks of sizes that the wrappers of the matrix equations share. */
import { Matrix } from '../../matrix/index.js';
import { ofSize, required } from '../arguments.js';

/** A square argument that has no default. */
export function square(M: Matrix | undefined, routine: string, name: string): Matrix {
  const given = required(M, routine, name);
  return given.checkSize(given.rows, given.rows, `${routine}: ${name}`);
}

/** An argument of a known size. One without entries fits any empty size, since `[]` cannot tell its width. */
export function sized(M: Matrix | undefined, rows: number, cols: number, routine: string, name: string): Matrix {
  const given = required(M, routine, name);
  if (rows * cols === 0 && given.data.length === 0) return Matrix.zeros(rows, cols);
  return ofSize(routine, name, given, rows, cols);
}

/** A Schur vector matrix: an input if `fact` is 'F', and room for an output otherwise. */
export function vectors(fact: 'F' | 'N', M: Matrix | undefined, n: number, routine: string, name: string): Matrix {
  return fact === 'F' ? sized(M, n, n, routine, name) : Matrix.zeros(n);
}

/** The factor B of a right side, m×n or if `transposed` n×m, with its m. */
export function rightFactor(
  M: Matrix | undefined,
  n: number,
  transposed: boolean,
  routine: string,
  name: string,
): { factor: Matrix; m: number } {
  const given = required(M, routine, name);
  const m = transposed ? given.cols : given.rows;
  return { factor: sized(given, transposed ? n : m, transposed ? m : n, routine, name), m };
}

/** SLICOT reports no overflow, but a result that holds NaN must not pass as a solution. */
export function solution(X: Matrix, routine: string): Matrix {
  return Matrix.from(X, `${routine}: the data are too close to overflow; scale them. The solution`);
}
