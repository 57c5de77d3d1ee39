/** The value of a transfer function matrix, computed in the core. */
import { DescriptorError } from '../../errors.js';
import { call, type Complex, type ComplexMatrix, Matrix } from '../../matrix/index.js';

type Model = Record<'A' | 'E' | 'B' | 'C' | 'D', Matrix>;

/** A point of the plane, or of the unit circle. The core takes the sine and cosine, so their bits never vary. */
export type Point = Complex | { angle: number };

/** The matrix whose real and imaginary parts stand one after the other. */
function complexMatrix(rows: number, cols: number, data: Float64Array, start = 0): ComplexMatrix {
  const size = rows * cols;
  const part = (from: number): Matrix => new Matrix(rows, cols, data.slice(from, from + size));
  return { re: part(start), im: part(start + size) };
}

/** G(λ) by refined Gaussian elimination, or `undefined` where λE − A is singular to working precision. */
export function evaluateModel({ A, E, B, C, D }: Model, point: Point): ComplexMatrix | undefined {
  const [n, p, m] = [A.rows, D.rows, D.cols];
  if (n === 0) return { re: D.clone(), im: Matrix.zeros(p, m) };
  const at = 'angle' in point ? { on_circle: true, re: 0, im: point.angle } : { on_circle: false, ...point };
  const { g, singular } = call('evaluate_model', { ...at, n, m, p, a: A, e: E, b: B, c: C, d: D, g: 2 * p * m });
  if (singular) return undefined;
  if (!g.every(Number.isFinite)) {
    throw new DescriptorError('not-finite', 'the value of G overflows; try other units for its inputs and outputs');
  }
  return complexMatrix(p, m, g);
}
