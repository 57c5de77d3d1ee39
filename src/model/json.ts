/** The JSON form of models. */
import { DescriptorError, describeValue } from '../errors.js';
import { checkOrder, Matrix } from '../matrix/index.js';
import { count, listOf } from '../options/index.js';
import { MATRIX_NAMES, type Realization, type SystemData } from './realization.js';

export const FORMAT_VERSION = 1;

/** A matrix by rows. `JSON.stringify` would drop the sign of a negative zero, so that is a string. */
export type JsonRows = (number | '-0')[][];

/** What `JSON.stringify` writes for a {@link DescriptorSystem}. */
export interface SystemJson {
  format: 'descriptor-system';
  version: number;
  ts: number;
  /** The numbers of states, outputs and inputs. */
  dims: [number, number, number];
  A: JsonRows;
  /** Left out where it is the identity. */
  E?: JsonRows;
  B: JsonRows;
  C: JsonRows;
  D: JsonRows;
}

const toRows = (M: Matrix): JsonRows => M.toArray().map((row) => row.map((x) => (Object.is(x, -0) ? '-0' : x)));

function fromRows(rows: unknown): unknown {
  if (!Array.isArray(rows)) return rows;
  const isMarked = (row: unknown): row is unknown[] => Array.isArray(row) && row.includes('-0');
  return rows.map((row: unknown) => (isMarked(row) ? row.map((x) => (x === '-0' ? -0 : x)) : row));
}

export function systemToJson({ A, E, B, C, D }: Realization, ts: number): SystemJson {
  const isDefault = E.isIdentity() && !E.data.some((x) => Object.is(x, -0));
  return {
    format: 'descriptor-system',
    version: FORMAT_VERSION,
    ts,
    dims: [A.rows, D.rows, D.cols],
    A: toRows(A),
    ...(isDefault ? {} : { E: toRows(E) }),
    B: toRows(B),
    C: toRows(C),
    D: toRows(D),
  };
}

/** Refuses data of a later format, and a field such as `Ts` that would otherwise be passed over in silence. */
export function checkFields(data: object, known: readonly string[], name: string): void {
  const { version = FORMAT_VERSION } = data as { version?: unknown };
  if (version !== FORMAT_VERSION) {
    const advice = `this release reads version ${FORMAT_VERSION}; a later one needs a newer descriptor-systems`;
    throw new DescriptorError('parse', `${name} has format version ${describeValue(version)}, but ${advice}`);
  }
  for (const field of Object.keys(data)) {
    const meant = field === 'dt' ? 'ts' : known.find((other) => other.toLowerCase() === field.toLowerCase());
    if (meant === undefined || meant === field) continue;
    throw new DescriptorError('option', `${name} has no field "${field}"; did you mean "${meant}"?`);
  }
}

/** The matrices in parsed JSON or in a hand-written object, with the empty ones shaped by `dims` where it is given. */
export function systemDataOf(value: object, name: string): SystemData {
  checkFields(value, [...MATRIX_NAMES, 'ts'], name);
  const given = value as Record<string, unknown>;
  const data: Record<string, unknown> = { ts: given.ts };
  for (const key of MATRIX_NAMES) data[key] = fromRows(given[key]);
  if (given.dims !== undefined) {
    const dims = listOf(count)(given.dims, `${name}.dims`);
    if (dims.length !== 3) throw new DescriptorError('dimension', `${name}.dims must be [states, outputs, inputs]`);
    const [n, p, m] = dims;
    checkOrder(Math.max(n, p, m), 'states, outputs or inputs');
    const shapes = { A: [n, n], B: [n, m], C: [p, n] };
    for (const [key, [rows, cols]] of Object.entries(shapes)) {
      const M = Matrix.from((data[key] ?? []) as Matrix, `${name}.${key}`);
      const isEmpty = rows * cols === 0 && M.data.length === 0;
      data[key] = isEmpty ? Matrix.zeros(rows, cols) : M.checkSize(rows, cols, `${name}.${key}`);
    }
  }
  return data as unknown as SystemData;
}
