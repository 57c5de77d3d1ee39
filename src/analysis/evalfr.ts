import { DescriptorError } from '../errors.js';
import { type ComplexLike, type ComplexMatrix, formatComplex, toComplex } from '../matrix/index.js';
import { type DescriptorSystem, type SystemLike, toSystem } from '../model/index.js';
import { resultOf } from '../model/system.js';
import { type RankOptions, rankSchema, readOptions } from '../options/index.js';
import { prescale } from '../slicot/realization/scaling.js';
import { reduceModel } from '../slicot/realization/sl-gminr.js';
import { evaluateModel, type Point } from '../slicot/spectral/evaluation.js';
import { isregular } from './isregular.js';

/** Refuses a model whose pencil is singular. */
export function checkRegular(operation: string, G: DescriptorSystem, options: RankOptions): void {
  if (isregular(G, options)) return;
  const cause = 'A − λE is singular, so G has no transfer function; gpole shows its structure';
  throw new DescriptorError('singular-pencil', `${operation}: ${cause}`);
}

/** G at a point, which `label` names in the error if it is a pole. */
export function valueAt(
  operation: string,
  G: DescriptorSystem,
  point: Point,
  label: string,
  options: RankOptions,
): ComplexMatrix {
  const direct = evaluateModel(G, point, () => checkRegular(operation, G, options));
  if (direct) return direct;
  // The point may be a hidden mode.
  const minimal = resultOf(reduceModel(operation, G, { ...options, job: 'minimal' }), G.ts);
  const value = evaluateModel(prescale(minimal, options, { time: false, signals: false }), point);
  if (value) return value;
  const cause = 'is a pole of G, or so close to one that λE − A is singular to working precision';
  throw new DescriptorError('no-solution', `${operation}: ${label} ${cause}; try a point further from the poles`);
}

/**
 * The value G(λ) = C·(λE − A)⁻¹·B + D at one point of the complex plane. At a pole it is an error; a hidden mode is no
 * pole. The options only matter for finding one that lies at λ. For many frequencies {@link freqresp} is faster.
 *
 * Gaussian elimination on the equilibrated pencil is refined with residuals in twice the working precision (Ogita, Rump
 * and Oishi, SIAM J. Sci. Comput. 26, 2005), so the result is accurate on badly scaled models and close to a pole.
 *
 * @example
 * ```ts
 * const { re, im } = evalfr(tf`1/(s+1)`, [0, 1]);
 * console.log(re.get(0, 0), im.get(0, 0)); // 0.5 -0.5
 * ```
 */
export function evalfr(system: SystemLike, at: ComplexLike, options?: RankOptions): ComplexMatrix {
  const given = readOptions('evalfr', options, rankSchema);
  const point = toComplex(at, 'evalfr: λ');
  return valueAt('evalfr', toSystem(system, 'G'), point, `λ = ${formatComplex(point)}`, given);
}
