/** Spectral separation of a regular pencil, with the matrices of its inputs and outputs. */
import { DescriptorError, type ErrorCode } from '../../errors.js';
import { call, type Complex, Matrix } from '../../matrix/index.js';
import { flag, oneOf, type RankOptions, rankSchema, readOptions, real } from '../../options/index.js';
import { defaultMargin } from '../../options/stability.js';
import { pencilTolerances, type PencilTolerances, toleranceList } from '../kronecker/pencil-tolerances.js';
import { type ModelData, readModel } from '../realization/gateway-arguments.js';
import { completeModel, type ModelMatrices, type PartialModel } from '../realization/model.js';

/** Which eigenvalues lead. The infinite ones count as unstable, and stand in the outer corner. */
export type SeparationJob = 'finite' | 'infinite' | 'stable' | 'unstable';

export const separationJob = oneOf<SeparationJob>('finite', 'infinite', 'stable', 'unstable');

/** The options of {@link slGsep}. Nothing is scaled, so `prescale` has no effect. */
export interface SlGsepOptions extends RankOptions {
  /** Default: `'finite'`. */
  job?: SeparationJob;
  /**
   * `'schur'` (the default) is a generalized real Schur form, and `'diagonal'` is block diagonal too. `'triangular'`
   * and `'decoupled'` are the same with no more work than the job needs: the finite part may be left unreduced.
   * Q and Z are orthogonal for `'schur'` and `'triangular'`.
   */
  form?: 'triangular' | 'schur' | 'decoupled' | 'diagonal';
  /** The stability region is a disc, not a half-plane. Default: false. */
  discrete?: boolean;
  /**
   * The largest real part, or modulus, of a stable eigenvalue. Default: −√ε, or 1 − √ε, and a multiple eigenvalue on
   * the boundary is then unstable even where rounding errors scatter it further.
   */
  smarg?: number;
  /** Compute Q and Z, which otherwise come back empty. Default: true. */
  transformations?: boolean;
}

/** The model (Qᵀ·(A − λE)·Z, Qᵀ·B, C·Z, D), whose pencil has two diagonal blocks. E = I stays so. */
export interface Separation extends ModelMatrices {
  Q: Matrix;
  Z: Matrix;
  /** The order of the first block. */
  leading: number;
  /** The number of finite eigenvalues. */
  finite: number;
  /** The finite eigenvalues in the order of the diagonal, for the forms `'schur'` and `'diagonal'`. */
  eigenvalues: Complex[];
  /** The orders of the diagonal blocks of the infinite part, from the top left. E is zero in each. */
  infiniteBlocks: number[];
}

/** What only the library's own calls set. */
interface Overrides {
  /** Names the caller in an error. */
  operation?: string;
  /** For a pencil that is part of a larger one. */
  tolerances?: PencilTolerances;
  /** Treat the boundary as the default `smarg` does. */
  guarded?: boolean;
}

const FORMS = { triangular: 'T', schur: 'S', decoupled: 'B', diagonal: 'D' };
const TOO_CLOSE = 'eigenvalues of the two parts are too close to be separated; try another smarg, or a larger atol2';
const FAILURES: Record<number, [ErrorCode, string]> = {
  1: ['not-converged', 'the iteration for the Schur form did not converge; try scaling the model'],
  2: ['no-solution', TOO_CLOSE],
  3: ['no-solution', TOO_CLOSE],
  4: ['singular-pencil', 'A − λE is singular, so the model has no transfer function; gpole shows its structure'],
};

export function complexList(re: Float64Array, im: Float64Array, count = re.length): Complex[] {
  return Array.from({ length: count }, (_, k) => ({ re: re[k], im: im[k] }));
}

/** {@link slGsep} on arguments that are known to be valid. */
export function separateSpectrum(given: PartialModel, options: SlGsepOptions & Overrides = {}): Separation {
  const { A, E, B, C, D } = completeModel(given);
  const { job = 'finite', form = 'schur', discrete = false, transformations = true, operation = 'slGsep' } = options;
  const [n, m, p] = [A.rows, B.cols, C.rows];
  const standard = E.isIdentity();
  const start = Matrix.identity(transformations ? n : 0, n);
  const isSchur = form === 'schur' || form === 'diagonal';
  if (n === 0 || (standard && !isSchur && job.endsWith('finite'))) {
    const leading = job === 'finite' ? n : 0;
    return { A, E, B, C, D, Q: start, Z: start.clone(), leading, finite: n, eigenvalues: [], infiniteBlocks: [] };
  }
  const tolerances = options.tolerances ?? pencilTolerances(A, E, options);
  const [left, right] = [Matrix.vcat(B.transpose(), start), Matrix.vcat(C, start)];
  const result = call('sl_gsep', {
    job: job[0].toUpperCase(),
    form: FORMS[form],
    discrete,
    standard,
    fast: tolerances.fast ?? true,
    guarded: options.guarded ?? options.smarg === undefined,
    smarg: options.smarg ?? defaultMargin(discrete ? -1 : 0),
    n,
    a: A,
    e: E,
    q_rows: left.rows,
    q: left,
    z_rows: right.rows,
    z: right,
    tolerances: toleranceList(tolerances),
    wr: n,
    wi: n,
    sizes: n,
  });
  const { a, e, q, z, leading, finite, info } = result;
  if (info !== 0) throw new DescriptorError(FAILURES[info][0], `${operation}: ${FAILURES[info][1]}`, { info });
  for (const M of [a, e, q, z]) Matrix.from(M, `${operation}: the separated model`);
  const blocks = Array.from(result.sizes.subarray(0, result.stairs));
  return {
    A: a,
    E: e,
    B: q.rowRange(0, m).transpose(),
    C: z.rowRange(0, p),
    D,
    Q: q.rowRange(m),
    Z: z.rowRange(p),
    leading,
    finite,
    eigenvalues: isSchur ? complexList(result.wr, result.wi, finite) : [],
    infiniteBlocks: job === 'finite' || job === 'stable' ? blocks.reverse() : blocks,
  };
}

const schema = {
  ...rankSchema,
  job: separationJob,
  form: oneOf('triangular', 'schur', 'decoupled', 'diagonal'),
  discrete: flag,
  smarg: real,
  transformations: flag,
};

/**
 * The gateway to Schur forms and spectral separations: Qᵀ·(A − λE)·Z = [A₁ − λE₁ *; 0 A₂ − λE₂], with the finite,
 * infinite, stable or unstable eigenvalues in the first block. B and C are optional, and are transformed too.
 *
 * Infinite eigenvalues are split off by the rank decisions of a staircase algorithm, never by the QZ iteration. The
 * block diagonal forms solve a generalized Sylvester equation (Kågström and Van Dooren, J. Numer. Linear Algebra
 * Appl. 1, 1992).
 *
 * @example
 * ```ts
 * const { leading, eigenvalues } = slGsep({ A: [[2, 1], [0, -3]] }, { job: 'stable', form: 'diagonal' });
 * console.log(leading, eigenvalues[0].re); // 1 -3
 * ```
 */
export function slGsep(model: ModelData, options?: SlGsepOptions): Separation {
  return separateSpectrum(readModel('slGsep', model), readOptions('slGsep', options, schema));
}
