/** Finds the variables A, B, C, D, E and Ts of a model, and checks their sizes before it reads their entries. */
import { DescriptorError } from '../errors.js';
import { checkMatrixSize, checkOrder, Matrix } from '../matrix/index.js';
import { DescriptorSystem, samplingTime } from '../model/index.js';
import type { Budget } from './limits.js';
import { type Contents, type Numeric, parseError, type Variables, within } from './variables.js';

export interface Assembly {
  budget: Budget;
  cFromB?: boolean;
  /** The sampling time that the caller gave. */
  ts?: number;
}

/** The struct that a variable is in, which is '' at the top level, and its own name. */
function splitName(name: string): [string, string] {
  const dot = name.lastIndexOf('.');
  return [name.slice(0, Math.max(dot, 0)), name.slice(dot + 1)];
}

/** The structs that hold an A and a B, or failing that an A. */
export function structsWithModel(variables: Variables): string[] {
  const names = [...variables.keys()].map(splitName);
  const holding = (letter: string): Set<string> =>
    new Set(names.filter(([, field]) => field.toUpperCase() === letter).map(([struct]) => struct));
  const [withA, withB] = [[...holding('A')], holding('B')];
  const whole = withA.filter((struct) => withB.has(struct));
  return whole.length > 0 ? whole : withA;
}

/** The variable of that name, if it is a real matrix within the limits. Its entries are checked as they are read. */
export function usable(variables: Variables, name: string, budget: Budget): Numeric {
  const variable = variables.get(name) ?? { refusal: 'is missing' };
  if ('refusal' in variable) throw parseError(`${name} ${variable.refusal}`);
  const { rows, cols } = variable;
  checkMatrixSize(rows, cols, name);
  budget.check(8 * rows * cols, `${name}, as a dense ${rows}×${cols} matrix,`);
  return { ...variable, read: () => Matrix.from(within(name, variable.read), name) };
}

type Named = Numeric & { name: string };

/** Looks up the fields of a struct in any letter case. Of two spellings, the usual one is the model's. */
function fieldsOf(variables: Variables, struct: string, budget: Budget): (field: string) => Named | undefined {
  const own = [...variables.keys()].filter((name) => splitName(name)[0] === struct);
  const spellings = (field: string): string[] =>
    own.filter((name) => splitName(name)[1].toLowerCase() === field.toLowerCase());
  const [ofA, ofB] = [spellings('A'), spellings('B')];
  if (ofA.length > 1 && ofB.length > 1) {
    throw parseError(`the file has ${[...ofA, ...ofB].join(', ')}, which may be two models; save only one of them`);
  }
  return (field) => {
    const names = spellings(field);
    const name = names.find((candidate) => splitName(candidate)[1] === field) ?? names.at(0);
    return name === undefined ? undefined : { ...usable(variables, name, budget), name };
  };
}

function readSamplingTime(field: (name: string) => Named | undefined, given: number | undefined): number {
  const isScalar = (variable: Named): boolean => variable.rows * variable.cols === 1;
  const stated = field('Ts');
  if (stated && isScalar(stated)) return samplingTime(stated.read().data[0], stated.name);
  if (stated && stated.rows * stated.cols > 0) {
    throw new DescriptorError(
      'sampling-time',
      `${stated.name} is ${stated.rows}×${stated.cols}, but must be one number`,
    );
  }
  const other = given === undefined ? (field('dt') ?? field('tsam')) : undefined;
  if (!other || !isScalar(other) || other.read().data[0] === 0) return given ?? 0;
  throw new DescriptorError(
    'sampling-time',
    `the file has no Ts, and ${other.name} may or may not be the sampling time; name it Ts, or give the option ts`,
  );
}

/** The model in the fields of `struct`. An empty or absent E is the identity, and such a D, or D = 0, is zero. */
export function assemble(
  { variables, doubt }: Contents,
  struct: string,
  { budget, cFromB, ts }: Assembly,
): DescriptorSystem {
  const field = fieldsOf(variables, struct, budget);
  const filled = (variable?: Named): Named | undefined =>
    variable && variable.rows + variable.cols > 0 ? variable : undefined;
  const [A, E, B, C, D] = [field('A'), filled(field('E')), field('B'), field('C'), filled(field('D'))];
  const place = struct === '' ? 'the file' : struct;
  if (!A || !B) throw parseError(`${place} has no ${A ? 'B' : 'A'}; a model needs A, B and C`);
  if (!C && !cFromB) {
    const advice = 'if the outputs are C = Bᵀ, as in many circuit models, give the option cFromB';
    throw parseError(`${place} has ${A.name} and ${B.name}, but no C; ${advice}`);
  }

  const n = A.rows;
  const inputs = n === 0 && D ? D.cols : B.isVector && n === 1 ? B.rows : B.cols;
  const outputs = n === 0 && D ? D.rows : !C ? inputs : C.isVector && n !== 1 ? 1 : C.rows;
  checkOrder(n);
  checkOrder(inputs, 'inputs');
  checkOrder(outputs, 'outputs');
  const sized = (variable: Named | undefined, rows: number, cols: number): (() => Matrix) | undefined => {
    if (!variable) return undefined;
    const length = variable.rows * variable.cols;
    const canReshape = length === rows * cols && (length === 0 || (variable.isVector && Math.min(rows, cols) === 1));
    if (canReshape || (variable.rows === rows && variable.cols === cols)) {
      return () => new Matrix(rows, cols, variable.read().data);
    }
    const rule = variable === A ? 'square' : `${rows}×${cols}`;
    const isTransposed = (variable === B && B.cols === n) || (variable === C && C.rows === n);
    const hint = doubt ?? (isTransposed ? 'it may have been saved transposed' : undefined);
    const message = `${variable.name} is ${variable.rows}×${variable.cols}, but must be ${rule}`;
    throw new DescriptorError('dimension', hint ? `${message}; ${hint}` : message);
  };
  const isZeroD = D?.rows === 1 && D.cols === 1 && outputs * inputs !== 1 && D.read().data[0] === 0;
  const readers = [sized(A, n, n), sized(E, n, n), sized(B, n, inputs), sized(C, outputs, n)];
  readers.push(isZeroD ? undefined : sized(D, outputs, inputs));
  budget.check(8 * outputs * inputs, `D, as a dense ${outputs}×${inputs} matrix,`);

  const time = readSamplingTime(field, ts);
  const [a = [], e, b = Matrix.zeros(0), c = b.transpose(), d] = readers.map((read) => read?.());
  return new DescriptorSystem({ A: a, E: e, B: b, C: c, D: d, ts: time });
}
