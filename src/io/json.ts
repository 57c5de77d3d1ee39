/** JSON: a model's own form, a result that holds such models, or an object with arrays of rows under any names. */
import { describeValue } from '../errors.js';
import { Matrix, type MatrixLike } from '../matrix/index.js';
import { dss, type RationalData, RationalMatrix, type SystemData } from '../model/index.js';
import { type Budget, checkNesting, OBJECT_BYTES } from './limits.js';
import { type Contents, notNumeric, parseError, type Variable, Variables } from './variables.js';

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** JSON has no negative zero of its own. */
const signed = (entry: unknown): unknown => (entry === '-0' ? -0 : entry);

function variableOf(value: unknown, name: string): Variable {
  const from = (rows: number, cols: number, source: () => unknown) => ({
    rows,
    cols,
    read: () => Matrix.from(source() as MatrixLike, name),
  });
  if (typeof value === 'number') return from(1, 1, () => value);
  if (isRecord(value)) return from(value.rows as number, value.cols as number, () => value);
  if (!Array.isArray(value)) return notNumeric(describeValue(value));
  if (value.length > 0 && !Array.isArray(value[0])) {
    return { ...from(value.length, 1, () => value.map((entry) => [signed(entry)])), isVector: true };
  }
  return from(value.length, value[0]?.length ?? 0, () =>
    value.map((row) => (Array.isArray(row) ? row.map(signed) : row)),
  );
}

function parse(text: string, budget: Budget): unknown {
  for (const opening = /[[{]/g; opening.test(text);) budget.spend(OBJECT_BYTES, 'the parsed JSON');
  try {
    return JSON.parse(text);
  } catch (error) {
    throw parseError(`the text starts like JSON, but is cut off or not valid: ${(error as Error).message}`);
  }
}

export const isJson = (text: string): boolean => /^\s*\{/.test(text);

export function readJson(text: string, budget: Budget): Contents {
  const variables = new Variables();
  const models: Contents['models'] = new Map();
  const visit = (value: unknown, path: string, depth: number): void => {
    checkNesting(depth, 'the objects');
    if (value === null) return;
    if (!isRecord(value) || ('rows' in value && 'data' in value)) {
      variables.set(path, variableOf(value, path));
      return;
    }
    if ('num' in value && 'den' in value) models.set(path, () => new RationalMatrix(value as unknown as RationalData));
    else if (value.format === 'descriptor-system') models.set(path, () => dss(value as unknown as SystemData));
    for (const [key, field] of Object.entries(value)) visit(field, path === '' ? key : `${path}.${key}`, depth + 1);
  };
  visit(parse(text, budget), '', 0);
  return { variables, models };
}
