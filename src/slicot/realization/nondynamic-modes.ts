/** The removal of simple infinite eigenvalues, whose equations only define some states by the others. */
import { solveTriangular } from '../../lapack/index.js';
import type { Matrix } from '../../matrix/index.js';
import { roundingLevel } from '../../options/index.js';
import type { ModelMatrices } from './model.js';

/** M − left·right, where an entry that cancels down to the rounding errors of its terms is exactly zero. */
function complement(M: Matrix, left: Matrix, right: Matrix, noise: number): Matrix {
  const result = M.sub(left.mul(right));
  const lengths = Array.from({ length: M.rows }, (_, i) => left.rowRange(i, i + 1).norm());
  for (let j = 0; j < M.cols; j++) {
    const bound = noise * right.columnRange(j, j + 1).norm();
    for (let i = 0; i < M.rows; i++) if (Math.abs(result.get(i, j)) <= bound * lengths[i]) result.set(i, j, 0);
  }
  return result;
}

/** Solves the `rankA22` algebraic equations of a model in SVD-like form for their states, and substitutes these. */
export function eliminateNondynamicModes(form: ModelMatrices & { rankE: number; rankA22: number }): ModelMatrices {
  const { A, E, B, C, D, rankE, rankA22 } = form;
  if (rankA22 === 0) return { A, E, B, C, D };
  const end = rankE + rankA22;
  const kept = Array.from({ length: A.rows - rankA22 }, (_, k) => (k < rankE ? k : k + rankA22));
  const pivot = A.block(rankE, end, rankE, end);
  const fromStates = solveTriangular(pivot, A.rowRange(rankE, end).select(undefined, kept));
  const fromInputs = solveTriangular(pivot, B.rowRange(rankE, end));
  const [toStates, toOutputs] = [A.columnRange(rankE, end).select(kept), C.columnRange(rankE, end)];
  return {
    A: A.select(kept, kept).sub(toStates.mul(fromStates)),
    E: E.select(kept, kept),
    B: B.select(kept).sub(toStates.mul(fromInputs)),
    C: C.select(undefined, kept).sub(toOutputs.mul(fromStates)),
    D: complement(D, toOutputs, fromInputs, roundingLevel(A.rows)),
  };
}
