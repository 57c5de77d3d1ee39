/**
 * Reads a rational matrix from text, by recursive descent. From the loosest binding to the tightest: + and −, * and /,
 * a sign, a product without an operator, ^ and the transpose.
 */
import { DescriptorError, describeValue } from '../../errors.js';
import { Matrix, type MatrixLike } from '../../matrix/index.js';
import { isRationalData, type RationalMatrix, rationalOf, toRational } from '../rational.js';
import { commonSamplingTime, describeTime } from '../sampling-time.js';
import { constant, fromFactored, isConstant, toFactored, VARIABLE } from './fraction.js';
import { appendBlock, appendRows, Calculator, isScalar, type Table } from './tables.js';
import { errorAt, PLACEHOLDER, type Token, tokenizer } from './tokens.js';

/** The deepest nesting of parentheses and brackets. */
export const MAX_NESTING = 100;

const FUNCTIONS = new Map([
  ['sqrt', Math.sqrt],
  ['exp', Math.exp],
  ['log', Math.log],
  ['sin', Math.sin],
  ['cos', Math.cos],
]);

const scalar = (value: number): Table => [[constant(value)]];

class Parser {
  /** The sampling time, once an option, a variable or a value has told it. */
  ts: number | undefined;
  private readonly source: string;
  private readonly values: unknown[];
  private readonly read: () => Token;
  private readonly calculator = new Calculator();
  /** The brackets and parentheses that are open. */
  private readonly open: string[] = [];
  private token: Token;
  private following: Token;

  constructor(source: string, values: readonly unknown[], ts: number | undefined) {
    [this.source, this.values, this.ts] = [source, values.toReversed(), ts];
    this.read = tokenizer(source);
    this.token = this.read();
    this.following = this.read();
  }

  /** A whole text, which may read `G = …;`. */
  statement(): Table {
    if (this.token.kind === 'name' && this.following.text === '=') {
      this.take();
      this.take();
    }
    const table = this.sum();
    if (this.token.text === ';' && this.following.kind === 'end') return table;
    if (this.token.kind === 'end') return table;
    throw this.unexpected(this.sees(',', ';') ? 'the end (a matrix needs [ and ])' : 'an operator or the end');
  }

  private take(): Token {
    const { token } = this;
    [this.token, this.following] = [this.following, this.read()];
    return token;
  }

  private unexpected(expected: string): DescriptorError {
    const found = this.token.kind === 'end' ? 'the end of the text' : describeValue(this.token.text);
    return errorAt(this.source, this.token.at, `expected ${expected} but found ${found}`);
  }

  /** Gives an error of `action` the place of `token`. */
  private located<T>(token: Token, action: () => T): T {
    try {
      return action();
    } catch (error) {
      throw error instanceof DescriptorError ? errorAt(this.source, token.at, error.message, error.code) : error;
    }
  }

  private apply(token: Token, operator: string, X: Table, Y: Table): Table {
    return this.located(token, () => this.calculator.apply(operator, X, Y));
  }

  private get inBrackets(): boolean {
    return this.open.at(-1) === '[';
  }

  private sees(...symbols: string[]): boolean {
    return this.token.kind === 'symbol' && symbols.includes(this.token.text);
  }

  /** Whether one of these operators continues the expression. In brackets, a new line ends it. */
  private continuesWith(...operators: string[]): boolean {
    return this.sees(...operators) && !(this.inBrackets && this.token.afterNewline);
  }

  private sum(): Table {
    let table = this.product();
    while (this.continuesWith('+', '-')) {
      // As in MATLAB, [1 -s] has two entries, and [1 - s] and [1-s] have one.
      if (this.inBrackets && this.token.afterSpace && !this.following.afterSpace) break;
      const operator = this.take();
      table = this.apply(operator, operator.text, table, this.product());
    }
    return table;
  }

  private product(): Table {
    let table = this.signed(() => this.adjacent(false));
    while (this.continuesWith('*', '/', '.*', './')) {
      const operator = this.take();
      const operand = this.signed(() => this.adjacent(operator.text.endsWith('/')));
      table = this.apply(operator, operator.text, table, operand);
    }
    return table;
  }

  private signed(operand: () => Table): Table {
    const first = this.token;
    let negative = false;
    while (this.sees('+', '-')) if (this.take().text === '-') negative = !negative;
    return negative ? this.apply(first, '*', scalar(-1), operand()) : operand();
  }

  /** A product without operators, such as 2s(s − 1). It binds tighter than /, so 1/s(s + 1) has two poles. */
  private adjacent(isDivisor: boolean): Table {
    let table = this.power();
    while (this.sees('(', '[') || this.token.kind === 'name' || this.token.kind === 'value') {
      const { token } = this;
      if (token.afterSpace && this.inBrackets) break;
      if (token.afterNewline && this.open.length === 0) throw this.unexpected('an operator (a matrix needs [ and ])');
      if (isDivisor && (token.afterSpace || token.text === '[')) {
        throw errorAt(this.source, token.at, 'it is unclear whether this factor divides or multiplies; add * or ( )');
      }
      table = this.apply(token, '*', table, this.power());
    }
    return table;
  }

