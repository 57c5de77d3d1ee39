/** The removal of simple infinite eigenvalues, whose equations only define some states by the others. */
import { lu } from '../../lapack/index.js';
import type { Matrix } from '../../matrix/index.js';
import { roundingLevel, type Tolerance } from '../../options/index.js';
import type { ModelMatrices } from './model.js';
import { isClearlyInvertible } from './regularity.js';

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

/** Some of a model's equations or states, and the others. */
interface Split {
  solved: number[];
  kept: number[];
}

function split(length: number, isSolved: (index: number) => boolean): Split {
  const all = Array.from({ length }, (_, k) => k);
  return { solved: all.filter(isSolved), kept: all.filter((k) => !isSolved(k)) };
}

/** Solves algebraic equations for as many states, in which E is zero too, and substitutes these. */
function substitute({ A, E, B, C, D }: ModelMatrices, rows: Split, columns: Split): ModelMatrices {
  const pivot = lu(A.select(rows.solved, columns.solved));
  const fromStates = pivot.solve(A.select(rows.solved, columns.kept));
  const fromInputs = pivot.solve(B.select(rows.solved));
  const [toStates, toOutputs] = [A.select(rows.kept, columns.solved), C.select(undefined, columns.solved)];
  return {
    A: A.select(rows.kept, columns.kept).sub(toStates.mul(fromStates)),
    E: E.select(rows.kept, columns.kept),
    B: B.select(rows.kept).sub(toStates.mul(fromInputs)),
    C: C.select(undefined, columns.kept).sub(toOutputs.mul(fromStates)),
    D: complement(D, toOutputs, fromInputs, roundingLevel(A.rows)),
  };
}

/** Removes the `rankA22` non-dynamic modes of a model in SVD-like form. */
export function eliminateNondynamicModes(form: ModelMatrices & { rankE: number; rankA22: number }): ModelMatrices {
  const { A, E, B, C, D, rankE, rankA22 } = form;
  if (rankA22 === 0) return { A, E, B, C, D };
  const algebraic = split(A.rows, (k) => k >= rankE && k < rankE + rankA22);
  return substitute(form, algebraic, algebraic);
}

/**
 * Removes the non-dynamic modes of a model whose zero rows and columns of E meet in an invertible block of A, and gives
 * any other model as it is. No rotation is needed then, so exact zeros stay, and with them the poles of a cascade.
 */
export function eliminateExplicitModes(model: ModelMatrices, tolerance: Tolerance): ModelMatrices {
  const { A, E } = model;
  const n = A.rows;
  const [inRow, inColumn] = [new Uint8Array(n), new Uint8Array(n)];
  for (let j = 0; j < n; j++) for (let i = 0; i < n; i++) if (E.data[j * n + i] !== 0) inRow[i] = inColumn[j] = 1;
  const [rows, columns] = [split(n, (i) => !inRow[i]), split(n, (j) => !inColumn[j])];
  if (rows.solved.length === 0 || rows.solved.length !== columns.solved.length) return model;
  const isSolvable = isClearlyInvertible(A.select(rows.solved, columns.solved), tolerance);
  return isSolvable ? substitute(model, rows, columns) : model;
}
