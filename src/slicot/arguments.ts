/** What the wrappers of all routines share: reading SLICOT's arguments, and turning `INFO` into an error. */
import { DescriptorError, type ErrorCode } from '../errors.js';
import { Matrix, type MatrixLike } from '../matrix/index.js';
import { oneOf, type Reader, reader } from '../options/index.js';

/** A mode argument: one of these letters, in either case as in Fortran. */
export function mode<const T extends string>(...letters: T[]): Reader<T> {
  const choice = oneOf(...letters);
  return (value, label) => choice(typeof value === 'string' ? value.toUpperCase() : value, label);
}

/** An argument that has no default. */
export function required<T>(value: T | undefined, routine: string, name: string): T {
  return reader<T>('given', (given) => given !== undefined)(value, `${routine}: ${name}`);
}

/** The matrix with zeros below it and to its right, for a routine that uses the extra room as workspace. */
export function padded(M: Matrix, rows: number, cols: number): Matrix {
  return Matrix.zeros(Math.max(rows, M.rows), Math.max(cols, M.cols)).setBlock(0, 0, M);
}

/** The matrices of a model, under SLICOT's names. */
export interface ModelArguments {
  a: MatrixLike;
  b: MatrixLike;
  c: MatrixLike;
}

/** A·x + B·u and C·x + D·u with sizes that fit. `a` may be rectangular; `e` defaults to the identity and `d` to zero. */
export function modelOf(
  routine: string,
  given: { a?: Matrix; e?: Matrix; b?: Matrix; c?: Matrix; d?: Matrix },
  { square = true } = {},
): { a: Matrix; e: Matrix; b: Matrix; c: Matrix; d: Matrix; l: number; n: number; m: number; p: number } {
  const a = required(given.a, routine, 'a');
  const [l, n] = [a.rows, square ? a.rows : a.cols];
  const m = given.d?.cols || (given.b?.cols ?? 0);
  const p = given.d?.rows || (given.c?.rows ?? 0);
  // An array of no rows cannot tell how many columns it has.
  const sized = (name: keyof typeof given, rows: number, cols: number): Matrix => {
    const M = given[name];
    const isZero = (M === undefined && name === 'd') || (rows * cols === 0 && !M?.data.length);
    return isZero ? Matrix.zeros(rows, cols) : required(M, routine, name).checkSize(rows, cols, `${routine}: ${name}`);
  };
  const e = given.e ? sized('e', l, n) : Matrix.identity(l, n);
  return { a: sized('a', l, n), e, b: sized('b', l, m), c: sized('c', p, n), d: sized('d', p, m), l, n, m, p };
}

/** The meaning of each positive `INFO` of a routine. */
export type Failures = Record<number, readonly [ErrorCode, string]>;

export function checkInfo(routine: string, info: number, failures: Failures = {}): void {
  if (info === 0) return;
  const [code, cause] = failures[info] ?? ['not-converged', 'the computation failed'];
  throw new DescriptorError(code, `${routine}: ${cause} (INFO = ${info})`, { info });
}
