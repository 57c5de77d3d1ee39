/** The gateway to changes of a model's coordinates. */
import { DescriptorError } from '../../errors.js';
import { Matrix } from '../../matrix/index.js';
import { count, flag, nonNegative, oneOf, type RankOptions, readOptions } from '../../options/index.js';
import { required } from '../arguments.js';
import { hessenbergForm, svdLikeForm, type TransformedModel } from './coordinate-forms.js';
import { type ModelData, readModel } from './gateway-arguments.js';
import { prescale } from './scaling.js';
import { controllabilityStaircase, observabilityStaircase } from './staircase.js';

export interface SlGstraOptions extends Omit<RankOptions, 'prescale'> {
  /**
   * - `'scale'`: Q and Z are diagonal matrices of powers of two, as in `gprescale`. In the other forms they are
   *   orthogonal, and nothing is scaled.
   * - `'controllability'`: [B A] is a staircase in its first `order` rows and zero below it, and E is upper triangular.
   * - `'observability'`: its dual, with the observable part last.
   * - `'svd'`: E = diag(E₁₁, 0), and the block of A beside the zero is diag(Aᵣ, 0), with E₁₁ and Aᵣ invertible.
   * - `'hessenberg'`: A is upper Hessenberg and E upper triangular.
   */
  job: 'scale' | 'controllability' | 'observability' | 'svd' | 'hessenberg';
  /** For a staircase: the first `split` inputs or outputs are one group, and the others a second. */
  split?: number;
  /** For `'svd'`: E₁₁ and Aᵣ hold singular values. By default they are upper triangular. */
  diagonal?: boolean;
}

export interface SlGstraResult extends TransformedModel {
  /** The order of the controllable or observable part, or else that of the model. */
  order: number;
  /** The sizes of the stairs, which belong to two groups in turn; for `'svd'` the orders of E₁₁ and Aᵣ. */
  blocks: number[];
}

const schema = {
  atol: nonNegative,
  atol1: nonNegative,
  atol2: nonNegative,
  rtol: nonNegative,
  fast: flag,
  job: oneOf('scale', 'controllability', 'observability', 'svd', 'hessenberg'),
  split: count,
  diagonal: flag,
};

/**
 * The gateway to changes of coordinates: gives Qᵀ·(A − λE)·Z, Qᵀ·B, C·Z and D in the form that `job` names. The
 * staircases are those of Varga (Kybernetika 26, 1990; with two groups of signals, Proc. MTNS 2004).
 *
 * @example
 * ```ts
 * const { order, blocks } = slGstra({ A: [[1, 0], [0, 1]], B: [[1], [1]] }, { job: 'controllability' });
 * console.log(order, blocks); // 1 [1]
 * ```
 */
export function slGstra(given: ModelData, options: SlGstraOptions): SlGstraResult {
  const model = readModel('slGstra', given);
  const { job, split, ...rest } = readOptions('slGstra', options, schema);
  const signals = job === 'observability' ? model.C.rows : model.B.cols;
  if (split !== undefined && split > signals) {
    throw new DescriptorError('option', `slGstra: split is ${split}, but there are only ${signals} signals to split`);
  }
  const order = model.A.rows;
  switch (required(job, 'slGstra', 'job')) {
    case 'controllability':
      return controllabilityStaircase(model, { ...rest, m1: split });
    case 'observability':
      return observabilityStaircase(model, { ...rest, p1: split });
    case 'hessenberg':
      return { ...hessenbergForm(model), order, blocks: [] };
    case 'svd': {
      const { rankE, rankA22, ...form } = svdLikeForm(model, rest);
      return { ...form, order, blocks: [rankE, rankA22] };
    }
    case 'scale': {
      const { scaling, ...scaled } = prescale(model, rest, { time: false, signals: false });
      return { ...scaled, Q: Matrix.diagonal(scaling.left), Z: Matrix.diagonal(scaling.right), order, blocks: [] };
    }
  }
}
