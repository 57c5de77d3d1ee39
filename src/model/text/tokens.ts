/** Splits the text of a rational matrix into tokens, and points at a place in it. */
import { DescriptorError, type ErrorCode } from '../../errors.js';

export interface Token {
  kind: 'number' | 'name' | 'symbol' | 'superscript' | 'value' | 'end';
  /** With each symbol in its plain spelling. */
  text: string;
  /** The offset in the source. */
  at: number;
  afterSpace: boolean;
  afterNewline: boolean;
}

/** What stands in the source for a value of a template. */
export const PLACEHOLDER = '${…}';

/** The most characters of a text. */
export const MAX_TEXT = 2 ** 22;

const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹';
const SPELLINGS: Record<string, string | undefined> = { '·': '*', '⋅': '*', '×': '*', '∗': '*', '**': '^' };

const PATTERNS = [
  ['skip', /\.\.\.[^\r\n]*(?:\r\n?|\n)?|[%#][^\r\n]*|\s+/y],
  ['number', /(?:\d+(?:\.(?![*/^']|\.\.)\d*)?|\.\d+)(?:[ed][-−–+]?\d+)?/iy],
  ['name', /[a-zπ][a-z\d_]*/iy],
  ['superscript', /⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]+/y],
  ['symbol', /\*\*|\.[*/^']|[-−–+*/^()[\],;='·⋅×∗]/y],
  ['value', /\$\{…\}/y],
] as const;

/** An error that shows the line, with a mark under the place. */
export function errorAt(source: string, at: number, cause: string, code: ErrorCode = 'parse'): DescriptorError {
  const lines = source.slice(0, at).split(/\r\n?|\n/);
  const before = lines[lines.length - 1];
  const place = `${/[\r\n]/.test(source) ? `line ${lines.length}, ` : ''}column ${before.length + 1}`;
  const left = before.length > 50 ? `…${before.slice(-50)}` : before;
  const excerpt = (left + source.slice(at, at + 25).split(/[\r\n]/)[0]).replace(/[\p{Cc}\s]/gu, ' ');
  return new DescriptorError(code, `tf: ${cause}, at ${place}\n  ${excerpt}\n  ${' '.repeat(left.length)}^`);
}

function plainSpelling(kind: Token['kind'], text: string): string {
  if (kind === 'superscript') return Array.from(text, (c) => (c === '⁻' ? '-' : SUPERSCRIPTS.indexOf(c))).join('');
  if (kind === 'name') return text;
  return SPELLINGS[text] ?? text.replace(/[−–]/, '-').replace(/d/i, 'e');
}

/** The tokens one by one, so that an early fault costs nothing for the rest of the text. */
export function tokenizer(source: string): () => Token {
  if (source.length > MAX_TEXT) {
    throw new DescriptorError('limit', `tf: the text has ${source.length} characters, past the limit of ${MAX_TEXT}`);
  }
  let offset = 0;
  return () => {
    let [afterSpace, afterNewline] = [false, false];
    while (offset < source.length) {
      const at = offset;
      const found = PATTERNS.find(([, pattern]) => {
        pattern.lastIndex = at;
        return pattern.test(source);
      });
      if (!found) {
        const [character] = source.slice(at, at + 2);
        throw errorAt(source, at, `unexpected character ${JSON.stringify(character)}`);
      }
      const [kind, { lastIndex }] = found;
      const text = source.slice(at, lastIndex);
      offset = lastIndex;
      if (kind !== 'skip') return { kind, text: plainSpelling(kind, text), at, afterSpace, afterNewline };
      afterSpace = true;
      afterNewline ||= !text.startsWith('...') && /[\r\n]/.test(text);
    }
    return { kind: 'end', text: '', at: source.length, afterSpace, afterNewline };
  };
}
