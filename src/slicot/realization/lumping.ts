/**
 * Exact lumping. Interconnections repeat whole subsystems, whose states then agree for every input. Merging them takes
 * no rank decision and makes no rounding error in A and E, however ill conditioned the subsystem's poles are.
 */
import { Matrix } from '../../matrix/index.js';
import { dualModel, type ModelMatrices } from './model.js';

/** Classes of states, numbered from 0 in the order of their first members. */
interface Partition {
  classOf: number[];
  count: number;
}

/** A subsystem of order k is told from its neighbours in at most k rounds; longer chains are left to the staircase. */
const MOST_ROUNDS = 64;

/** A sum this far below its terms may be nothing but their errors. */
const CANCELLATION = 1e-6;

function partitionBy(n: number, keyOf: (state: number) => number): Partition {
  const numbers = new Map<number, number>();
  const classOf: number[] = [];
  for (let state = 0; state < n; state++) {
    const key = keyOf(state);
    if (!numbers.has(key)) numbers.set(key, numbers.size);
    classOf.push(numbers.get(key) ?? 0);
  }
  return { classOf, count: numbers.size };
}

/** Distinct numbers with no simple relation between them, so that weighted sums tell rows apart. */
const weight = (k: number): number => 1 + (((k + 1) * (k + 7) * Math.SQRT2) % 1);

/** The columns of each class, added up. */
function classSums(M: Matrix, { classOf, count }: Partition): Matrix {
  const sums = Matrix.zeros(M.rows, count);
  for (let j = 0; j < M.cols; j++) {
    for (let i = 0; i < M.rows; i++) sums.data[classOf[j] * M.rows + i] += M.data[j * M.rows + i];
  }
  return sums;
}

/** Adds a fingerprint of each row of M. Equal rows get the same bits. */
function addFingerprints(prints: Float64Array, M: Matrix, firstWeight: number): void {
  for (let j = 0; j < M.cols; j++) {
    const factor = weight(firstWeight + j);
    for (let i = 0; i < M.rows; i++) prints[i] += factor * M.data[j * M.rows + i];
  }
}

/** States that differ in their rows of B or on the diagonals are told apart at once. In most models that is all of them. */
function firstPartition(A: Matrix, E: Matrix, B: Matrix): Partition {
  const prints = new Float64Array(A.rows);
  addFingerprints(prints, B, 1);
  return partitionBy(A.rows, (k) => prints[k] + A.get(k, k) + weight(0) * E.get(k, k));
}

/** Splits classes until the equations of a class agree in B and in their sums over each class (Paige and Tarjan 1987). */
function stablePartition({ A, E, B }: ModelMatrices): Partition {
  const n = A.rows;
  const prints = new Float64Array(n);
  let partition = firstPartition(A, E, B);
  for (let round = 0; round < MOST_ROUNDS && partition.count < n; round++) {
    const { classOf, count } = partition;
    prints.set(classOf);
    addFingerprints(prints, classSums(A, partition), 0);
    addFingerprints(prints, classSums(E, partition), n);
    partition = partitionBy(n, (k) => prints[k]);
    if (partition.count <= count) break;
  }
  return partition;
}

/**
 * Restricts a model to the subspace on which the states of each class are equal, if that is a deflating subspace that
 * holds B. What goes is uncontrollable. A model with nothing to merge comes back as it is.
 */
export function lumpEqualStates(model: ModelMatrices): ModelMatrices {
  const partition = stablePartition(model);
  const { classOf, count } = partition;
  if (count === model.A.rows) return model;
  const first = Array.from({ length: count }, (_, k) => classOf.indexOf(k));
  const [A, E, C] = [model.A, model.E, model.C].map((M) => classSums(M, partition));
  // Fingerprints only suggest the classes.
  const agreesInClasses = (M: Matrix): boolean => M.select(first).select(classOf).sub(M).maxAbs() === 0;
  if (![A, E, model.B].every(agreesInClasses) || !Number.isFinite(C.maxAbs())) return model;
  // Where outputs nearly cancel, only the whole model shows that what remains is small.
  const terms = classSums(new Matrix(model.C.rows, model.C.cols, model.C.data.map(Math.abs)), partition);
  if (C.data.some((sum, k) => sum !== 0 && Math.abs(sum) < CANCELLATION * terms.data[k])) return model;
  return { A: A.select(first), E: E.select(first), B: model.B.select(first), C, D: model.D };
}

/** The dual of {@link lumpEqualStates}: merges states of which only the sum reaches the outputs. */
export function lumpIndistinctStates(model: ModelMatrices): ModelMatrices {
  if (firstPartition(model.A, model.E, model.C.transpose()).count === model.A.rows) return model;
  const dual = dualModel(model);
  const lumped = lumpEqualStates(dual);
  return lumped === dual ? model : dualModel(lumped);
}
