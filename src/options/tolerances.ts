/** The options of every function that decides a rank, and all defaults for tolerances. */
import { flag, nonNegative } from './read.js';

export const EPS = Number.EPSILON;

/** The default half-width of the strip along the stability boundary in which a value counts as on it. */
export const DEFAULT_OFFSET = Math.sqrt(EPS);

/** The share of its terms by which a reduction with default tolerances may change a transfer function matrix. */
export const RESPONSE_TOLERANCE = 4 * Math.sqrt(EPS);

/** Taken by every function that decides a rank. A tolerance that is given is obeyed exactly. */
export interface RankOptions {
  /** Sets both `atol1` and `atol2`. */
  atol?: number;
  /** The absolute tolerance for the entries of A, B, C and D. */
  atol1?: number;
  /** The absolute tolerance for the entries of E. */
  atol2?: number;
  /** The tolerance relative to the norm of the matrices. */
  rtol?: number;
  /** Decide ranks by QR with column pivoting (the default) and not by singular values. */
  fast?: boolean;
  /** Scale the model by powers of two before ranks are decided (the default). */
  prescale?: boolean;
}

export const rankSchema = {
  atol: nonNegative,
  atol1: nonNegative,
  atol2: nonNegative,
  rtol: nonNegative,
  fast: flag,
  prescale: flag,
};

/** The part of a function's options that it hands on to the functions that it calls. */
export function rankOptionsOf({ atol, atol1, atol2, rtol, fast, prescale }: RankOptions): RankOptions {
  return { atol, atol1, atol2, rtol, fast, prescale };
}

/** A value up to `lower` is zero and one above `upper` is not. In between, the widest gap decides. */
export interface Tolerance {
  lower: number;
  upper: number;
}

/** A bound on the relative error that one orthogonal reduction leaves in a matrix of this size. */
export function roundingLevel(size: number): number {
  return 10 * Math.max(size, 1) * EPS;
}

/** The absolute tolerance that the user gave for E (`part` 'E') or for the other matrices ('A'), or 0. */
export function absoluteTolerance(options: RankOptions, part: 'A' | 'E'): number {
  return (part === 'A' ? options.atol1 : options.atol2) ?? options.atol ?? 0;
}

/** Whether the user gave a tolerance for either part. */
export function hasTolerance(options: RankOptions): boolean {
  return Boolean(absoluteTolerance(options, 'A') || absoluteTolerance(options, 'E') || options.rtol);
}

/**
 * The tolerance for blocks of E (`part` 'E') or of the other matrices ('A').
 * `norm` and `size` are those of the whole matrix that the block was cut from.
 */
export function toleranceFor(options: RankOptions, part: 'A' | 'E', norm: number, size: number): Tolerance {
  const absolute = absoluteTolerance(options, part);
  if (absolute || options.rtol) {
    const given = Math.max(absolute, (options.rtol ?? 0) * norm);
    return { lower: given, upper: given };
  }
  return { lower: roundingLevel(size) * norm, upper: Math.sqrt(EPS) * norm };
}
