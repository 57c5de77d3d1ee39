/** The operations that a job can name: every function of the main entry. */
import { DescriptorError, describeValue } from '../errors.js';
import * as library from '../index.js';
import { nearestName } from '../options/index.js';

/** The main entry point. */
export type Library = typeof library;

/** The name of a function of the main entry. */
export type OperationName = {
  [Name in keyof Library]: Library[Name] extends (...args: never[]) => unknown ? Name : never;
}[keyof Library];

/** The parameters and the result of each overload. `Parameters` would see only the last. */
export type Signatures<F> = F extends {
  (...args: infer A1): infer R1;
  (...args: infer A2): infer R2;
  (...args: infer A3): infer R3;
  (...args: infer A4): infer R4;
  (...args: infer A5): infer R5;
  (...args: infer A6): infer R6;
}
  ? [A1, R1] | [A2, R2] | [A3, R3] | [A4, R4] | [A5, R5] | [A6, R6]
  : never;

/** The arguments that an operation takes. */
export type ArgumentsOf<Name extends OperationName> = Extract<Signatures<Library[Name]>[0], unknown[]>;

/** What an operation returns. */
export type ResultOf<Name extends OperationName> = Signatures<Library[Name]>[1];

type Operation = (...args: unknown[]) => unknown;

/** Classes are the exports that start with a capital. */
const OPERATIONS = new Map(
  Object.entries(library).filter(([name, value]) => typeof value === 'function' && /^[a-z]/.test(name)),
) as Map<string, Operation>;

/** The names of all operations, in alphabetical order. */
export const OPERATION_NAMES = Object.freeze([...OPERATIONS.keys()].sort()) as readonly OperationName[];

export function operationNamed(name: unknown): Operation {
  const operation = OPERATIONS.get(name as string);
  if (operation) return operation;
  const hint = typeof name === 'string' ? `; did you mean "${nearestName(name, OPERATION_NAMES)}"?` : '; give its name';
  throw new DescriptorError('option', `there is no operation ${describeValue(name)}${hint}`);
}

export function checkArguments(args: unknown, label: string): unknown[] {
  if (Array.isArray(args)) return args;
  const expected = 'an array of arguments, such as [G] or [G, options]';
  throw new DescriptorError('option', `${label} must be ${expected}, not ${describeValue(args)}`);
}
