import { DescriptorError, describeValue } from '../errors.js';
import { checkOrder, isList } from '../matrix/index.js';
import { count } from '../options/index.js';
import { checkFields, FORMAT_VERSION } from './json.js';
import { areEqual, checkDegree, degreeOf, expand, type Factored, type Polynomial, trimmed } from './polynomial.js';
import { printRational } from './print.js';
import { describeTime, samplingTime } from './sampling-time.js';

type Grid<T> = readonly (readonly T[])[];

/** The coefficients of one polynomial, highest power first, or a matrix of such, by rows. A number is a constant. */
export type Coefficients = number | ArrayLike<number> | readonly (readonly (number | ArrayLike<number>)[])[];

/** A rational matrix as plain data. One polynomial as `den` is the denominator of every entry. */
export interface RationalData {
  num: Coefficients;
  den: Coefficients;
  /** `0` for continuous time (the default), the sampling time, or `-1` to leave it open. */
  ts?: number;
  /** The number of columns, for a matrix with no rows. */
  inputs?: number;
  /** Each entry as products of polynomials. Used where they multiply out to `num` and `den`. */
  factors?: readonly (readonly Factored[])[];
}

function readPolynomial(value: unknown, name: string): Polynomial {
  const given = typeof value === 'number' ? [value] : value;
  if (!isList(given) || given.length === 0) {
    const expected = 'an array of coefficients, highest power first';
    throw new DescriptorError('dimension', `${name} must be ${expected}, not ${describeValue(value)}`);
  }
  checkDegree(given.length - 1, name);
  const coefficients = Array.from(given, (coefficient, k) => {
    if (typeof coefficient === 'number' && Number.isFinite(coefficient)) return coefficient;
    const found = describeValue(coefficient);
    throw new DescriptorError('not-finite', `${name}[${k}] is ${found}; every coefficient must be a finite number`);
  });
  return Object.freeze(trimmed(coefficients));
}

const isGrid = (value: unknown): value is unknown[] => Array.isArray(value) && (value.length === 0 || isList(value[0]));

function readGrid(value: unknown, name: string): Grid<Polynomial> {
  if (!isGrid(value)) return [[readPolynomial(value, name)]];
  const width = isList(value[0]) ? value[0].length : 0;
  checkOrder(value.length, 'outputs');
  checkOrder(width, 'inputs');
  return Array.from(value, (row, i) => {
    if (isList(row) && row.length === width) return Array.from(row, (f, j) => readPolynomial(f, `${name}[${i}][${j}]`));
    const found = `${name}[${i}] is ${describeValue(row)}, but ${name}[0] has ${width} entries`;
    throw new DescriptorError('dimension', `${name} is ragged: ${found}`);
  });
}

/** The factors, unless they are missing or no longer those of the polynomial. */
function readFactors(value: unknown, product: Polynomial, name: string): readonly Polynomial[] {
  if (!Array.isArray(value)) return Object.freeze([product]);
  const factors = Array.from(value, (factor, k) => readPolynomial(factor, `${name}[${k}]`));
  checkDegree(degreeOf(factors), name);
  return Object.freeze(areEqual(expand(factors), product) ? factors : [product]);
}

const mapGrid = <T, U>(grid: Grid<T>, map: (entry: T, i: number, j: number) => U): Grid<U> =>
  Object.freeze(grid.map((row, i) => Object.freeze(row.map((entry, j) => map(entry, i, j)))));

/**
 * A matrix of rational functions of s or z. It is immutable, prints as people write it, and is realized minimally
 * wherever a system is taken. Make one with {@link tf} or {@link zpk}.
 *
 * @example
 * ```ts
 * const g = tf([1, 2], [1, 3, 0]);
 * String(g); // '(s + 2)/(s^2 + 3s)'
 * g.den[0][0]; // [1, 3, 0]
 * ```
 */
export class RationalMatrix {
  /** The numerators, by rows, each with its highest power first. */
  readonly num: readonly (readonly Polynomial[])[];
  /** The denominators, in the same form. */
  readonly den: readonly (readonly Polynomial[])[];
  /** Each entry as the products of polynomials that it was given as. The realization is built from these. */
  readonly factors: readonly (readonly Factored[])[];
  /** `0` for continuous time, the sampling time, or `-1` where that is left open. */
  readonly ts: number;
  readonly outputs: number;
  readonly inputs: number;

