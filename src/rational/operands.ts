/** The two calling forms of an operation on two systems: (G, F), or one compound system and a count. */
import { DescriptorError } from '../errors.js';
import { Matrix } from '../matrix/index.js';
import { type DescriptorSystem, hcat, type SystemLike, toSystem, toSystems } from '../model/index.js';

export type Side = 'right' | 'left';

export interface OperandRoles {
  /** What messages call the two systems. */
  names: [string, string];
  /** Which of the two a count measures. */
  counted: 'first' | 'last';
  /** A left-hand operation stacks its operands, and is handed their transposes. */
  side: Side;
}

/** Two systems side by side. The first has `split` inputs. */
export interface Operands {
  system: DescriptorSystem;
  split: number;
}

const same = (X: Matrix, Y: Matrix): boolean =>
  X.rows === Y.rows && X.cols === Y.cols && X.data.every((entry, k) => entry === Y.data[k]);

/** [G F]. States that the two share are not doubled, so no rank decision is needed to merge them again. */
function joined(G: DescriptorSystem, F: DescriptorSystem): DescriptorSystem {
  if (!(same(G.A, F.A) && same(G.E, F.E) && same(G.C, F.C))) return hcat(G, F);
  return G.with({ B: Matrix.hcat(G.B, F.B), D: Matrix.hcat(G.D, F.D) });
}

/** Reads either calling form. A number in the second place is always a count. */
export function readOperands(
  operation: string,
  first: SystemLike,
  second: SystemLike | number,
  { names, counted, side }: OperandRoles,
): Operands {
  const oriented = (G: DescriptorSystem): DescriptorSystem => (side === 'left' ? G.transpose() : G);
  const [shared, divided] = side === 'left' ? ['inputs', 'outputs'] : ['outputs', 'inputs'];
  if (typeof second === 'number') {
    const system = oriented(toSystem(first, 'the compound system'));
    if (!Number.isInteger(second) || second < 0 || second > system.inputs) {
      throw new DescriptorError(
        'dimension',
        `${operation}: the number of ${divided} of ${names[counted === 'first' ? 0 : 1]} is ${second}, but must be a ` +
          `whole number from 0 to ${system.inputs}; write a constant ${names[1]} as [[${second}]]`,
      );
    }
    return { system, split: counted === 'first' ? second : system.inputs - second };
  }
  const given = toSystems({ [names[0]]: first, [names[1]]: second });
  const [G, F] = names.map((name) => oriented(given[name]));
  if (G.outputs !== F.outputs) {
    throw new DescriptorError(
      'dimension',
      `${operation}: ${names[0]} has ${G.outputs} ${shared} and ${names[1]} has ${F.outputs}, but they must have the same number`,
    );
  }
  return { system: joined(G, F), split: G.inputs };
}
