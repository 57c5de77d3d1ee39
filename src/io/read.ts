import { DescriptorError } from '../errors.js';
import type { Matrix } from '../matrix/index.js';
import { type DescriptorSystem, dss, samplingTime } from '../model/index.js';
import { flag, listOf, positive, reader, readOptions } from '../options/index.js';
import { assemble, type Assembly, structsWithModel, usable } from './assemble.js';
import { type FileContent, type ModelSource, open, openMatrix } from './detect.js';
import { Budget, DEFAULT_MAX_BYTES } from './limits.js';
import { type Contents, parseError, within } from './variables.js';

/** The options of every function that reads a file. */
export interface FileOptions {
  /** The name of the file, which error messages then start with. It plays no part in finding the format. */
  name?: string;
  /** The most bytes of the file, of all that is unpacked from it, and of each dense matrix. Default: 512 MiB. */
  maxBytes?: number;
}

/** The options of {@link readMatrices}. */
export interface MatricesOptions extends FileOptions {
  /** The struct to read, such as `plant` or `data.plant`. `''` is the top level. */
  variable?: string;
}

/** The options of {@link readModel}. */
export interface ReadOptions extends MatricesOptions {
  /** The sampling time, for a file that states none or leaves it open. Default: continuous time. */
  ts?: number;
  /** Take C = Bᵀ if the file has no C, as is the custom for circuit models. Default: such a file is refused. */
  cFromB?: boolean;
}

const text = reader<string>('a string', (value) => typeof value === 'string');
const fileSchema = { name: text, maxBytes: positive };

const budgetOf = ({ maxBytes = DEFAULT_MAX_BYTES }: FileOptions): Budget => new Budget(maxBytes);

const listed = (names: string[]): string =>
  names.slice(0, 12).join(', ').slice(0, 400) + (names.length > 12 ? `, and ${names.length - 12} more` : '');

/** Why the file, or its variable `wanted`, holds no model. */
function noModel({ variables }: Contents, candidates: string[], wanted?: string): DescriptorError {
  for (const [name, variable] of variables) {
    if ('refusal' in variable && (wanted === undefined ? variable.mayHoldModel : name === wanted)) {
      return parseError(`${name} ${variable.refusal}`);
    }
  }
  if (candidates.length > 0) {
    return new DescriptorError(
      'option',
      `the file has no model "${wanted}"; the option variable can be ${listed(candidates)}`,
    );
  }
  const found = variables.size > 0 ? `it has ${listed([...variables.keys()])}` : 'it has no variables';
  return parseError(`the file holds no model: that needs A, B and C, or a transfer matrix, and ${found}`);
}

function chooseModel(contents: Contents, assembly: Assembly, wanted?: string): DescriptorSystem {
  const declared = [...(contents.models?.keys() ?? [])];
  const structs = structsWithModel(contents.variables);
  const candidates = declared.length > 0 ? declared : structs;
  const quoted = candidates.map((name) => (name === '' ? '"" (the top level)' : `"${name}"`));
  if (wanted === undefined && candidates.length > 1) {
    throw parseError(
      `the file holds ${candidates.length} models; choose with the option variable among ${listed(quoted)}`,
    );
  }
  const name = wanted ?? candidates.at(0);
  const model = name === undefined ? undefined : contents.models?.get(name);
  if (model) return dss(model());
  if (name !== undefined && structs.includes(name)) return assemble(contents, name, assembly);
  throw noModel(contents, quoted, wanted);
}

/**
 * Reads a model, and finds the format from the content: a MAT file of version 4, 5 or 7, NumPy's `.npz`, Matrix Market,
 * Octave's text, typed text, a transfer matrix as text, or JSON, each also under gzip. The variables are `A`, `B`, `C`
 * and optionally `D`, `E` and `Ts`, in any letter case, at the top level or in a struct. docs/file-formats.md has the
 * details.
 *
 * @example
 * ```ts
 * readModel('A = [0 1; -2 -3]; B = [0; 1]; C = [1 0];').order; // 2
 * readModel({ A: '-1', B: '2', C: '3' }, { ts: 0.1 }).ts; // one file for each matrix
 * ```
 */
export function readModel(source: ModelSource, options: ReadOptions = {}): DescriptorSystem {
  const given = readOptions('readModel', options, { ...fileSchema, variable: text, ts: samplingTime, cFromB: flag });
  const { name, variable, ts, cFromB } = given;
  const assembly = { budget: budgetOf(given), ts, cFromB };
  return within(name, () => {
    const G = chooseModel(open(source, assembly), assembly, variable);
    if (ts === undefined || ts === G.ts) return G;
    if (G.ts === -1 && ts > 0) return G.with({ ts });
    throw new DescriptorError('sampling-time', `the file states the sampling time ${G.ts}, but the option ts is ${ts}`);
  });
}

/**
 * Reads the named matrices from a file of any format that {@link readModel} takes. A name that the file does not have,
 * in that or another letter case, is left out of the result.
 *
 * @example
 * ```ts
 * const { A, Q } = readMatrices('A = [0 1; -2 -3]; Q = eye(2);', ['A', 'Q']);
 * ```
 */
export function readMatrices<const Name extends string>(
  source: ModelSource,
  names: readonly Name[],
  options: MatricesOptions = {},
): Partial<Record<Name, Matrix>> {
  const wanted = listOf(text)(names, 'readMatrices: names');
  const given = readOptions('readMatrices', options, { ...fileSchema, variable: text });
  const budget = budgetOf(given);
  return within(given.name, () => {
    const { variables } = open(source, { budget });
    const structs = structsWithModel(variables);
    const struct = given.variable ?? (structs.length === 1 ? structs[0] : '');
    const entries = wanted.flatMap((name) => {
      const path = struct === '' ? name : `${struct}.${name}`;
      const key = variables.has(path)
        ? path
        : [...variables.keys()].find((k) => k.toLowerCase() === path.toLowerCase());
      return key === undefined ? [] : [[name, usable(variables, key, budget).read()]];
    });
    return Object.fromEntries(entries) as Partial<Record<Name, Matrix>>;
  });
}

/**
 * Reads a file that holds one matrix: Matrix Market, NumPy's `.npy`, a table of numbers, or a typed matrix.
 *
 * @example
 * ```ts
 * readMatrix('1, 2\n3, 4').toArray(); // [[1, 2], [3, 4]]
 * ```
 */
export function readMatrix(content: FileContent, options: FileOptions = {}): Matrix {
  const given = readOptions('readMatrix', options, fileSchema);
  const budget = budgetOf(given);
  return within(given.name, () => usable(new Map([['matrix', openMatrix(content, budget)]]), 'matrix', budget).read());
}
