/** Splits typed text into tokens, one at a time, and drops its comments. */
import { type DescriptorError, describeValue } from '../errors.js';
import { UNSIGNED_NUMBER } from './text.js';
import { parseError } from './variables.js';

export interface Token {
  /** A line end is a `symbol`, and so is `'s'` in quotes. */
  readonly kind: 'number' | 'name' | 'symbol' | 'end';
  readonly text: string;
  /** Whether space comes before it, which separates entries inside brackets. */
  readonly isSpaced: boolean;
  readonly start: number;
}

/** Space, a block comment, a comment, or `...` with the rest of its line. */
const BLANK = /[ \t\f\v]+|[%#]\{[ \t]*\n[^]*?(?:[%#]\}|$)|(?:[%#]|\/\/).*|\.\.\..*\n?/y;
// In `1...` the points continue the line, and are no part of the number.
const NUMBER = new RegExp(String.raw`\d+(?=\.\.\.)|${UNSIGNED_NUMBER}`, 'y');
const NAME = /[A-Za-z_][\w.]*?(?!\w|\.[A-Za-z])/y;
const SYMBOL = /'[sz]'|"[sz]"|[^]/uy;

export class Tokens {
  current: Token;
  previous?: Token;

  constructor(
    readonly text: string,
    start = 0,
  ) {
    this.current = this.tokenFrom(start);
  }

  private match(pattern: RegExp, at: number): string | undefined {
    pattern.lastIndex = at;
    return pattern.test(this.text) ? this.text.slice(at, pattern.lastIndex) : undefined;
  }

  private tokenFrom(from: number): Token {
    let start = from;
    for (let blank; (blank = this.match(BLANK, start));) start += blank.length;
    const token = (kind: Token['kind'], text?: string): Token | undefined =>
      text === undefined ? undefined : { kind, text, isSpaced: start > from, start };
    return (
      token('number', this.match(NUMBER, start)) ??
      token('name', this.match(NAME, start)) ??
      token('symbol', this.match(SYMBOL, start)) ?? { kind: 'end', text: '', isSpaced: false, start }
    );
  }

  /** The token after the current one. */
  peek(): Token {
    return this.tokenFrom(this.current.start + this.current.text.length);
  }

  take(): Token {
    this.previous = this.current;
    this.current = this.peek();
    return this.previous;
  }

  is(...texts: string[]): boolean {
    return texts.includes(this.current.text);
  }

  accept(text: string): boolean {
    if (!this.is(text)) return false;
    this.take();
    return true;
  }

  expect(text: string): void {
    if (!this.accept(text)) throw this.unexpected(`"${text}"`);
  }

  lineOf({ start }: Token): number {
    let line = 1;
    for (let at = this.text.indexOf('\n'); at >= 0 && at < start; at = this.text.indexOf('\n', at + 1)) line++;
    return line;
  }

  error(message: string, token = this.current): DescriptorError {
    return parseError(`line ${this.lineOf(token)}: ${message}`);
  }

  unexpected(expected: string): DescriptorError {
    const { kind, text } = this.current;
    if (kind === 'end') return this.error(`the text ends where ${expected} should come; it may be cut off`);
    return this.error(`expected ${expected}, but found ${text === '\n' ? 'the end of the line' : describeValue(text)}`);
  }
}
