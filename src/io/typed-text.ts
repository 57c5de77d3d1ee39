/** Text as MATLAB users type it: `A = [1 2; 3 4];`, `G = [1/(s+1), 2]`, or `sys = ss(A, B, C, D)`. */
import type { Matrix } from '../matrix/index.js';
import { type Factored, type Polynomial, type RationalMatrix, samplingTime, tf } from '../model/index.js';
import { assemble, type Assembly } from './assemble.js';
import { COMPUTED, Expressions, toMatrix, type Value } from './expression.js';
import { type Budget, OBJECT_BYTES } from './limits.js';
import { DECIMAL_COMMA, exactNumber, exactRows } from './text.js';
import { type Token, Tokens } from './tokens.js';
import { type Contents, numeric, parseError, Variables, within } from './variables.js';

/** Commands that open many scripts, and have no bearing on a model. */
const IGNORED = ['clear', 'clearvars', 'clc', 'close', 'format', 'pkg'];

/** The fields that the arguments of a constructor give. */
const CONSTRUCTORS = new Map([
  ['ss', ['A', 'B', 'C', 'D', 'Ts']],
  ['dss', ['A', 'B', 'C', 'D', 'E', 'Ts']],
]);

const endsStatement = ({ kind, text }: Token): boolean => kind === 'end' || [';', ',', '\n'].includes(text);

/** Moves to the end of the statement, and yields its tokens. */
function* restOfStatement(tokens: Tokens): Generator<Token> {
  for (let depth = 0; tokens.current.kind !== 'end' && (depth > 0 || !endsStatement(tokens.current));) {
    depth += Number(tokens.is('[', '(')) - Number(tokens.is(']', ')'));
    yield tokens.take();
  }
}

class Script {
  private readonly tokens: Tokens;
  private readonly expressions: Expressions;
  private readonly variables = new Variables();
  private readonly models: NonNullable<Contents['models']> = new Map();
  /** The sampling time in `z = tf('z', 0.1)`. */
  private tsOfZ?: Value;

  constructor(
    text: string,
    private readonly assembly: Assembly,
  ) {
    this.tokens = new Tokens(text);
    this.expressions = new Expressions(this.tokens, assembly.budget);
  }

  read(): Contents {
    const { tokens, variables, models } = this;
    while (tokens.current.kind !== 'end') {
      if (endsStatement(tokens.current)) {
        tokens.take();
        continue;
      }
      this.assembly.budget.spend(OBJECT_BYTES, COMPUTED);
      this.statement();
      if (tokens.is(',') && tokens.peek().kind === 'number') {
        throw tokens.error(`"${tokens.previous?.text},${tokens.peek().text}" has a decimal comma; ${DECIMAL_COMMA}`);
      }
      if (!endsStatement(tokens.current)) throw tokens.unexpected('";" or the end of the line');
    }
    const { values, used, doubt } = this.expressions;
    for (const [name, value] of values) {
      // In `d = 0.3; A = [0 1; -1 -d]`, d is a parameter of A, and not the model's D.
      const isParameter = /^[a-e]$/.test(name) && typeof value === 'number' && used.has(name) && values.has('A');
      if (!isParameter) variables.set(name, numeric(toMatrix(value)));
    }
    return { variables, models, doubt };
  }

  private statement(): void {
    const { tokens, expressions } = this;
    const first = tokens.current;
    const isAssignment = first.kind === 'name' && tokens.peek().text === '=';
    if (!isAssignment && IGNORED.includes(first.text)) {
      while (!endsStatement(tokens.current)) tokens.take();
      return;
    }
    const name = isAssignment ? tokens.take().text : 'ans';
    if (isAssignment) tokens.take();
    // MATLAB and Octave print the value below `A =`.
    while (isAssignment && tokens.accept('\n'));
    const fields = CONSTRUCTORS.get(tokens.current.text);
    if (fields) this.stateSpace(name, fields);
    else if (tokens.accept('tf')) this.coefficients(name);
    else if (this.hasVariable() || (!isAssignment && tokens.is('['))) this.transferMatrix(name, isAssignment);
    else if (isAssignment) expressions.values.set(name, expressions.sum());
    else throw tokens.unexpected('a statement such as A = [1 2; 3 4], or a transfer matrix such as [1/(s+1), 2]');
  }

  /** Whether the rest of the statement names s or z, which make it a transfer matrix. */
  private hasVariable(): boolean {
    for (const { text } of restOfStatement(new Tokens(this.tokens.text, this.tokens.current.start))) {
      if ((text === 's' || text === 'z') && !this.expressions.values.has(text)) return true;
    }
    return false;
  }

  private stateSpace(name: string, fields: string[]): void {
    const call = this.tokens.take();
    const args = this.expressions.arguments();
    if (args.length > fields.length || args.length < fields.length - 1) {
      throw this.tokens.error(`${call.text} takes ${fields.slice(0, -1).join(', ')}, and then Ts or nothing`, call);
    }
    const variables = new Variables(args.map((value, k) => [fields[k], numeric(toMatrix(value))]));
    this.models.set(name, () => assemble({ variables, doubt: this.expressions.doubt }, '', this.assembly));
  }

