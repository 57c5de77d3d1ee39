/** How the library's classes are taken apart for another thread or process, and put together again. */
import { DescriptorError, describeValue, type ErrorCode } from '../errors.js';
import { Matrix } from '../matrix/index.js';
import { DescriptorSystem, type RationalData, RationalMatrix, type SystemData } from '../model/index.js';

export type Fields = Record<string, unknown>;

export interface Portable {
  readonly name: string;
  /** The fields of a value of this class, or `undefined` for any other. */
  fieldsOf(value: object): Fields | undefined;
  revive(fields: Fields): unknown;
}

function portable<T>(
  name: string,
  type: abstract new (...args: never[]) => T,
  fieldsOf: (value: T) => Fields,
  revive: (fields: Fields) => T,
): Portable {
  return { name, fieldsOf: (value) => (value instanceof type ? fieldsOf(value) : undefined), revive };
}

export const CLASSES: readonly Portable[] = [
  portable(
    'Matrix',
    Matrix,
    ({ rows, cols, data }) => ({ rows, cols, data }),
    ({ rows, cols, data }) => new Matrix(rows as number, cols as number, data as Float64Array),
  ),
  portable(
    'DescriptorSystem',
    DescriptorSystem,
    ({ A, E, B, C, D, ts }) => ({ A, E, B, C, D, ts }),
    (fields) => new DescriptorSystem(fields as unknown as SystemData),
  ),
  portable(
    'RationalMatrix',
    RationalMatrix,
    ({ num, den, factors, inputs, ts }) => ({ num, den, factors, inputs, ts }),
    (fields) => new RationalMatrix(fields as unknown as RationalData),
  ),
  portable(
    'DescriptorError',
    DescriptorError,
    ({ code, message, info }) => ({ code, message, info }),
    ({ code, message, info }) => new DescriptorError(code as ErrorCode, String(message), { info: info as number }),
  ),
  portable(
    'Error',
    Error,
    ({ name, message, stack }) => ({ name, message, stack }),
    ({ name, message, stack }) => Object.assign(new Error(String(message)), { name, stack }),
  ),
];

/** The deepest nesting of a value. It also ends the walk through a value that contains itself. */
const MAX_DEPTH = 32;

export function checkDepth(depth: number): void {
  if (depth <= MAX_DEPTH) return;
  throw new DescriptorError('limit', `a value contains itself, or nests past the limit of ${MAX_DEPTH} levels`);
}

export const notPortable = (value: unknown): DescriptorError =>
  new DescriptorError(
    'option',
    `${describeValue(value)} cannot be part of a job; pass numbers, text, matrices and models`,
  );

/** Any typed array of numbers. They all travel as `Float64Array`, which holds each of their values exactly. */
export const isNumbers = (value: object): value is Float64Array =>
  ArrayBuffer.isView(value) && 'length' in value && typeof (value as Float64Array)[0] !== 'bigint';
