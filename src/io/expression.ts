/** The value of a typed expression: numbers, earlier variables, brackets and arithmetic, by MATLAB's rules. */
import { checkMatrixSize, Matrix } from '../matrix/index.js';
import { type Budget, checkNesting, OBJECT_BYTES } from './limits.js';
import { DECIMAL_COMMA, parseNumber } from './text.js';
import type { Token, Tokens } from './tokens.js';
import { within } from './variables.js';

/** A 1×1 matrix is always a number. */
export type Value = number | Matrix;

export const toMatrix = (value: Value): Matrix => (typeof value === 'number' ? new Matrix(1, 1, [value]) : value);
const toValue = (matrix: Matrix): Value => (matrix.rows === 1 && matrix.cols === 1 ? matrix.data[0] : matrix);
const sizeOf = (value: Value): number[] => (typeof value === 'number' ? [1, 1] : [value.rows, value.cols]);

const CONSTANTS = new Map(Object.entries({ pi: Math.PI, Inf: Infinity, inf: Infinity, NaN: NaN, nan: NaN }));
export const COMPUTED = 'what the text computes';

const MAX_ARGUMENTS = 16;
const FUNCTIONS = ['zeros', 'ones', 'eye', 'diag', 'sqrt'];

export class Expressions {
  readonly values = new Map<string, Value>();
  /** The variables that other expressions refer to. */
  readonly used = new Set<string>();
  /** Another reading of the text, which is worth telling if the sizes of the matrices do not fit. */
  doubt?: string;
  private depth = 0;

  constructor(
    private readonly tokens: Tokens,
    private readonly budget: Budget,
  ) {}

  /** In a `row` of brackets, `1 -2` is two entries, and `1 - 2` is one. */
  sum(row = false): Value {
    const { tokens } = this;
    checkNesting(++this.depth, 'the brackets');
    let value = this.product(row);
    while (tokens.is('+', '-') && !(row && tokens.current.isSpaced && !tokens.peek().isSpaced)) {
      const operator = tokens.take();
      const sign = operator.text === '-' ? -1 : 1;
      value = this.entrywise(operator, value, this.product(row), (x, y) => x + sign * y);
    }
    this.depth--;
    return value;
  }

  /** A list in parentheses. */
  arguments(): Value[] {
    this.tokens.expect('(');
    const values = [this.sum()];
    while (values.length < MAX_ARGUMENTS && this.tokens.accept(',')) values.push(this.sum());
    this.tokens.expect(')');
    return values;
  }

  private product(row: boolean): Value {
    let value = this.signed(() => this.power(row));
    while (this.tokens.is('*', '/')) {
      const operator = this.tokens.take();
      const other = this.signed(() => this.power(row));
      if (typeof other !== 'number' && (operator.text === '/' || typeof value !== 'number')) {
        throw this.tokens.error('products and quotients of two matrices are not computed; write out the result');
      }
      value = this.entrywise(operator, value, other, operator.text === '*' ? (x, y) => x * y : (x, y) => x / y);
    }
    return value;
  }

  private signed(operand: () => Value): Value {
    let sign = 1;
    while (this.tokens.is('+', '-')) if (this.tokens.take().text === '-') sign = -sign;
    const value = operand();
    return sign > 0 ? value : this.entrywise(this.tokens.current, -1, value, (x, y) => x * y);
  }

  private power(row: boolean): Value {
    const { tokens } = this;
    let value = this.operand(row);
    while (tokens.is('^') || (tokens.is("'") && !tokens.current.isSpaced)) {
      if (tokens.take().text === "'") {
        const matrix = toMatrix(value);
        value = this.build(matrix.cols, matrix.rows, (i, j) => matrix.get(j, i));
        continue;
      }
      const exponent = this.signed(() => this.operand(row));
      if (typeof value !== 'number' || typeof exponent !== 'number') throw tokens.error('only a number has a power');
      value =
        value === 10 && Math.abs(exponent) < 400 && exponent % 1 === 0 ? Number(`1e${exponent}`) : value ** exponent;
    }
    return value;
  }

  private operand(row: boolean): Value {
    const { tokens } = this;
    if (tokens.is('[')) return this.brackets();
    if (tokens.accept('(')) {
      const value = this.sum();
      if (tokens.is(',')) throw tokens.error(`a comma stands inside parentheses; ${DECIMAL_COMMA}`);
      tokens.expect(')');
      return value;
    }
    const { kind, text } = tokens.current;
    if (kind !== 'number' && kind !== 'name') throw tokens.unexpected(row ? 'a number or "]"' : 'a number or a matrix');
    tokens.take();
    if (kind === 'number') {
      if (tokens.is('i', 'j') && !tokens.current.isSpaced) throw this.complex();
      return parseNumber(text, 0);
    }
    const value = this.values.get(text) ?? CONSTANTS.get(text);
    this.used.add(text);
    if (value !== undefined) return value;
    if (FUNCTIONS.includes(text)) return this.call(text, this.arguments());
    if (text === 'i' || text === 'j') throw this.complex();
    throw tokens.error(`${text.slice(0, 40)} is neither an earlier variable nor one of ${FUNCTIONS.join(', ')}`);
  }

  private complex(): Error {
    return this.tokens.error('a number is complex, and only real models are supported; give a real realization');
  }

