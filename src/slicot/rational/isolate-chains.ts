import { call, type Matrix } from '../../matrix/index.js';

/** The pencil M − λN, and rows W that undergo the column operations on it. */
export interface ObservedPencil {
  M: Matrix;
  N: Matrix;
  W: Matrix;
}

/**
 * The part of [B, A − λE] that holds the wanted Kronecker chains, split off by orthogonal transformations.
 * `pivots` lists the first nonzero column in each row of [B A], and `wanted` marks the columns of those chains.
 */
export function isolateChains({ M, N, W }: ObservedPencil, pivots: number[], wanted: boolean[]): ObservedPencil {
  const [n, m] = [M.rows, M.cols - M.rows];
  const { pencil_m, pencil_n, w } = call('isolate_chains', {
    n,
    m,
    p: W.rows,
    pivot: pivots.map((column) => column + 1),
    wanted: wanted.map(Number),
    pencil_m: M,
    pencil_n: N,
    w: W,
  });
  const columns = wanted.flatMap((isWanted, j) => (isWanted ? [j] : []));
  const rows = columns.filter((j) => j >= m).map((j) => j - m);
  return { M: pencil_m.select(rows, columns), N: pencil_n.select(rows, columns), W: w.select(undefined, columns) };
}
