/** Orthogonal changes of a model's coordinates. Nothing is scaled here. */
import { call, Matrix } from '../../matrix/index.js';
import type { RankOptions } from '../../options/index.js';
import { boundsOf, type ModelTolerances, modelTolerances } from './model-tolerances.js';
import { completeModel, isStandard, type ModelMatrices, type PartialModel } from './model.js';

/** Qᵀ·A·Z, Qᵀ·E·Z, Qᵀ·B, C·Z and D, with Q and Z orthogonal. */
export interface TransformedModel extends ModelMatrices {
  Q: Matrix;
  Z: Matrix;
}

export interface FormOptions extends RankOptions {
  /** Absolute tolerances to use in place of those that the model's own norms give. */
  tolerances?: Partial<ModelTolerances>;
  /** With `false`, Q and Z come back empty. */
  transformations?: boolean;
}

/** Calls the gateway; `m1` splits the inputs of a staircase in two groups. */
export function changeCoordinates(
  job: 'C' | 'S' | 'H',
  given: PartialModel,
  options: FormOptions & { m1?: number },
): TransformedModel & { blocks: number[] } {
  const model = completeModel(given);
  const { A, E, B, C, D } = model;
  const [n, m, p] = [A.rows, B.cols, C.rows];
  if (n === 0) return { ...model, Q: Matrix.zeros(0), Z: Matrix.zeros(0), blocks: job === 'S' ? [0, 0] : [] };
  const size = options.transformations === false ? 0 : n;
  const { a, e, b, c, q, z, blocks, sizes } = call('sl_gstra', {
    job,
    standard: job === 'C' && isStandard(model),
    fast: options.fast ?? true,
    n,
    m,
    p,
    groups: options.m1 === undefined ? 1 : 2,
    m1: options.m1 ?? m,
    a: A,
    e: E,
    b: B,
    c: C,
    q_rows: size,
    q: { rows: size, cols: size },
    z: { rows: size, cols: size },
    bounds: boundsOf({ ...modelTolerances(model, options), ...options.tolerances }),
    sizes: 2 * n + 2,
  });
  return { A: a, E: e, B: b, C: c, D, Q: q, Z: z, blocks: Array.from(sizes.subarray(0, blocks)) };
}

/**
 * E = diag(E₁₁, 0), and the block of A beside the zero is diag(Aᵣ, 0). E₁₁ and Aᵣ are invertible and upper triangular,
 * or with `diagonal` hold singular values, largest first.
 */
export function svdLikeForm(
  model: PartialModel,
  options: FormOptions & { diagonal?: boolean } = {},
): TransformedModel & { rankE: number; rankA22: number } {
  const { blocks, ...form } = changeCoordinates('S', model, options.diagonal ? { ...options, fast: false } : options);
  return { ...form, rankE: blocks[0], rankA22: blocks[1] };
}

/** A upper Hessenberg and E upper triangular. */
export function hessenbergForm(model: PartialModel): TransformedModel {
  const { A, E, B, C, D, Q, Z } = changeCoordinates('H', model, {});
  return { A, E, B, C, D, Q, Z };
}