  private call(name: string, args: Value[]): Value {
    const [first, second = first] = args;
    if (name === 'diag' && args.length === 1 && Math.min(...sizeOf(first)) === 1) {
      const { data } = toMatrix(first);
      return this.build(data.length, data.length, (i, j) => (i === j ? data[i] : 0));
    }
    if (name === 'sqrt' && args.length === 1 && typeof first === 'number') return Math.sqrt(first);
    if (name === 'diag') throw this.tokens.error('diag takes one vector');
    if (name === 'sqrt') throw this.tokens.error('sqrt takes one number');
    if (args.length > 2 || typeof first !== 'number' || typeof second !== 'number') {
      throw this.tokens.error(`${name} takes one or two sizes`);
    }
    return this.build(first, second, (i, j) => Number(name === 'ones' || (name === 'eye' && i === j)));
  }

  private allocate(rows: number, cols: number): Matrix {
    this.budget.spend(OBJECT_BYTES, COMPUTED);
    const place = (): string => `line ${this.tokens.lineOf(this.tokens.current)}`;
    within(place, () => {
      checkMatrixSize(rows, cols);
      this.budget.spend(8 * Math.max(rows * cols, rows, cols), COMPUTED);
    });
    return new Matrix(rows, cols);
  }

  private build(rows: number, cols: number, entry: (i: number, j: number) => number): Value {
    const matrix = this.allocate(rows, cols);
    for (let j = 0; j < cols; j++) for (let i = 0; i < rows; i++) matrix.data[j * rows + i] = entry(i, j);
    return toValue(matrix);
  }

  private entrywise(operator: Token, x: Value, y: Value, combine: (x: number, y: number) => number): Value {
    if (typeof x === 'number' && typeof y === 'number') return combine(x, y);
    const [rows, cols] = sizeOf(typeof x === 'number' ? y : x);
    if (typeof y !== 'number' && (y.rows !== rows || y.cols !== cols)) {
      throw this.tokens.error(`cannot add a ${rows}×${cols} and a ${y.rows}×${y.cols} matrix`, operator);
    }
    const at = (value: Value, k: number): number => (typeof value === 'number' ? value : value.data[k]);
    return this.build(rows, cols, (i, j) => combine(at(x, j * rows + i), at(y, j * rows + i)));
  }

  private brackets(): Value {
    const { tokens } = this;
    tokens.expect('[');
    if (tokens.is('[')) this.doubt ??= 'if [[1, 2], [3, 4]] is meant as in Python, write it as [1, 2; 3, 4]';
    const rows: { entries: Value[]; first: Token }[] = [];
    while (!tokens.accept(']')) {
      if (tokens.accept(';') || tokens.accept('\n')) continue;
      this.budget.spend(OBJECT_BYTES, COMPUTED);
      const first = tokens.current;
      const entries = this.row().filter((entry) => typeof entry === 'number' || entry.data.length > 0);
      if (entries.length > 0) rows.push({ entries, first });
    }
    const widthOf = (entries: Value[]): number => entries.reduce<number>((sum, entry) => sum + sizeOf(entry)[1], 0);
    const cols = widthOf(rows[0]?.entries ?? []);
    let height = 0;
    for (const { entries, first } of rows) {
      const [own] = sizeOf(entries[0]);
      if (entries.some((entry) => sizeOf(entry)[0] !== own)) throw tokens.error('the blocks differ in height', first);
      if (widthOf(entries) !== cols) {
        const doubt = this.doubt ? `; ${this.doubt}` : '';
        throw tokens.error(`this row has ${widthOf(entries)} entries, but the first has ${cols}${doubt}`, first);
      }
      height += own;
    }
    const matrix = this.allocate(height, cols);
    let top = 0;
    for (const { entries } of rows) {
      let left = 0;
      for (const entry of entries) {
        if (typeof entry === 'number') matrix.set(top, left, entry);
        else matrix.setBlock(top, left, entry);
        left += sizeOf(entry)[1];
      }
      top += sizeOf(entries[0])[0];
    }
    return toValue(matrix);
  }

  /** MATLAB would read `1,5 2,5` as four entries and `0,05` as two, but nobody types them so. */
  private row(): Value[] {
    const { tokens } = this;
    const entries = [this.sum(true)];
    let suspect: { text: string; token: Token } | undefined;
    let [hasSpace, isList, wasSuspect] = [false, false, false];
    while (!tokens.is(']', ';', '\n')) {
      const [before, separator] = [tokens.previous?.text ?? '', tokens.current];
      if (!tokens.accept(',') && !separator.isSpaced) throw tokens.unexpected('a separator or "]"');
      if (tokens.is(']', ';', '\n')) break;
      const { text, isSpaced } = tokens.current;
      const isTight = !separator.isSpaced && !isSpaced;
      const isSuspect = isTight && /^\d+$/.test(before) && /^\d[^.]*$/.test(text);
      if (isSuspect && (!suspect || /^0\d/.test(text))) suspect = { text: `${before},${text}`, token: separator };
      hasSpace ||= !isTight;
      isList ||= isTight && (wasSuspect || !isSuspect);
      wasSuspect = isSuspect;
      entries.push(this.sum(true));
    }
    if (suspect && ((hasSpace && !isList) || /,0\d/.test(suspect.text))) {
      const advice = `${DECIMAL_COMMA}, or put a space after a comma that separates entries`;
      throw tokens.error(`"${suspect.text}" looks like a decimal comma; ${advice}`, suspect.token);
    }
    if (suspect && !isList) this.doubt = `if "${suspect.text}" has a decimal comma, ${DECIMAL_COMMA}`;
    return entries;
  }
}