  private power(): Table {
    let table = this.primary();
    while (this.continuesWith('^', '.^', ".'", "'") || this.token.kind === 'superscript') {
      const token = this.take();
      const operand = table;
      if (token.kind === 'superscript') table = this.apply(token, '^', operand, this.number(token));
      else if (token.text.endsWith('^'))
        table = this.apply(
          token,
          token.text,
          operand,
          this.signed(() => this.primary()),
        );
      else if (token.text === ".'" || operand.every((row) => row.every(isConstant))) {
        table = this.located(token, () => this.calculator.transpose(operand));
      } else throw errorAt(this.source, token.at, "write .' for the transpose, or use dss(…).conjugate()");
    }
    return table;
  }

  private primary(): Table {
    if (this.sees('(')) return this.enclosed(')', () => this.sum());
    if (this.sees('[')) return this.enclosed(']', () => this.rows());
    if (this.token.kind === 'number') return this.number(this.take());
    if (this.token.kind === 'name') return this.named(this.take());
    if (this.token.kind === 'value' && this.values.length > 0) return this.located(this.take(), () => this.value());
    throw this.unexpected('a number, s, z, ( or [');
  }

  private enclosed(closing: string, content: () => Table): Table {
    const opening = this.take();
    if (this.open.push(opening.text) > MAX_NESTING) {
      throw errorAt(this.source, opening.at, `the nesting is past the limit of ${MAX_NESTING} levels`, 'limit');
    }
    const table = content();
    if (this.token.kind === 'end') throw errorAt(this.source, opening.at, `this ${opening.text} is never closed`);
    if (!this.sees(closing)) throw this.unexpected(`an operator or ${closing}`);
    this.open.pop();
    this.take();
    return table;
  }

  private rows(): Table {
    const table: Table = [];
    const isRowEnd = (): boolean => this.sees(';', ']') || this.token.kind === 'end';
    while (!this.sees(']') && this.token.kind !== 'end') {
      const [row, start]: [Table, Token] = [[], this.token];
      while (!isRowEnd() && (this.token === start || !this.token.afterNewline)) {
        const [first, block] = [this.token, this.sum()];
        this.located(first, () => appendBlock(row, block));
        if (this.sees(',')) this.take();
        else if (!isRowEnd() && !this.token.afterSpace) throw this.unexpected('an operator, a comma or ]');
      }
      this.located(start, () => appendRows(table, row));
      if (this.sees(';')) this.take();
    }
    return table;
  }

  private number(token: Token, value = Number(token.text)): Table {
    if (Number.isFinite(value)) return scalar(value);
    throw errorAt(this.source, token.at, 'this is not a finite real number', 'not-finite');
  }

  private named(token: Token): Table {
    const { text: name, at } = token;
    if (name === 'pi' || name === 'π') return scalar(Math.PI);
    if (name === 's' || name === 'z') {
      this.ts ??= name === 's' ? 0 : -1;
      if ((name === 's') === (this.ts === 0)) return [[VARIABLE]];
      const cause = `${name} stands for ${name === 's' ? 'continuous' : 'discrete'} time, but the model is in`;
      throw errorAt(this.source, at, `${cause} ${describeTime(this.ts)}`, 'sampling-time');
    }
    const evaluate = FUNCTIONS.get(name);
    if (evaluate === undefined) {
      const advice = 'the variable is s or z, and a value goes into a template as ${value}';
      throw errorAt(this.source, at, `unknown name ${describeValue(name)}; ${advice}`);
    }
    if (!this.sees('(')) throw this.unexpected(`( after ${name}`);
    const argument = this.primary();
    if (isScalar(argument) && isConstant(argument[0][0])) return this.number(token, evaluate(argument[0][0].gain));
    throw errorAt(this.source, at, `${name} takes only a constant, as the result must be rational`);
  }

  private value(): Table {
    const value = this.values.pop();
    if (!isRationalData(value)) {
      return Matrix.from(value as MatrixLike, 'this value')
        .toArray()
        .map((row) => row.map(constant));
    }
    const { factors, ts } = toRational(value);
    const table = factors.map((row) => row.map(fromFactored));
    if (table.every((row) => row.every(isConstant))) return table;
    const operands = [this.ts ?? ts, ts].map((time) => ({ ts: time, order: 1 }));
    this.ts = commonSamplingTime(operands, ['the text', 'this value']);
    return table;
  }
}

/** The rational matrix that the pieces of text spell, with one of `values` between each two. */
export function parseRational(pieces: readonly string[], values: readonly unknown[], ts?: number): RationalMatrix {
  const parser = new Parser(pieces.join(PLACEHOLDER), values, ts);
  const factors = parser.statement().map((row) => row.map(toFactored));
  return rationalOf(factors, parser.ts ?? 0);
}
