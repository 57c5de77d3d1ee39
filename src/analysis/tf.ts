import { DescriptorError } from '../errors.js';
import type { MatrixLike } from '../matrix/index.js';
import {
  type Coefficients,
  type RationalData,
  type RationalMatrix,
  type RationalOptions,
  type SystemLike,
  toSystem,
  zpk,
} from '../model/index.js';
import { rationalSchema, writtenRational } from '../model/tf.js';
import { type RankOptions, rankOptionsOf, rankSchema, readOptions } from '../options/index.js';
import { entriesOf } from './zpkdata.js';

/**
 * A rational matrix from text in s or z, as MATLAB users type it; z means discrete time. A value in the template may
 * be a number, a matrix or a rational matrix, and is one operand.
 *
 * The text has numbers, `pi`, `+ - * / ^`, their entrywise forms, parentheses and brackets. Within brackets a comma or
 * a space parts entries, so `[1 -s]` has two, and a semicolon or a new line parts rows. The `*` may be left out, and
 * such a product binds tighter than `/`: `1/s(s+1)` has two poles. Factors are kept as they are typed, so their roots
 * reach the realization exactly. Nothing is evaluated as code.
 *
 * @example
 * ```ts
 * const k = 3;
 * const G = tf`[s^2, s/(s+1); 0, ${k}/s]`;
 * const filter = tf('(1 + z^-1)/(1 - 0.5z^-1)', { ts: 0.1 });
 * ```
 */
export function tf(text: TemplateStringsArray, ...values: (MatrixLike | RationalData)[]): RationalMatrix;
/** The same from a string, or from what `JSON.parse` or `structuredClone` gives for a rational matrix. */
export function tf(source: string | RationalData, options?: RationalOptions): RationalMatrix;
/**
 * The rational function num(λ)/den(λ) from its coefficients, highest power first, or a matrix of such functions from
 * two matrices of coefficient arrays. One array as `den` is the denominator of every entry.
 *
 * @example
 * ```ts
 * tf([1, 2], [1, 3, 2]); // (s + 2)/(s^2 + 3s + 2)
 * tf([[[1], [1, 0]]], [[[1, -0.5], [1]]], { ts: 0.1 }); // [1/(z - 0.5), z]
 * ```
 */
export function tf(num: Coefficients, den: Coefficients, options?: RationalOptions): RationalMatrix;
/**
 * The transfer function matrix C·(λE − A)⁻¹·B + D of a system, with common factors cancelled. It is built from each
 * entry's poles, zeros and gain (see {@link zpkdata}), never from a characteristic polynomial.
 *
 * @example
 * ```ts
 * String(tf(feedback(tf`1/s`))); // '1/(s + 1)'
 * ```
 */
export function tf(system: SystemLike, options?: RankOptions & RationalOptions): RationalMatrix;
export function tf(first: unknown, ...rest: unknown[]): RationalMatrix {
  const written = writtenRational(first, rest);
  if (written) return written;
  if (Array.isArray(first) && typeof first[0] === 'number') {
    throw new DescriptorError('dimension', 'tf: den is missing; write tf(num, [1]) for a polynomial');
  }
  const options = readOptions('tf', rest[0], { ...rankSchema, ...rationalSchema });
  const G = toSystem(first as SystemLike);
  const { zeros, poles, gain } = entriesOf(G, rankOptionsOf(options));
  return zpk(zeros, poles, gain, { ts: options.ts ?? G.ts });
}
