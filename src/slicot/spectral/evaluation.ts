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
  const size = rows * cols;
  const part = (from: number): Matrix => new Matrix(rows, cols, data.slice(from, from + size));
  return { re: part(start), im: part(start + size) };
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
  const at = 'angle' in point ? { on_circle: true, re: 0, im: point.angle } : { on_circle: false, ...point };
  const { g, rate, singular } = call('evaluate_model', { ...at, n, m, p, a: A, e: E, b: B, c: C, d: D, g: 2 * p * m });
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
  const model = { discrete, standard, n, m, p, a: A, e: standard ? 0 : E, b: B, c: C, d: D };
  const { g, rate, failed } = call('frequency_response', {
    ...model,
    count,
    omegas,
    g: 2 * p * m * count,
    failed: count,
  });
  if (rate > SUSPECT) onSuspect();
  return omegas.map((_, k) => (failed[k] ? undefined : complexMatrix(p, m, g, 2 * p * m * k)));
}
