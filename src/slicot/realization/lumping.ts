/**
 * Lumping. Interconnections repeat whole subsystems, whose states then agree for every input, up to signs and powers of
 * two: side by side as in G − G, or one behind the other as in G·G⁻¹. Merging them takes no rotation, however ill
 * conditioned their poles are.
 */
import { decideRank } from '../../lapack/index.js';
import { Matrix } from '../../matrix/index.js';
import { EPS, roundingLevel } from '../../options/index.js';
import { type EqualStates, equalStates } from './equal-states.js';
import { type ModelMatrices, transposedModel } from './model.js';

/** A sum this far below its terms may be nothing but their errors. */
const CANCELLATION = 1e-6;

/** Two ways to compute one entry differ by up to this share of its terms. */
const ENTRY_ERROR = 8 * EPS;

/** Sums, and what they would be if nothing cancelled. */
interface Sums {
  sums: Matrix;
  terms: Matrix;
}

/** The columns of each class, times their ratios, added up. */
function classSums({ rows, cols, data }: Matrix, { classOf, first, ratios }: EqualStates): Sums {
  const [sums, terms] = [Matrix.zeros(rows, first.length), Matrix.zeros(rows, first.length)];
  for (let j = 0; j < cols; j++) {
    for (let i = 0, to = classOf[j] * rows; i < rows; i++, to++) {
      const term = data[j * rows + i] * ratios[j];
      sums.data[to] += term;
      terms.data[to] += Math.abs(term);
    }
  }
  return { sums, terms };
}

/** The first row of each class, if the others are that row times their ratios. */
function commonRows({ sums, terms }: Sums, { classOf, first, ratios }: EqualStates, error: number): Matrix | undefined {
  for (let start = 0; start < sums.data.length; start += sums.rows) {
    for (let i = 0; i < sums.rows; i++) {
      const [own, common] = [start + i, start + first[classOf[i]]];
      const allowed = error * (terms.data[own] + Math.abs(ratios[i]) * terms.data[common]);
      if (!(Math.abs(sums.data[own] - ratios[i] * sums.data[common]) <= allowed && allowed < Infinity))
        return undefined;
    }
  }
  // What is left of a cancellation would look like data in other units.
  const common = sums.select(first);
  terms.select(first).data.forEach((term, k) => {
    if (Math.abs(common.data[k]) <= error * term) common.data[k] = 0;
  });
  return common;
}

/**
 * The sums of C over the classes, with zero for an output that cancels down to rounding errors. Where one only nearly
 * cancels there is no result, because only the whole model shows that what remains is small.
 */
function lumpedOutputs(C: Matrix, classes: EqualStates, exactly: boolean): Matrix | undefined {
  const { sums, terms } = classSums(C, classes);
  if (!Number.isFinite(terms.maxAbs())) return undefined;
  const merged = [...new Set(classes.classOf.filter((label, state) => classes.first[label] < state))];
  const noise = { lower: roundingLevel(C.cols), upper: Math.sqrt(EPS) };
  for (let i = 0; i < C.rows; i++) {
    const shares = merged.map((j) => Math.abs(sums.get(i, j)) / terms.get(i, j) || 0);
    const largest = Math.max(...shares);
    const cancels = largest > 0 && largest < CANCELLATION;
    if (cancels && (exactly || decideRank([largest], noise) > 0)) return undefined;
    merged.forEach((j, k) => {
      if (cancels || (!exactly && shares[k] <= ENTRY_ERROR)) sums.set(i, j, 0);
    });
    // Likewise where nothing is left but entries that may have been noise beside the others.
    const left = sums.rowRange(i, i + 1).maxAbs();
    if (left > 0 && left < 1024 * noise.lower * terms.rowRange(i, i + 1).maxAbs()) return undefined;
  }
  return sums;
}

/** The model on the subspace where the states of each class agree, if that is a deflating subspace that holds B. */
function lumped(model: ModelMatrices, classes: EqualStates, exactly: boolean): ModelMatrices | undefined {
  const [A, E] = [model.A, model.E].map((M) => commonRows(classSums(M, classes), classes, exactly ? 0 : ENTRY_ERROR));
  const B = commonRows({ sums: model.B, terms: model.B }, classes, 0);
  if (!(A && E && B)) return undefined;
  const C = lumpedOutputs(model.C, classes, exactly);
  return C && { A, E, B, C, D: model.D };
}

/**
 * Merges states that agree for every input; what goes is uncontrollable. A model with nothing to merge comes back as it
 * is. Unless `exactly`, entries may differ by their own rounding errors.
 */
export function lumpEqualStates(model: ModelMatrices, exactly: boolean): ModelMatrices {
  const classes = equalStates(model, false);
  return (classes && lumped(model, classes, exactly)) ?? model;
}

/** The dual of {@link lumpEqualStates}: merges states of which only a sum reaches the outputs. */
export function lumpIndistinctStates(model: ModelMatrices, exactly: boolean): ModelMatrices {
  const classes = equalStates(model, true);
  const result = classes && lumped(transposedModel(model), classes, exactly);
  return result ? transposedModel(result) : model;
}
