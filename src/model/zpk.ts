import { DescriptorError, describeValue } from '../errors.js';
import {
  type Complex,
  type ComplexLike,
  formatComplex,
  Matrix,
  type MatrixLike,
  modulus,
  toComplex,
} from '../matrix/index.js';
import { EPS, listOf, readOptions } from '../options/index.js';
import { checkDegree, type Polynomial } from './polynomial.js';
import { type RationalMatrix, rationalOf } from './rational.js';
import { type RationalOptions, rationalSchema } from './tf.js';

/** A list of roots for each entry of a matrix, by rows. */
export type RootLists = readonly (readonly (readonly ComplexLike[])[])[];

/** How far, relative to its modulus, a root may lie from the conjugate of its partner. */
const PAIRING = 1e4 * EPS;

/** A factor of degree 1 for each real root, and one of degree 2 for each conjugate pair. */
function factorsOf(value: unknown, name: string): Polynomial[] {
  if (Array.isArray(value)) checkDegree(value.length, name);
  const roots = listOf((root, label) => toComplex(root as ComplexLike, label))(
    typeof value === 'number' ? [value] : value,
    name,
  );
  const factors: Polynomial[] = [];
  for (let root = roots.shift(); root !== undefined; root = roots.shift()) {
    const { re, im } = root;
    const slack = PAIRING * modulus(root);
    const partner = roots.findIndex((other: Complex) => Math.hypot(other.re - re, other.im + im) <= slack);
    if (Math.abs(im) <= slack) factors.push([1, -re]);
    else if (partner >= 0) {
      roots.splice(partner, 1);
      factors.push([1, -2 * re, re * re + im * im]);
    } else {
      const cause = `${name} has ${formatComplex(root)} without its conjugate`;
      throw new DescriptorError('option', `${cause}; a real system needs both`);
    }
  }
  return factors;
}

function entryOf(lists: unknown, name: string, { rows, cols }: Matrix, i: number, j: number): Polynomial[] {
  const row: unknown = Array.isArray(lists) && lists.length === rows ? lists[i] : undefined;
  if (Array.isArray(row) && row.length === cols) return factorsOf(row[j], `${name}[${i}][${j}]`);
  const expected = `${rows}×${cols} lists of roots, one for each gain`;
  throw new DescriptorError('dimension', `${name} must hold ${expected}, but is ${describeValue(lists)}`);
}

/**
 * The rational function gain·Π(λ − zero)/Π(λ − pole), or with a matrix of gains, a matrix of such functions. Complex
 * roots come in conjugate pairs. The factors are kept, so the realization has the given poles however many there are.
 *
 * @example
 * ```ts
 * String(zpk([-1], [0, [-1, 2], [-1, -2]], 5)); // '5(s + 1)/(s(s^2 + 2s + 5))'
 * zpk([[[], [0]]], [[[0.5], [0.2]]], [[1, 3]], { ts: 0.1 }); // [1/(z - 0.5), 3z/(z - 0.2)]
 * ```
 */
export function zpk(
  zeros: readonly ComplexLike[] | number,
  poles: readonly ComplexLike[] | number,
  gain: number,
  options?: RationalOptions,
): RationalMatrix;
export function zpk(zeros: RootLists, poles: RootLists, gain: MatrixLike, options?: RationalOptions): RationalMatrix;
export function zpk(zeros: unknown, poles: unknown, gain: MatrixLike, options?: RationalOptions): RationalMatrix {
  const { ts = 0 } = readOptions('zpk', options, rationalSchema);
  const K = Matrix.from(gain, 'zpk: gain');
  const entries = K.toArray().map((row, i) =>
    row.map((k, j) => {
      const read = (roots: unknown, name: string): Polynomial[] =>
        typeof gain === 'number' ? factorsOf(roots, name) : entryOf(roots, name, K, i, j);
      return { num: [[k], ...read(zeros, 'zpk: zeros')], den: read(poles, 'zpk: poles') };
    }),
  );
  return rationalOf(entries, ts, K.cols);
}
