/** The one place where bytes become clean text, and words become numbers. */
import { DescriptorError, describeValue } from '../errors.js';
import type { Matrix } from '../matrix/index.js';
import { startsWith } from './bytes.js';
import { MAX_TEXT_BYTES } from './limits.js';
import { damaged, parseError } from './variables.js';

function checkLength(length: number): void {
  if (length <= MAX_TEXT_BYTES) return;
  throw new DescriptorError('limit', `the text is past the limit of ${MAX_TEXT_BYTES} bytes; use a MAT or .npz file`);
}

/** Without a byte-order mark, UTF-16 shows by the zero half of each ASCII character. */
function encodingOf(bytes: Uint8Array): string {
  if (startsWith(bytes, '\xff\xfe\0\0') || startsWith(bytes, '\0\0\xfe\xff')) {
    throw parseError('the text is in UTF-32; save it as UTF-8');
  }
  if (startsWith(bytes, '\xff\xfe')) return 'utf-16le';
  if (startsWith(bytes, '\xfe\xff')) return 'utf-16be';
  const start = bytes.subarray(0, 512);
  const mostlyZero = (parity: number): boolean =>
    start.filter((byte, k) => k % 2 === parity && byte === 0).length > start.length / 4;
  return mostlyZero(1) ? 'utf-16le' : mostlyZero(0) ? 'utf-16be' : 'utf-8';
}

function decode(bytes: Uint8Array): string {
  const encoding = encodingOf(bytes);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    if (encoding !== 'utf-8') throw damaged('it is neither a known binary format nor whole UTF-16 text');
    // The code page cannot change a model: outside comments, a character past ASCII is refused or is a space.
    return new TextDecoder('windows-1252').decode(bytes);
  }
}

/** Text with `\n` for every line end, and ASCII for the spaces, minus signs and product signs of word processors. */
export function cleanText(source: Uint8Array | string): string {
  checkLength(source.length);
  return (typeof source === 'string' ? source : decode(source))
    .replace(/\r\n?|[\u2028\u2029]/g, '\n')
    .replace(/[\ufeff\u200b\u2060]|\cZ$/g, '')
    .replace(/[\u00a0\u2000-\u200a\u202f\u3000]/g, ' ')
    .replace(/[\u2212\u2010-\u2013\uff0d]/g, '-')
    .replace(/[\u00d7\u00b7\u22c5]/g, '*');
}

/** A number without its sign. Fortran writes the exponent of a double with D. */
export const UNSIGNED_NUMBER = String.raw`(?:\d+(?:\.\d*)?|\.\d+)(?:[eEdD][+-]?\d+)?`;

const NUMBER = new RegExp(`^[+-]?${UNSIGNED_NUMBER}$`);

export const DECIMAL_COMMA = 'write decimals with a point, as in 1.5';

/** Infinity and NaN are read, so that the check of the matrix can name their place. */
export function parseNumber(word: string, line: number): number {
  if (NUMBER.test(word)) return Number(word.replace(/d/i, 'e'));
  if (/^[+-]?inf(inity)?$/i.test(word)) return word.startsWith('-') ? -Infinity : Infinity;
  if (/^[+-]?nan?$/i.test(word)) return NaN;
  const cause = /^[+-]?\d+,\d/.test(word) ? `has a decimal comma; ${DECIMAL_COMMA}` : 'is not a number';
  throw parseError(`line ${line}: ${describeValue(word)} ${cause}`);
}

/** Gives the lines of a text one at a time, without a list of them all. */
export class Lines {
  constructor(
    readonly text: string,
    public offset = 0,
    /** The number of the line last given, from 1. */
    public number = 0,
  ) {}

  next(): string | undefined {
    if (this.offset >= this.text.length) return undefined;
    const found = this.text.indexOf('\n', this.offset);
    const end = found < 0 ? this.text.length : found;
    const line = this.text.slice(this.offset, end);
    this.offset = end + 1;
    this.number++;
    return line;
  }

  /** The next `count` numbers, which must be all that is left but for empty lines and comments. */
  numbersToEnd(count: number): Float64Array {
    // A number and its separator take two characters, so a false count allocates nothing.
    if (2 * count - 1 > Math.max(0, this.text.length - this.offset))
      throw damaged(`it is too short for ${count} numbers`);
    const values = new Float64Array(count);
    let found = 0;
    for (let line = this.next(); line !== undefined; line = this.next()) {
      if (/^\s*[%#]/.test(line)) continue;
      for (const [word] of line.matchAll(/\S+/g)) {
        const value = parseNumber(word, this.number);
        if (found === count) throw parseError(`line ${this.number}: there are more than the declared ${count} numbers`);
        values[found++] = value;
      }
    }
    if (found < count) throw damaged(`it has ${found} of the declared ${count} numbers`);
    return values;
  }
}

/** The shortest text that reads back as the same bits. */
export const exactNumber = (value: number): string => (Object.is(value, -0) ? '-0' : String(value));

export const exactRows = (matrix: Matrix): string[] => matrix.toArray().map((row) => row.map(exactNumber).join(' '));
