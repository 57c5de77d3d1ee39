/** MATLAB's matrix operators, on matrices of typed rational functions. */
import { DescriptorError } from '../../errors.js';
import { checkOrder } from '../../matrix/index.js';
import { constant, costOf, type Fraction, negated, over, plus, raised, times } from './fraction.js';

/** The entries by rows. */
export type Table = Fraction[][];

/** The most arithmetic that one text may ask for, in multiplications: a few seconds. */
const MAX_WORK = 2e8;

export const widthOf = (table: Table): number => table[0]?.length ?? 0;
export const isScalar = (table: Table): boolean => table.length === 1 && widthOf(table) === 1;
const sizeOf = (table: Table): string => `${table.length}×${widthOf(table)}`;

const ENTRYWISE: Record<string, (x: Fraction, y: Fraction) => Fraction> = {
  '+': plus,
  '-': (x, y) => plus(x, negated(y)),
  '*': times,
  '/': over,
  '^': raised,
};

/** Appends `block` to the right of `row`. */
export function appendBlock(row: Table, block: Table): void {
  if (row.length > 0 && block.length > 0 && row.length !== block.length) {
    throw new DescriptorError('parse', `a ${sizeOf(block)} block cannot stand beside a ${sizeOf(row)} one`);
  }
  checkOrder(widthOf(row) + widthOf(block), 'columns');
  block.forEach((entries, i) => (row[i] ??= []).push(...entries));
}

export function appendRows(table: Table, rows: Table): void {
  if (table.length > 0 && rows.length > 0 && widthOf(table) !== widthOf(rows)) {
    const counts = `this row has ${widthOf(rows)} entries, but the first has ${widthOf(table)}`;
    throw new DescriptorError('parse', `${counts} (a space parts entries, as in [1 -s]; write 1 - s or 1-s for one)`);
  }
  checkOrder(table.length + rows.length, 'rows');
  table.push(...rows);
}

/** Applies operators, and refuses a text once its arithmetic adds up to more than the limit. */
export class Calculator {
  private work = 0;

  private charge(work: number): void {
    this.work += work;
    if (this.work > MAX_WORK) throw new DescriptorError('limit', 'the text asks for too much arithmetic; use dss');
  }

  private entry(operator: string, x: Fraction, y: Fraction): Fraction {
    const result = ENTRYWISE[operator](x, y);
    this.charge(costOf(x) + costOf(y) + costOf(result));
    return result;
  }

  transpose(X: Table): Table {
    this.charge(X.length * widthOf(X) + 20 * widthOf(X));
    return Array.from({ length: widthOf(X) }, (_, j) => X.map((row) => row[j]));
  }

  apply(operator: string, X: Table, Y: Table): Table {
    const misfit = (advice: string): DescriptorError =>
      new DescriptorError('parse', `cannot apply ${operator} to a ${sizeOf(X)} and a ${sizeOf(Y)} matrix; ${advice}`);
    if (operator === '*' && !isScalar(X) && !isScalar(Y)) {
      if (widthOf(X) !== Y.length) throw misfit('the inner sizes must agree');
      this.charge(100 * X.length * Y.length * widthOf(Y));
      const product = (row: Fraction[], j: number): Fraction =>
        row.reduce((sum, x, k) => this.entry('+', sum, this.entry('*', x, Y[k][j])), constant(0));
      return X.map((row) => Y[0].map((_, j) => product(row, j)));
    }
    if ((operator === '/' && !isScalar(Y)) || (operator === '^' && !(isScalar(X) && isScalar(Y)))) {
      throw misfit(`write .${operator} to work entry by entry, or use the methods of dss(…)`);
    }
    if (!isScalar(X) && !isScalar(Y) && sizeOf(X) !== sizeOf(Y)) throw misfit('they must have the same size');
    const at = (table: Table, i: number, j: number): Fraction => (isScalar(table) ? table[0][0] : table[i][j]);
    return (isScalar(X) ? Y : X).map((row, i) =>
      row.map((_, j) => this.entry(operator.slice(-1), at(X, i, j), at(Y, i, j))),
    );
  }
}
