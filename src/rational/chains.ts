/**
 * The Kronecker chains of a controllable pair in staircase form. A realization stands here for the pencil
 * [B, A − λE], whose null vectors are seen through the rows [D C].
 */
import { qr, rq } from '../lapack/index.js';
import { Matrix } from '../matrix/index.js';
import type { Realization } from '../model/index.js';
import { isolateChains, type ObservedPencil } from '../slicot/rational/isolate-chains.js';

/** The widths of the column blocks of [B A]. Block k of the states is reached from the block `groups` before it. */
export interface Stairs {
  inputs: number[];
  states: number[];
}

export const range = (length: number, start = 0): number[] => Array.from({ length }, (_, k) => start + k);

export function pencilOf({ A, E, B, C, D }: Realization): ObservedPencil {
  return { M: Matrix.hcat(B, A), N: Matrix.hcat(Matrix.zeros(B.rows, B.cols), E), W: Matrix.hcat(D, C) };
}

/** The inverse of {@link pencilOf}, for N = [0 E]. */
export function realizationOf({ M, N, W }: ObservedPencil): Realization {
  const m = M.cols - M.rows;
  return {
    A: M.columnRange(m),
    E: N.columnRange(m),
    B: M.columnRange(0, m),
    C: W.columnRange(m),
    D: W.columnRange(0, m),
  };
}

interface Step {
  top: number;
  bottom: number;
  left: number;
  right: number;
}

/** The places of the blocks of full row rank in [B A]. */
function stepsOf({ inputs, states }: Stairs): Step[] {
  const widths = [...inputs, ...states];
  let [bottom, right] = [0, 0];
  return states.map((height, k) => {
    const [top, left] = [bottom, right];
    bottom += height;
    right += widths[k];
    return { top, bottom, left, right };
  });
}

/** Brings each step to the form [0 T], with T upper triangular, and keeps E upper triangular. */
export function withTriangularSteps(model: Realization, stairs: Stairs): Realization {
  const { M, N, W } = pencilOf(model);
  const m = model.B.cols;
  for (const { top, bottom, left, right } of stepsOf(stairs).reverse()) {
    if (top === bottom || right - left === 1) continue;
    const { R, Q } = rq(M.block(top, bottom, left, right));
    for (const X of [M, N, W]) X.setBlock(0, left, X.columnRange(left, right).mulTranspose(Q));
    M.setBlock(top, left, R);
    if (left < m) continue;
    const rows = qr(N.block(left - m, right - m, left, right));
    for (const X of [M, N]) X.setBlock(left - m, 0, rows.Q.transposeMul(X.rowRange(left - m, right - m)));
    N.setBlock(left - m, left, rows.R);
  }
  return realizationOf({ M, N, W });
}

/** The part of a staircase with triangular steps that holds the chains which start at the given inputs. */
export function chainsFrom(model: Realization, stairs: Stairs, inputs: number[]): Realization {
  const pivots = stepsOf(stairs).flatMap(({ top, bottom, right }) => range(bottom - top, right - (bottom - top)));
  const wanted = range(model.B.cols).map((j) => inputs.includes(j));
  for (const pivot of pivots) wanted.push(wanted[pivot]);
  return realizationOf(isolateChains(pencilOf(model), pivots, wanted));
}
