import { Matrix } from '../matrix/index.js';
import { DescriptorSystem, type SystemLike, toSystem } from '../model/index.js';
import { type RankOptions, rankOptionsOf, rankSchema, readOptions, real } from '../options/index.js';
import { defaultMargin } from '../options/stability.js';
import { stateRange } from '../slicot/realization/model.js';
import { prescale, scaleColumns, scaleRows, unscale } from '../slicot/realization/scaling.js';
import { separateSpectrum, type SeparationJob, separationJob } from '../slicot/spectral/sl-gsep.js';

/** The options of {@link gsdec}. */
export interface DecompositionOptions extends RankOptions {
  /** Which poles G1 gets. The infinite ones count as unstable. Default: `'finite'`. */
  job?: SeparationJob;
  /**
   * The largest real part, or in discrete time the largest modulus, of a stable pole. Default: −√ε, or 1 − √ε, and a
   * multiple pole on the boundary is then unstable even where rounding errors scatter it further.
   */
  smarg?: number;
}

/** G = G1 + G2, where Q·(A − λE)·Z = diag(A₁ − λE₁, A₂ − λE₂). */
export interface Decomposition {
  /** The part with the poles that `job` names, and with the feedthrough D. */
  G1: DescriptorSystem;
  /** The part with the other poles. */
  G2: DescriptorSystem;
  Q: Matrix;
  Z: Matrix;
}

const schema = { ...rankSchema, job: separationJob, smarg: real };

/**
 * The additive decomposition G(λ) = G1(λ) + G2(λ) by the place of the poles: finite and infinite, or stable and
 * unstable. Both pencils are in generalized real Schur form, and E = I stays so.
 *
 * Orthogonal transformations separate the eigenvalues, and a generalized Sylvester equation decouples the two blocks
 * (Kågström and Van Dooren, J. Numer. Linear Algebra Appl. 1, 1992).
 *
 * @example
 * ```ts
 * const { G1, G2 } = gsdec(tf`2*s/((s+1)*(s-1))`, { job: 'stable' }); // 1/(s + 1) and 1/(s − 1)
 * ```
 */
export function gsdec(system: SystemLike, options?: DecompositionOptions): Decomposition {
  const given = readOptions('gsdec', options, schema);
  const { A, E, B, C, D, ts, order } = toSystem(system, 'G');
  const scaled = prescale({ A, E, B, C }, given, { time: ts === 0 });
  const { left, right, time } = scaled.scaling;
  const form = separateSpectrum(scaled, {
    ...rankOptionsOf(given),
    operation: 'gsdec',
    job: given.job,
    form: 'diagonal',
    discrete: ts !== 0,
    smarg: (given.smarg ?? defaultMargin(ts)) / time,
    guarded: given.smarg === undefined,
  });
  const whole = unscale(form, scaled.scaling);
  const part = (first: number, end: number, feedthrough: Matrix): DescriptorSystem =>
    new DescriptorSystem({ ...stateRange(whole, first, end), D: feedthrough, ts });
  return {
    G1: part(0, form.leading, D),
    G2: part(form.leading, order, Matrix.zeros(D.rows, D.cols)),
    Q: scaleColumns(form.Q.transpose(), left).scale(time),
    Z: scaleRows(form.Z, right),
  };
}
