/** What the wrappers of all routines share: reading SLICOT's arguments, and turning `INFO` into an error. */
import { DescriptorError, type ErrorCode } from '../errors.js';
import { Matrix, type MatrixLike } from '../matrix/index.js';
import { oneOf, type Reader } from '../options/index.js';

/** A mode argument: one of these letters, in either case as in Fortran. */
export function mode<const T extends string>(...letters: T[]): Reader<T> {
  const choice = oneOf(...letters);
  return (value, label) =>
    letters.includes(value as T)
      ? (value as T)
      : choice(typeof value === 'string' ? value.toUpperCase() : value, label);
}

/** An argument that has no default. */
export function required<T>(value: T | undefined, routine: string, name: string): T {
  if (value === undefined) throw new DescriptorError('option', `${routine}: ${name} must be given`);
  return value;
}

/** A matrix that has no default, and must have this size. */
export function ofSize(routine: string, name: string, M: Matrix | undefined, rows: number, cols: number): Matrix {
  if (M?.rows === rows && M.cols === cols) return M;
  return required(M, routine, name).checkSize(rows, cols, `${routine}: ${name}`);
}

/** The matrix with zeros below it and to its right, for a routine that uses the extra room as workspace. */
export function padded(M: Matrix, rows: number, cols: number): Matrix {
  if (rows <= M.rows && cols <= M.cols) return M;
  return Matrix.zeros(Math.max(rows, M.rows), Math.max(cols, M.cols)).setBlock(0, 0, M);
}

/** The matrices of a model, under SLICOT's names. */
export interface ModelArguments {
  a: MatrixLike;
  b: MatrixLike;
  c: MatrixLike;
}

type Sized = Record<'a' | 'b' | 'c' | 'd', Matrix> & Record<'l' | 'n' | 'm' | 'p', number>;
type GivenModel = Partial<Record<'a' | 'e' | 'b' | 'c' | 'd', Matrix>>;

function sized(routine: string, name: keyof GivenModel, M: Matrix | undefined, rows: number, cols: number): Matrix {
  if (M?.rows === rows && M.cols === cols) return M;
  // An array of no rows cannot tell how many columns it has.
  const isZero = (M === undefined && name === 'd') || (rows * cols === 0 && !M?.data.length);
  return isZero ? Matrix.zeros(rows, cols) : ofSize(routine, name, M, rows, cols);
}

/** A·x + B·u and C·x + D·u with sizes that fit. `a` may be rectangular, and `d` defaults to zero. */
export function modelOf(routine: string, given: GivenModel, { square = true } = {}): Sized {
  const { rows: l, cols } = required(given.a, routine, 'a');
  const n = square ? l : cols;
  const m = given.d?.cols || (given.b?.cols ?? 0);
  const p = given.d?.rows || (given.c?.rows ?? 0);
  const a = sized(routine, 'a', given.a, l, n);
  const b = sized(routine, 'b', given.b, l, m);
  const c = sized(routine, 'c', given.c, p, n);
  return { a, b, c, d: sized(routine, 'd', given.d, p, m), l, n, m, p };
}

/** The same with `e`, which defaults to the identity. */
export function descriptorOf(
  routine: string,
  given: GivenModel,
  options?: { square?: boolean },
): Sized & { e: Matrix } {
  const { a, b, c, d, l, n, m, p } = modelOf(routine, given, options);
  return { a, e: given.e ? sized(routine, 'e', given.e, l, n) : Matrix.identity(l, n), b, c, d, l, n, m, p };
}

/** The meaning of each positive `INFO` of a routine. */
export type Failures = Record<number, readonly [ErrorCode, string]>;

export function checkInfo(routine: string, info: number, failures: Failures = {}): void {
  if (info === 0) return;
  const [code, cause] = failures[info] ?? ['not-converged', 'the computation failed'];
  throw new DescriptorError(code, `${routine}: ${cause} (INFO = ${info})`, { info });
}
