/** Checks an options object against the options that a function has. */
import { DescriptorError, describeValue } from '../errors.js';
import { type Complex, type ComplexLike, Matrix, type MatrixLike, toComplex } from '../matrix/index.js';

/** Checks one value and gives it in its normal form. `label` names it in a message. */
export type Reader<T> = (value: unknown, label: string) => T;

/** The options that were given, each as its reader gives it. */
export type OptionsOf<Schema> = { [Name in keyof Schema]?: Schema[Name] extends Reader<infer T> ? T : never };

/** A reader that passes the values for which `accepts` holds. */
export function reader<T>(expected: string, accepts: (value: unknown) => boolean): Reader<T> {
  return (value, label) => {
    if (accepts(value)) return value as T;
    throw new DescriptorError('option', `${label} must be ${expected}, not ${describeValue(value)}`);
  };
}

export const flag = reader<boolean>('true or false', (value) => typeof value === 'boolean');
export const real = reader<number>('a finite number', Number.isFinite);
export const nonNegative = reader<number>(
  'a finite number, 0 or more',
  (value) => Number.isFinite(value) && (value as number) >= 0,
);
export const positive = reader<number>(
  'a finite number above 0',
  (value) => Number.isFinite(value) && (value as number) > 0,
);
export const count = reader<number>(
  'a whole number, 0 or more',
  (value) => Number.isInteger(value) && (value as number) >= 0,
);
export const matrix: Reader<Matrix> = (value, label) => Matrix.from(value as MatrixLike, label);
export const complex: Reader<Complex> = (value, label) => toComplex(value as ComplexLike, label);

export function oneOf<const T extends string | number>(...choices: T[]): Reader<T> {
  return reader(`one of ${choices.map((choice) => JSON.stringify(choice)).join(', ')}`, (value) =>
    choices.includes(value as T),
  );
}

export function listOf<T>(item: Reader<T>): Reader<T[]> {
  const list = reader<ArrayLike<unknown>>(
    'an array',
    (value) => Array.isArray(value) || (ArrayBuffer.isView(value) && 'length' in value),
  );
  return (value, label) => {
    const [given, entries] = [list(value, label), [] as T[]];
    try {
      while (entries.length < given.length) entries.push(item(given[entries.length], label));
    } catch (error) {
      // Making a label costs more than reading an entry, so only the one that fails gets its own.
      item(given[entries.length], `${label}[${entries.length}]`);
      throw error;
    }
    return entries;
  };
}

function editDistance(first: string, second: string): number {
  let previous = Array.from({ length: second.length + 1 }, (_, j) => j);
  for (let i = 0; i < first.length; i++) {
    const row = [i + 1];
    for (let j = 0; j < second.length; j++) {
      row.push(Math.min(row[j] + 1, previous[j + 1] + 1, previous[j] + (first[i] === second[j] ? 0 : 1)));
    }
    previous = row;
  }
  return previous[second.length];
}

/** The known name that is nearest to a mistyped one. */
export function nearestName(name: string, known: readonly string[]): string | undefined {
  // The guide's `tol` is `rtol` here.
  if (name === 'tol' && known.includes('rtol')) return 'rtol';
  const distance = (candidate: string): number =>
    editDistance(name.slice(0, 64).toLowerCase(), candidate.toLowerCase());
  return [...known].sort((first, second) => distance(first) - distance(second))[0];
}

/** Reads the options of `operation`. An unknown one is an error that names the nearest known one; `undefined` is absent. */
export function readOptions<Schema extends Record<string, Reader<unknown>>>(
  operation: string,
  given: unknown,
  schema: Schema,
): OptionsOf<Schema> {
  if (given === undefined) return {};
  if (typeof given !== 'object' || given === null || Array.isArray(given)) {
    throw new DescriptorError('option', `${operation}: the options must be an object, not ${describeValue(given)}`);
  }
  const options: Record<string, unknown> = {};
  const prefix = `${operation}: `;
  for (const name of Object.keys(given)) {
    const value = (given as Record<string, unknown>)[name];
    if (!Object.hasOwn(schema, name)) {
      const known = Object.keys(schema);
      const hint = known.length > 0 ? `; did you mean "${nearestName(name, known)}"? It takes ${known.join(', ')}` : '';
      throw new DescriptorError('option', `${operation} has no option ${describeValue(name)}${hint}`);
    }
    if (value !== undefined) options[name] = schema[name](value, prefix + name);
  }
  return options as OptionsOf<Schema>;
}
