import { call, Matrix } from '../matrix/index.js';

/**
 * The upper triangular R with R·R = T, for an upper triangular T with a positive diagonal. The two halves are done
 * first, and a Sylvester equation joins them (Deadman, Higham and Ralha 2013).
 */
export function triangularSquareRoot(T: Matrix): Matrix {
  if (T.rows <= 1) return new Matrix(T.rows, T.cols, T.data.map(Math.sqrt));
  const m = T.rows >> 1;
  const n = T.rows - m;
  const a = triangularSquareRoot(T.block(0, m, 0, m));
  const b = triangularSquareRoot(T.block(m, T.rows, m, T.rows));
  const { c, scale } = call('dtrsyl', { trana: 'N', tranb: 'N', isgn: 1, m, n, a, b, c: T.block(0, m, m, T.rows) });
  return Matrix.blockDiagonal(a, b).setBlock(0, m, c.scale(1 / scale));
}