  constructor(data: RationalData) {
    if (typeof data !== 'object' || data === null) {
      throw new DescriptorError('dimension', `a rational matrix needs { num, den }, not ${describeValue(data)}`);
    }
    checkFields(data, ['num', 'den', 'ts'], 'the rational matrix');
    const [num, den] = [readGrid(data.num, 'num'), readGrid(data.den, 'den')];
    this.outputs = num.length;
    this.inputs = num[0]?.length ?? count(data.inputs ?? 0, 'inputs');
    checkOrder(this.inputs, 'inputs');
    const [isCommon, numSize, denSize] = [
      !isGrid(data.den),
      ...[num, den].map((M) => `${M.length}×${M[0]?.length ?? 0}`),
    ];
    if (!isCommon && numSize !== denSize) {
      throw new DescriptorError('dimension', `num is ${numSize} and den is ${denSize}; they must have the same size`);
    }
    this.num = mapGrid(num, (f) => f);
    this.den = mapGrid(num, (_, i, j) => {
      const [f, name] = isCommon ? [den[0][0], 'den'] : [den[i][j], `den[${i}][${j}]`];
      if (f[0] !== 0) return f;
      throw new DescriptorError('not-finite', `${name} is zero; a denominator needs a nonzero coefficient`);
    });
    this.factors = mapGrid(num, (f, i, j) => {
      const [given, name] = [data.factors?.[i]?.[j], `factors[${i}][${j}]`];
      return Object.freeze({
        num: readFactors(given?.num, f, `${name}.num`),
        den: readFactors(given?.den, this.den[i][j], `${name}.den`),
      });
    });
    this.ts = samplingTime(data.ts ?? 0, 'ts');
    Object.freeze(this);
  }

  /** Plain data that {@link tf} and {@link dss} read back bit for bit. */
  toJSON(): RationalData & { format: 'rational-matrix'; version: number } {
    const { ts, num, den, factors, outputs, inputs } = this;
    const isFactored = factors.some((row) => row.some((entry) => entry.num.length !== 1 || entry.den.length !== 1));
    const extras = { ...(outputs === 0 ? { inputs } : {}), ...(isFactored ? { factors } : {}) };
    return { format: 'rational-matrix', version: FORMAT_VERSION, ts, num, den, ...extras };
  }

  toString(): string {
    return printRational(this.factors, this.inputs, this.ts);
  }

  /** @internal */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return `RationalMatrix ${this.outputs}×${this.inputs}; ${describeTime(this.ts)}\n${this.toString()}`;
  }
}

/** The rational matrix with these entries, each of which keeps its factors. */
export function rationalOf(factors: Grid<Factored>, ts: number, inputs?: number): RationalMatrix {
  const multipliedOut = (part: keyof Factored): Grid<Polynomial> =>
    mapGrid(factors, (entry, i, j) => {
      const name = `the ${part === 'num' ? 'numerator' : 'denominator'} of entry [${i}][${j}]`;
      checkDegree(degreeOf(entry[part]), name);
      const product = expand(entry[part]);
      const hasUnderflow = product.length <= degreeOf(entry[part]) && entry[part].every((f) => f[0] !== 0);
      if (product.every(Number.isFinite) && !hasUnderflow) return product;
      const advice = 'choose another unit of time, or keep the model in state-space form';
      throw new DescriptorError('not-finite', `the coefficients of ${name} are out of the range of numbers; ${advice}`);
    });
  return new RationalMatrix({ num: multipliedOut('num'), den: multipliedOut('den'), factors, ts, inputs });
}

/** Told by its fields, so that the rational matrices of a worker or of another copy of the library are taken too. */
export function isRationalData(value: unknown): value is RationalData {
  return typeof value === 'object' && value !== null && ('num' in value || 'den' in value);
}

export function toRational(data: RationalData): RationalMatrix {
  return data instanceof RationalMatrix ? data : new RationalMatrix(data);
}
