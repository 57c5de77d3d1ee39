/** The scaled, irreducible model on which an operation decides its ranks, and the way back to the caller's units. */
import { DescriptorError } from '../errors.js';
import { rankOf } from '../lapack/index.js';
import { Matrix } from '../matrix/index.js';
import type { DescriptorSystem, Realization } from '../model/index.js';
import { gainRealization } from '../model/realization.js';
import { type RankOptions, rankOptionsOf, roundingLevel } from '../options/index.js';
import { type PencilTolerances, pencilTolerances } from '../pencil/kronecker-form.js';
import { svdLikeForm } from '../slicot/realization/coordinate-forms.js';
import type { ModelTolerances } from '../slicot/realization/model-tolerances.js';
import { eliminateNondynamicModes } from '../slicot/realization/nondynamic-modes.js';
import { prescale, scaleColumns, scaleRows } from '../slicot/realization/scaling.js';
import { reduceModel } from '../slicot/realization/sl-gminr.js';

/** Ĝ(μ) = diag(output)·G(time·μ)·diag(input). */
export interface ScaledSystem {
  /** The public function, for messages. */
  operation: string;
  model: Realization;
  input: Float64Array;
  output: Float64Array;
  time: number;
  ts: number;
  /** From the norms before the reduction, after which a whole matrix may be rounding noise. */
  tolerances: PencilTolerances;
  /** The size of the rounding errors that a reduction leaves in an entry: relative, and in the pencil's two matrices. */
  noise: { relative: number; A: number; E: number };
  /** The rank options for models that derive from this one. They must not be scaled again. */
  options: RankOptions;
}

export interface Weights {
  rows?: Float64Array;
  columns?: Float64Array;
}

/** The system pencil [A − λE, B; C, D] as M − λN. */
export function systemPencil({ A, E, B, C, D }: Realization): { M: Matrix; N: Matrix } {
  const M = Matrix.blocks([
    [A, B],
    [C, D],
  ]);
  return { M, N: Matrix.zeros(M.rows, M.cols).setBlock(0, 0, E) };
}

export function scaledSystem(
  operation: string,
  G: DescriptorSystem,
  given: RankOptions,
  job: 'irreducible' | 'minimal' = 'irreducible',
): ScaledSystem {
  const { scaling, ...scaled } = prescale(G, rankOptionsOf(given));
  const options = { ...rankOptionsOf(given), prescale: false };
  const { M, N } = systemPencil(scaled);
  // Reflectors and rotations form sums of several times the norm.
  if (!Number.isFinite(16 * (M.norm() + N.norm()))) {
    const cause = 'the entries of the model are so close to overflow that it cannot be transformed';
    throw new DescriptorError('limit', `${operation}: ${cause}; scale them down`);
  }
  const { A, E, B, C, D } = reduceModel(operation, scaled, { ...options, job });
  const { input, output, time } = scaling;
  const tolerances = pencilTolerances(M, N, options);
  const relative = roundingLevel(Math.max(M.rows, M.cols));
  const noise = {
    relative,
    A: Math.min(relative * M.maxAbs(), tolerances.tolA.lower),
    E: Math.min(relative * N.maxAbs(), tolerances.tolE.lower),
  };
  return { operation, model: { A, E, B, C, D }, input, output, time, ts: G.ts, tolerances, noise, options };
}

/** Applies the tolerances of the scaled system to a model that derives from it. */
export function derivedTolerances({ tolerances: { tolA, tolE, fast } }: ScaledSystem): {
  tolerances: ModelTolerances;
  fast?: boolean;
} {
  return { tolerances: { A: tolA, E: tolE, B: tolA, C: tolA }, fast };
}

/** The controllable part of a derived model with an invertible E. Its B as a whole may be rounding noise. */
export function controllablePart(model: Realization, { operation, tolerances, options }: ScaledSystem): Realization {
  if (rankOf(model.B, tolerances.tolA) === 0) return gainRealization(model.D);
  return reduceModel(operation, model, { ...options, job: 'finite_contr' });
}

/** Removes the non-dynamic modes of a derived model, whose own norm a high gain may have inflated. */
export function withoutNondynamicModes(model: Realization, scaled: ScaledSystem): Realization {
  return eliminateNondynamicModes(svdLikeForm(model, { ...derivedTolerances(scaled), transformations: false }));
}

export const reciprocals = (factors: Float64Array): Float64Array => factors.map((factor) => 1 / factor);

/** The realization of diag(rows)·G·diag(columns). */
export function weighted({ A, E, B, C, D }: Realization, { rows, columns }: Weights): Realization {
  const left = (X: Matrix): Matrix => (rows ? scaleRows(X, rows) : X);
  const right = (X: Matrix): Matrix => (columns ? scaleColumns(X, columns) : X);
  return { A, E, B: right(B), C: left(C), D: left(right(D)) };
}

function flushed(X: Matrix, level: number): Matrix {
  return new Matrix(
    X.rows,
    X.cols,
    X.data.map((entry) => (Math.abs(entry) <= level ? 0 : entry)),
  );
}

/**
 * A result in the caller's units of time and signals. Entries that are mere rounding errors become zero first: the
 * next operation could take a row or column of them for data in small units.
 */
export function unscaled({ A, E, B, C, D }: Realization, { noise, time }: ScaledSystem, weights: Weights): Realization {
  const outputNoise = noise.relative * Math.max(C.maxAbs(), D.maxAbs());
  const clean = {
    A: flushed(A, noise.A),
    E: flushed(E, noise.E).scale(1 / time),
    B: flushed(B, noise.A),
    C: flushed(C, outputNoise),
    D: flushed(D, outputNoise),
  };
  return weighted(clean, weights);
}