  /** `tf(num, den)`, `tf('s')` or `tf('z')`, each with or without a sampling time. */
  private coefficients(name: string): void {
    const { tokens, expressions } = this;
    if (/^['"][sz]/.test(tokens.peek().text)) {
      tokens.expect('(');
      tokens.take();
      if (tokens.accept(',')) this.tsOfZ = expressions.sum();
      tokens.expect(')');
      return;
    }
    const [num, den, ts = this.assembly.ts, ...more] = expressions.arguments();
    const isRow = (value?: Value): boolean => value !== undefined && toMatrix(value).rows === 1;
    if (!isRow(num) || !isRow(den) || more.length > 0) {
      throw tokens.error('tf takes two rows of coefficients, and then Ts or nothing');
    }
    this.models.set(name, () => tf(toMatrix(num).data, toMatrix(den).data, { ts: samplingTime(ts ?? 0, 'Ts') }));
  }

  /** Hands the statement to `tf`, without its comments and with the values of earlier variables. */
  private transferMatrix(name: string, isAssignment: boolean): void {
    const { tokens, expressions } = this;
    const first = tokens.current;
    const open: string[] = [];
    let source = '';
    for (const token of restOfStatement(tokens)) {
      this.assembly.budget.spend(OBJECT_BYTES, COMPUTED);
      const { kind, text, isSpaced } = token;
      if (text === '(' || text === '[') open.push(text);
      if (text === ')' || text === ']') open.pop();
      if (text === ',' && open.at(-1) === '(')
        throw tokens.error(`a comma is inside parentheses; ${DECIMAL_COMMA}`, token);
      const value = kind === 'name' ? expressions.values.get(text) : undefined;
      const word = typeof value === 'number' ? `(${value})` : kind === 'number' ? text.replace(/d/i, 'e') : text;
      source += isSpaced ? ` ${word}` : word;
    }
    if (!isAssignment && this.models.has(name)) {
      throw tokens.error('a second transfer matrix without a name; put the rows of one matrix in brackets', first);
    }
    this.models.set(name, () => {
      const [, stated] = [...expressions.values].find(([variable]) => variable.toLowerCase() === 'ts') ?? [];
      const ts = this.tsOfZ ?? stated ?? this.assembly.ts;
      const options = ts === undefined ? {} : { ts: samplingTime(ts, 'Ts') };
      return within(`the transfer matrix that starts in line ${tokens.lineOf(first)}`, () => tf(source, options));
    });
  }
}

export const readTypedText = (text: string, assembly: Assembly): Contents => new Script(text, assembly).read();

/** One typed value, such as `[1 2; 3 4]`. */
export function readTypedMatrix(text: string, budget: Budget): Matrix {
  const tokens = new Tokens(text.trim());
  const value = new Expressions(tokens, budget).sum();
  if (tokens.current.kind !== 'end') throw tokens.unexpected('the end of the matrix');
  return toMatrix(value);
}

export function writeTypedText(matrices: [string, Matrix][]): string {
  const valueOf = (matrix: Matrix): string => {
    if (matrix.data.length === 0) return `zeros(${matrix.rows}, ${matrix.cols})`;
    return matrix.data.length === 1 ? exactNumber(matrix.data[0]) : `[\n  ${exactRows(matrix).join('\n  ')}\n]`;
  };
  return matrices.map(([name, matrix]) => `${name} = ${valueOf(matrix)};\n`).join('');
}

/** The factors of each entry with all their digits, as a script for MATLAB's or Octave's control package. */
export function writeTransferText({ factors, ts, outputs, inputs }: RationalMatrix): string {
  if (outputs * inputs === 0)
    throw parseError(`a ${outputs}×${inputs} transfer matrix has no text; use another format`);
  const variable = ts === 0 ? 's' : 'z';
  const term = (coefficient: number, power: number): string =>
    power === 0 ? String(coefficient) : `${coefficient}*${variable}${power === 1 ? '' : `^${power}`}`;
  const polynomial = (f: Polynomial): string => {
    const terms = f.flatMap((coefficient, k) => (coefficient === 0 ? [] : [term(coefficient, f.length - 1 - k)]));
    return `(${terms.join(' + ').replaceAll('+ -', '- ') || '0'})`;
  };
  const product = (parts: readonly Polynomial[]): string => parts.map(polynomial).join('*') || '1';
  const entry = ({ num, den }: Factored): string => `${product(num)}/(${product(den)})`;
  const rows = factors.map((row) => `  ${row.map(entry).join(', ')}\n`).join('');
  return `${variable} = tf('${variable}'${ts === 0 ? '' : `, ${ts}`});\nG = [\n${rows}];\n`;
}
