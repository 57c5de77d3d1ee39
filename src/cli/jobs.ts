/**
 * Matches a command line to an overload. Each system comes from a FILE, and any other argument from the flag of its name.
 * An operation on bare matrices takes those that no flag gives from the variables of one FILE.
 */
import type { ReadOptions } from '../io/index.js';
import { Matrix } from '../matrix/index.js';
import type { Operation, Parameter, Signature } from './catalogue.js';
import { usageError } from './failure.js';
import { type Input, matricesOf, modelOf } from './inputs.js';
import { PLACEHOLDERS, valueOf } from './values.js';

export type Flags = Record<string, string | boolean | undefined>;

export interface Job {
  /** The FILE that tells it from the other jobs. */
  readonly input?: Input;
  /** Reads the files, which is put off until the job's turn. */
  args(): unknown[];
}

const isSystem = ({ kind }: Parameter): boolean => kind === 'system';
const isMatrix = ({ kind }: Parameter): boolean => kind === 'matrix';
const isOnMatrices = ({ parameters }: Signature): boolean => !parameters.some(isSystem) && parameters.some(isMatrix);

const flagsOfSignature = ({ parameters, options }: Signature): Parameter[] => [
  ...parameters.filter((parameter) => !isSystem(parameter)),
  ...options,
];

/** The flags of all overloads, each once. */
export const flagsOf = ({ signatures }: Operation): Parameter[] =>
  signatures
    .flatMap(flagsOfSignature)
    .filter(({ name }, k, all) => all.findIndex((other) => other.name === name) === k);

export const placeholderOf = ({ kind }: Parameter): string => (kind === 'flag' ? '' : ` <${PLACEHOLDERS[kind]}>`);

/** What follows the operation's name in each way to call it. */
export function usagesOf({ signatures }: Operation): string[] {
  const usages = signatures.map((signature) => {
    const systems = signature.parameters.filter(isSystem);
    const words = signature.parameters.map((parameter) => {
      if (isOnMatrices(signature) && isMatrix(parameter)) return '';
      const file = systems.length > 1 ? `<${parameter.name}>` : 'FILE...';
      const word = isSystem(parameter) ? file : `--${parameter.name}${placeholderOf(parameter)}`;
      return parameter.isOptional ? `[${word}]` : word;
    });
    const matrices = signature.parameters.filter(isMatrix).map(({ name }) => name);
    if (isOnMatrices(signature)) words.unshift(`FILE... (with ${matrices.join(', ')}, unless flags give them)`);
    return [...words, '[options]'].filter(Boolean).join(' ');
  });
  return [...new Set(usages)];
}

/** The FILEs of each job, or `undefined` if the overload does not fit. */
function groupsFor(signature: Signature, inputs: Input[], given: string[]): Input[][] | undefined {
  const known = flagsOfSignature(signature).map(({ name }) => name);
  const isFromFile = (parameter: Parameter): boolean =>
    isSystem(parameter) || (isOnMatrices(signature) && isMatrix(parameter) && inputs.length > 0);
  const isMet = (parameter: Parameter): boolean =>
    isFromFile(parameter) || Boolean(parameter.isOptional) || given.includes(parameter.name);
  if (!given.every((name) => known.includes(name)) || !signature.parameters.every(isMet)) return undefined;
  const systems = signature.parameters.filter(isSystem);
  if (systems.some(({ isRest }) => isRest)) return inputs.length > 0 ? [inputs] : undefined;
  if (inputs.length > 0 && (systems.length === 1 || isOnMatrices(signature))) return inputs.map((input) => [input]);
  const fewest = systems.filter(({ isOptional }) => !isOptional).length;
  return inputs.length >= fewest && inputs.length <= systems.length ? [inputs] : undefined;
}

function argumentsOf(
  signature: Signature,
  inputs: Input[],
  given: Record<string, unknown>,
  reading: ReadOptions,
): unknown[] {
  const { parameters, options } = signature;
  const wanted = flagsOfSignature(signature)
    .filter(isMatrix)
    .map(({ name }) => name);
  const stored = isOnMatrices(signature) && inputs.length > 0 ? matricesOf(inputs[0], wanted, reading) : {};
  const values = { ...stored, ...given };
  const models = isOnMatrices(signature) ? [] : inputs.map((input) => modelOf(input, reading));
  const args = parameters.flatMap((parameter): unknown[] => {
    const { name, isRest, isOptional } = parameter;
    if (isSystem(parameter)) return isRest ? models : [models.shift()];
    if (name in values || isOptional) return [values[name]];
    if (name === 'E' && values.A instanceof Matrix && values.A.rows === values.A.cols)
      return [Matrix.identity(values.A.rows)];
    throw usageError(`${inputs[0].name}: the file has no ${name}; add it, or give --${name}`);
  });
  const chosen = options.filter(({ name }) => name in values).map(({ name }) => [name, values[name]]);
  return options.length > 0 ? [...args, Object.fromEntries(chosen)] : args;
}

export function planJobs(
  command: string,
  operation: Operation,
  inputs: Input[],
  flags: Flags,
  reading: ReadOptions,
): Job[] {
  const names = flagsOf(operation).flatMap(({ name }) => (flags[name] === undefined ? [] : [name]));
  for (const signature of operation.signatures) {
    const groups = groupsFor(signature, inputs, names);
    if (!groups) continue;
    const values = flagsOfSignature(signature).flatMap((parameter) => {
      const word = flags[parameter.name];
      return word === undefined ? [] : [[parameter.name, valueOf(parameter, word, reading)]];
    });
    const given = Object.fromEntries(values) as Record<string, unknown>;
    return groups.map((group) => ({ input: group.at(0), args: () => argumentsOf(signature, group, given, reading) }));
  }
  const usages = usagesOf(operation).map((usage) => `\n  dstools ${command} ${usage}`);
  throw usageError(`the files and flags do not fit ${command}, which is called as${usages.join('')}`);
}
