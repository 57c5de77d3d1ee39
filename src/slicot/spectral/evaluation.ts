/** The value of a transfer function matrix, computed in the core. */
import { DescriptorError } from '../../errors.js';
import { call, checkMatrixSize, type Complex, type ComplexMatrix, Matrix } from '../../matrix/index.js';
import type { ModelMatrices } from '../realization/model.js';

/** A point of the plane, or of the unit circle. The core takes the sine and cosine, so their bits never vary. */
export type Point = Complex | { angle: number };

/** Above this ε times condition number, a pencil may be singular but for rounding errors. */
const SUSPECT = 1e-6;

/** The matrix whose real and imaginary parts stand one after the other. */
function complexMatrix(rows: number, cols: number, data: Float64Array, start = 0): ComplexMatrix {
  const [middle, end] = [start + rows * cols, start + 2 * rows * cols];
  return { re: new Matrix(rows, cols, data.slice(start, middle)), im: new Matrix(rows, cols, data.slice(middle, end)) };
}

/**
 * G(λ) by refined Gaussian elimination, or `undefined` where λE − A is singular to working precision.
 * `onSuspect` is called unless the point has shown that the pencil is regular.
 */
export function evaluateModel(
  { A, E, B, C, D }: ModelMatrices,
  point: Point,
  onSuspect?: () => void,
): ComplexMatrix | undefined {
  const [n, p, m] = [A.rows, D.rows, D.cols];
  if (n === 0) return { re: D.clone(), im: Matrix.zeros(p, m) };
  const [on_circle, re, im] = 'angle' in point ? [true, 0, point.angle] : [false, point.re, point.im];
  const args = { on_circle, n, m, p, a: A, e: E, b: B, c: C, d: D, re, im, g: 2 * p * m };
  const { g, rate, singular } = call('evaluate_model', args);
  if (singular || rate > SUSPECT) onSuspect?.();
  if (singular) return undefined;
  if (!g.every(Number.isFinite)) {
    throw new DescriptorError('not-finite', 'the value of G overflows; try other units for its inputs and outputs');
  }
  return complexMatrix(p, m, g);
}

/** G on the stability boundary, from one Hessenberg form. It is `undefined` where the pencil is nearly singular. */
export function sweepBoundary(
  { A, E, B, C, D }: ModelMatrices,
  discrete: boolean,
  omegas: readonly number[],
  onSuspect: () => void,
): (ComplexMatrix | undefined)[] {
  const [n, p, m, count] = [A.rows, D.rows, D.cols, omegas.length];
  if (n * p * m * count === 0) return omegas.map(() => ({ re: D.clone(), im: Matrix.zeros(p, m) }));
  checkMatrixSize(2 * p * m, count, 'the frequency response');
  const standard = E.isIdentity();
  const [e, size] = [standard ? 0 : E, 2 * p * m * count];
  const args = { discrete, standard, n, m, p, a: A, e, b: B, c: C, d: D, count, omegas, g: size, failed: count };
  const { g, rate, failed } = call('frequency_response', args);
  if (rate > SUSPECT) onSuspect();
  return omegas.map((_, k) => (failed[k] ? undefined : complexMatrix(p, m, g, 2 * p * m * k)));
}
