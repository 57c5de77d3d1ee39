/** Jobs and their outcomes as plain JSON, for a queue that spans processes or machines. */
import { DescriptorError, describeValue } from '../errors.js';
import { checkDepth, CLASSES, type Fields, isNumbers, notPortable } from './classes.js';
import { type ArgumentsOf, checkArguments, operationNamed, type OperationName, type ResultOf } from './operations.js';

/** A value that `JSON.stringify` and `JSON.parse` leave as it is. */
export type Json = null | boolean | number | string | Json[] | { [key: string]: Json };

/** A call of an operation. One that is written by hand may give its models and matrices as `dss` takes them. */
export interface PlainJob<Name extends OperationName = OperationName> {
  operation: Name;
  args: Json[];
}

/** The result of a job or its error, in the form of `Promise.allSettled`. */
export type PlainOutcome = { status: 'fulfilled'; value: Json } | { status: 'rejected'; reason: Json };

const isPlainNumber = (value: number): boolean => Number.isFinite(value) && !Object.is(value, -0);
const numberText = (value: number): string => (value === 0 ? '-0' : String(value));

const mapFields = <T>(fields: object, map: (field: unknown) => T): Record<string, T> =>
  Object.fromEntries(Object.entries(fields).map(([key, field]) => [key, map(field)]));

/** What JSON lacks becomes an object with a `$type`. */
function toPlain(value: unknown, depth = 0): Json {
  if (value === undefined) return { $type: 'undefined' };
  if (typeof value === 'number') return isPlainNumber(value) ? value : { $type: 'number', value: numberText(value) };
  if (value === null || typeof value === 'string' || typeof value === 'boolean') return value;
  if (typeof value !== 'object') throw notPortable(value);
  checkDepth(depth);
  const inner = (entry: unknown): Json => toPlain(entry, depth + 1);
  if (Array.isArray(value)) return Array.from(value, inner);
  if (isNumbers(value)) {
    return { $type: 'Float64Array', values: Array.from(value, (x) => (isPlainNumber(x) ? x : numberText(x))) };
  }
  for (const { name, fieldsOf } of CLASSES) {
    const fields = fieldsOf(value);
    if (fields) return { $type: name, ...mapFields(fields, inner) };
  }
  return mapFields(value, inner);
}

function fromPlain(value: unknown, depth = 0): unknown {
  if (typeof value !== 'object' || value === null) return value;
  checkDepth(depth);
  const inner = (entry: unknown): unknown => fromPlain(entry, depth + 1);
  if (Array.isArray(value)) return value.map(inner);
  const { $type: type, ...fields } = value as Fields;
  const toNumber = (entry: unknown): number =>
    typeof entry === 'number' ? entry : typeof entry === 'string' ? Number(entry) : NaN;
  if (type === undefined) return mapFields(fields, inner);
  if (type === 'undefined') return undefined;
  if (type === 'number') return toNumber(fields.value);
  if (type === 'Float64Array' && Array.isArray(fields.values)) return Float64Array.from(fields.values, toNumber);
  const portable = CLASSES.find(({ name }) => name === type);
  if (portable) return portable.revive(mapFields(fields, inner));
  throw new DescriptorError('parse', `a value has the $type ${describeValue(type)}, which is unknown or incomplete`);
}

/**
 * A call as plain JSON, from which {@link runJob} gets the same arguments, bit for bit.
 *
 * @example
 * ```ts
 * const job = JSON.stringify(toJob('gzero', tf`(s + 1)/(s + 2)`));
 * const outcome = JSON.stringify(runJob(JSON.parse(job))); // in any process
 * readOutcome<'gzero'>(JSON.parse(outcome)).finite; // the zero at −1
 * ```
 */
export function toJob<Name extends OperationName>(operation: Name, ...args: ArgumentsOf<Name>): PlainJob<Name> {
  operationNamed(operation);
  return { operation, args: args.map((value) => toPlain(value)) };
}

/** Runs a job in this thread. It does not throw: a failure is an outcome too, as trying again would not change it. */
export function runJob(job: PlainJob): PlainOutcome {
  try {
    const operation = operationNamed(job?.operation);
    const args = checkArguments(job.args, "the job's args").map((value) => fromPlain(value));
    return { status: 'fulfilled', value: toPlain(operation(...args)) };
  } catch (error) {
    return { status: 'rejected', reason: toPlain(error) };
  }
}

/** What the job's operation returned, with models and matrices as their own classes. Its error is thrown. */
export function readOutcome<Name extends OperationName = OperationName>(outcome: PlainOutcome): ResultOf<Name> {
  if (outcome?.status === 'fulfilled') return fromPlain(outcome.value) as ResultOf<Name>;
  if (outcome?.status === 'rejected') throw fromPlain(outcome.reason);
  throw new DescriptorError('parse', `an outcome must be what runJob returns, not ${describeValue(outcome)}`);
}
