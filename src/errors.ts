/** The cause of a {@link DescriptorError}. */
export type ErrorCode =
  | 'dimension'
  | 'not-finite'
  | 'sampling-time'
  | 'option'
  | 'parse'
  | 'singular-pencil'
  | 'no-solution'
  | 'not-converged'
  | 'limit';

/**
 * Every failure of the library. The message names the argument, the cause and what to try, and the library works as
 * before afterwards.
 */
export class DescriptorError extends Error {
  override readonly name = 'DescriptorError';
  /** The cause, for programs. */
  readonly code: ErrorCode;
  /** The `INFO` value, where a SLICOT or LAPACK routine failed. */
  readonly info?: number;

  constructor(code: ErrorCode, message: string, { info, cause }: { info?: number; cause?: unknown } = {}) {
    super(message, cause === undefined ? undefined : { cause });
    this.code = code;
    if (info !== undefined) this.info = info;
  }
}

/** A short description of a value that a caller passed, for a message. */
export function describeValue(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}…` : value);
  if (typeof value === 'function') return 'a function';
  if (typeof value === 'bigint') return `${value}n`;
  if (Array.isArray(value)) return `an array of length ${value.length}`;
  return typeof value === 'object' && value !== null ? 'an object' : String(value);
}
