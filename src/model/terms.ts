/** A rational matrix as a sum of terms, each of which is the part of one column that has one denominator. */
import { Matrix } from '../matrix/index.js';
import type { Chain, Numerator } from './chain.js';
import { type Factored, isZero, type Polynomial, splitCommon } from './polynomial.js';
import type { Realization } from './realization.js';
import { powerOfTwo, roughLog2 } from './root-sizes.js';

export interface Term {
  column: number;
  /** Monic factors. */
  denominator: Polynomial[];
  members: (Numerator & { row: number })[];
}

/** What all terms of a matrix share. */
export interface Frame {
  rows: number;
  columns: number;
  discrete: boolean;
  /** The exponent of a typical frequency. */
  frequency: number;
}

/** The leading coefficient and the monic factors of a product, with each root at 0 as a factor of its own. */
function monic(product: readonly Polynomial[]): { gain: number; factors: Polynomial[] } {
  const factors = product.flatMap((f) => {
    const last = f.findLastIndex((coefficient) => coefficient !== 0);
    const atOrigin = f.slice(last + 1).map(() => [1, 0]);
    return last === 0 ? atOrigin : [f.slice(0, last + 1).map((coefficient) => coefficient / f[0]), ...atOrigin];
  });
  return { gain: product.reduce((gain, f) => gain * f[0], 1), factors };
}

export function termsOf(entry: (row: number, column: number) => Factored, rows: number, columns: number): Term[] {
  return Array.from({ length: columns }, (_, column) => {
    const terms: Term[] = [];
    for (let row = 0; row < rows; row++) {
      const { num, den } = entry(row, column);
      if (isZero(num)) continue;
      const [above, below] = [monic(num), monic(den)];
      const { first: factors, second: denominator } = splitCommon(above.factors, below.factors);
      const member = { row, gain: above.gain / below.gain, factors };
      const isSame = (other: Term): boolean =>
        other.denominator.length === denominator.length &&
        splitCommon(other.denominator, denominator).first.length === 0;
      const term = terms.find(isSame);
      if (term) term.members.push(member);
      else terms.push({ column, denominator, members: [member] });
    }
    return terms;
  }).flat();
}

export const factorsOf = ({ denominator, members }: Term): Polynomial[] => [
  ...denominator,
  ...members.flatMap(({ factors }) => factors),
];

/** With B and C of a like size. */
export function evened(G: Realization): Realization {
  const shift = Math.round((roughLog2(G.C.maxAbs()) - roughLog2(G.B.maxAbs())) / 2);
  return Number.isFinite(shift) ? { ...G, B: G.B.scale(powerOfTwo(shift)), C: G.C.scale(powerOfTwo(-shift)) } : G;
}

/** The chain of a term, in the term's rows and column of the whole matrix. */
export function placed(
  { A, b, C }: Omit<Chain, 'quotients'>,
  { column, members }: Term,
  { rows, columns }: Frame,
): Realization {
  const outputs = Matrix.zeros(rows, A.rows);
  members.forEach(({ row }, k) => outputs.setBlock(row, 0, C.rowRange(k, k + 1)));
  const B = Matrix.zeros(A.rows, columns).setBlock(0, column, b);
  return evened({ A, E: Matrix.identity(A.rows), B, C: outputs, D: Matrix.zeros(rows, columns) });
}

/**
 * The terms with the largest entry of each row and column near 1, and the factors that take them back. The data are
 * exact, so unlike in a computed model, a row that is very small cannot be noise.
 */
export function equilibrated(
  terms: readonly Term[],
  { rows, columns, frequency }: Frame,
): { terms: Term[]; outputs: number[]; inputs: number[] } {
  const sizeOf = (factors: readonly Polynomial[]): number =>
    factors.reduce(
      (sum, f) => sum + Math.max(...f.map((coefficient, k) => roughLog2(coefficient) + (f.length - 1 - k) * frequency)),
      0,
    );
  const entries = terms.flatMap(({ column, denominator, members }) =>
    members.map(({ row, gain, factors }) => ({
      row,
      column,
      size: Math.round(roughLog2(gain) + sizeOf(factors) - sizeOf(denominator)),
    })),
  );
  const [byRow, byColumn] = [rows, columns].map((length) => new Array<number>(length).fill(-Infinity));
  for (const { row, size } of entries) byRow[row] = Math.max(byRow[row], size);
  for (const { row, column, size } of entries) byColumn[column] = Math.max(byColumn[column], size - byRow[row]);
  const [outputs, inputs] = [byRow, byColumn].map((sizes) =>
    sizes.map((size) => powerOfTwo(Math.abs(size) < 500 ? size : 0)),
  );
  const scaled = terms.map((term) => ({
    ...term,
    members: term.members.map((member) => ({
      ...member,
      gain: member.gain / outputs[member.row] / inputs[term.column],
    })),
  }));
  return { terms: scaled, outputs, inputs };
}
