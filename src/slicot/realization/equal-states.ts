/** Suggests which states agree for every input, by fingerprints of their equations. */
import { call, type Matrix } from '../../matrix/index.js';
import { roundingLevel } from '../../options/index.js';
import { genericWeight, isStandard, type ModelMatrices } from './model.js';

/** Classes of states, numbered from 0 in the order of their first members. */
export interface EqualStates {
  classOf: number[];
  first: number[];
  /** Each state over the first of its class: a power of two with a sign. */
  ratios: Float64Array;
}

/** A fingerprint of each row of a matrix, or of its transpose. */
function rowPrints({ rows, cols, data }: Matrix, transposed: boolean): number[] {
  const [n, m, down, across] = transposed ? [cols, rows, rows, 1] : [rows, cols, 1, rows];
  const prints: number[] = [];
  for (let i = 0; i < n; i++) {
    let print = 0;
    for (let j = 0; j < m; j++) print += genericWeight(j) * data[i * down + j * across];
    prints.push(print);
  }
  return prints;
}

const bits = new DataView(new ArrayBuffer(8));

/** Whether two numbers may differ by a sign and a power of two only: their last 30 bits agree. */
function hasTwoAlike(prints: number[]): boolean {
  const digits: number[] = [];
  for (const print of prints) {
    bits.setFloat64(0, print);
    const own = bits.getInt32(4) >> 2;
    if (digits.includes(own)) return true;
    digits.push(own);
  }
  return false;
}

/** The classes of a model or of its transpose, if they are fewer than its states. */
export function equalStates(model: ModelMatrices, transposed: boolean): EqualStates | undefined {
  const prints = rowPrints(transposed ? model.C : model.B, transposed);
  // In most models no two rows of B are alike, and nothing more is looked at.
  if (!hasTwoAlike(prints)) return undefined;
  const [n, standard] = [prints.length, isStandard(model)];
  const { classes, class_of, ratios } = call('find_equal_states', {
    standard,
    transposed,
    n,
    a: model.A,
    e: standard ? 0 : model.E,
    prints,
    weights: prints.map((_, k) => genericWeight(k)),
    noise: roundingLevel(n),
    class_of: n,
    ratios: n,
  });
  if (classes === n) return undefined;
  const classOf = Array.from(class_of, (label) => label - 1);
  return { classOf, first: Array.from({ length: classes }, (_, k) => classOf.indexOf(k)), ratios };
}
