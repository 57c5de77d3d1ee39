/** The ways to write down a rational matrix. The public `tf` adds the conversion of a system. */
import { DescriptorError } from '../errors.js';
import type { MatrixLike } from '../matrix/index.js';
import { readOptions } from '../options/index.js';
import { type Coefficients, isRationalData, type RationalData, RationalMatrix, toRational } from './rational.js';
import { samplingTime } from './sampling-time.js';
import { parseRational } from './text/parse.js';

/** The options of {@link tf} and {@link zpk}. */
export interface RationalOptions {
  /** `0` for continuous time, the sampling time, or `-1` to leave it open. Default: `0`, and `-1` for text in z. */
  ts?: number;
}

export const rationalSchema = { ts: samplingTime };

const isTemplate = (value: unknown): value is TemplateStringsArray =>
  Array.isArray(value) && 'raw' in value && Array.isArray(value.raw);

/** The rational matrix that the arguments write down, or `undefined` where they are a system or a constant. */
export function writtenRational(first: unknown, rest: readonly unknown[]): RationalMatrix | undefined {
  const timeIn = (options: unknown): RationalOptions => readOptions('tf', options, rationalSchema);
  // A piece with a faulty escape has only its raw form.
  if (isTemplate(first))
    return parseRational(
      first.map((piece, k) => piece ?? first.raw[k]),
      rest,
    );
  if (typeof first === 'string') return parseRational([first], [], timeIn(rest[0]).ts);
  if (isRationalData(first)) {
    const [given, { ts }] = [toRational(first), timeIn(rest[0])];
    return ts === undefined ? given : new RationalMatrix({ ...given, ts });
  }
  const [den, options] = rest;
  if (typeof den !== 'number' && !Array.isArray(den) && !ArrayBuffer.isView(den)) return undefined;
  return new RationalMatrix({ num: first as Coefficients, den: den as Coefficients, ...timeIn(options) });
}

/** `tf` for the layers below the analysis of systems. */
export function tf(num: Coefficients, den: Coefficients, options?: RationalOptions): RationalMatrix;
export function tf(source: string | RationalData, options?: RationalOptions): RationalMatrix;
export function tf(text: TemplateStringsArray, ...values: (MatrixLike | RationalData)[]): RationalMatrix;
export function tf(first: unknown, ...rest: unknown[]): RationalMatrix {
  const rational = writtenRational(first, rest);
  if (rational) return rational;
  throw new DescriptorError('dimension', 'tf needs text, or a numerator and a denominator');
}
