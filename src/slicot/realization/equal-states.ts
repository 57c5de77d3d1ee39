/** Suggests which states agree for every input, by fingerprints of their equations. */
import type { Matrix } from '../../matrix/index.js';
import { roundingLevel } from '../../options/index.js';
import { genericWeight, type ModelMatrices } from './model.js';

/** Classes of states, numbered from 0 in the order of their first members. */
interface Partition {
  classOf: number[];
  first: number[];
}

export interface EqualStates extends Partition {
  /** Each state over the first of its class: a power of two with a sign. */
  ratios: Float64Array;
}

/** A subsystem of order k is told from its neighbours in at most k rounds; longer chains are left to the staircase. */
const MOST_ROUNDS = 64;

/** Units are kept within this factor of 1, so that their ratios neither overflow nor vanish. */
const LARGEST_UNIT = 1e75;

const bits = new DataView(new ArrayBuffer(8));

/** A power of two near x, with its sign; 0 where x is out of range. It jumps where round numbers do not lie. */
function unitOf(x: number): number {
  if (!(Math.abs(x) < LARGEST_UNIT && Math.abs(x) > 1 / LARGEST_UNIT)) return 0;
  bits.setFloat64(0, x * 1.37);
  bits.setUint32(0, bits.getUint32(0) & 0xfff00000);
  bits.setUint32(4, 0);
  return bits.getFloat64(0);
}

function rowPrints({ rows, cols, data }: Matrix): number[] {
  const prints = new Array<number>(rows).fill(0);
  for (let j = 0; j < cols; j++) {
    const factor = genericWeight(j);
    for (let i = 0; i < rows; i++) prints[i] += factor * data[j * rows + i];
  }
  return prints;
}

/** Whether two rows of B are alike. In most models none are, and nothing more is looked at. */
export function mayHaveEqualStates(B: Matrix): boolean {
  const prints = rowPrints(B).map((print) => print / (unitOf(print) || 1));
  const sorted = Float64Array.from(prints).sort();
  for (let k = 1; k < sorted.length; k++) if (sorted[k] - sorted[k - 1] <= 1e-14 * Math.abs(sorted[k])) return true;
  return false;
}

/** The nonzero entries of a matrix, column by column. */
interface Links {
  starts: Int32Array;
  rows: Int32Array;
  matrix: Matrix;
}

function linksOf(matrix: Matrix): Links {
  const { rows: n, cols, data } = matrix;
  const [starts, rows] = [new Int32Array(cols + 1), new Int32Array(data.length)];
  for (let j = 0, k = 0, count = 0; j < cols; starts[++j] = count) {
    for (let i = 0; i < n; i++) if (data[k++] !== 0) rows[count++] = i;
  }
  return { starts, rows, matrix };
}

/** The product with x, and what it would be if nothing cancelled. */
function product({ starts, rows, matrix }: Links, x: ArrayLike<number>): { sums: number[]; terms: number[] } {
  const { rows: n, cols, data } = matrix;
  const [sums, terms] = [new Array<number>(n).fill(0), new Array<number>(n).fill(0)];
  for (let j = 0; j < cols; j++) {
    if (x[j] === 0) continue;
    for (let k = starts[j]; k < starts[j + 1]; k++) {
      const term = data[j * n + rows[k]] * x[j];
      sums[rows[k]] += term;
      terms[rows[k]] += Math.abs(term);
    }
  }
  return { sums, terms };
}

/** For each state, the size and sign of what first reaches it from the inputs. Copies of a state are equal in these units. */
function stateUnits(B: Matrix, links: Links): number[] {
  const units = rowPrints(B).map(unitOf);
  const noise = roundingLevel(B.rows);
  for (let round = 0, front = units; round < MOST_ROUNDS && front.some(Boolean) && units.includes(0); round++) {
    const { sums, terms } = product(links, front);
    front = sums.map((sum, i) => (units[i] === 0 && Math.abs(sum) > noise * terms[i] ? unitOf(sum) : 0));
    front.forEach((unit, i) => (units[i] += unit));
  }
  return units.map((unit) => unit || 1);
}

/** Splits each class by the entries of M·x in their units, as far as rounding errors allow. */
function split({ classOf, first }: Partition, links: Links, x: number[], units: number[]): Partition {
  const n = classOf.length;
  const { sums, terms } = product(links, x);
  const noise = roundingLevel(n);
  const differ = (i: number, j: number): boolean => {
    const ratio = units[i] / units[j];
    return Math.abs(sums[i] - ratio * sums[j]) > noise * (terms[i] + Math.abs(ratio) * terms[j]);
  };
  // The first members of the parts of a class form a list.
  const [head, next] = [first.map(() => -1), classOf.slice()];
  const parts: Partition = { classOf: [], first: [] };
  for (let i = 0; i < n; i++) {
    let j = head[classOf[i]];
    while (j >= 0 && differ(i, j)) j = next[j];
    parts.classOf.push(j >= 0 ? parts.classOf[j] : parts.first.length);
    if (j >= 0) continue;
    parts.first.push(i);
    next[i] = head[classOf[i]];
    head[classOf[i]] = i;
  }
  return parts;
}

/** Splits classes until the equations of a class agree in B and in their sums over each class (Paige and Tarjan 1987). */
export function equalStates({ A, E, B }: ModelMatrices): EqualStates | undefined {
  if (!mayHaveEqualStates(B)) return undefined;
  const [inputs, ...pencil] = [B, A, E].map(linksOf);
  const units = stateUnits(B, pencil[0]);
  const ratiosOf = ({ classOf, first }: Partition): number[] => units.map((unit, i) => unit / units[first[classOf[i]]]);
  const mixture = Array.from({ length: B.cols }, (_, j) => genericWeight(j));
  let partition = split({ classOf: units.map(() => 0), first: [0] }, inputs, mixture, units);
  for (let round = 0; round < MOST_ROUNDS && partition.first.length < A.rows; round++) {
    const [{ classOf, first }, ratios] = [partition, ratiosOf(partition)];
    const x = ratios.map((ratio, i) => ratio * genericWeight(classOf[i]));
    for (const links of pencil) partition = split(partition, links, x, units);
    if (partition.first.length === first.length) return { ...partition, ratios: Float64Array.from(ratios) };
  }
  return undefined;
}
