/** A result as text for people, as JSON for programs, and as matrices for a file. */
import type { NamedMatrices } from '../io/index.js';
import { type Complex, formatComplex, formatGrid, formatNumber, Matrix } from '../matrix/index.js';
import { DescriptorSystem, RationalMatrix } from '../model/index.js';
import { nearestName } from '../options/index.js';
import { usageError } from './failure.js';

const DIGITS = 10;

export const isModel = (value: unknown): value is DescriptorSystem | RationalMatrix =>
  value instanceof DescriptorSystem || value instanceof RationalMatrix;

const isObject = (value: unknown): value is Record<string, unknown> => typeof value === 'object' && value !== null;
const isList = (value: unknown): value is ArrayLike<unknown> => Array.isArray(value) || value instanceof Float64Array;
const isComplex = (value: unknown): value is Complex => isObject(value) && typeof value.re === 'number';
const indent = (text: string): string => text.replace(/^/gm, '  ');

/** The part of a result at a dotted path, such as `info.nrank`. */
export function pick(result: unknown, path: string | undefined): unknown {
  return (path?.split('.') ?? []).reduce((value, key) => {
    if (isObject(value) && key in value && typeof value[key] !== 'function') return value[key];
    const fields = isObject(value) && !isList(value) ? Object.keys(value) : [];
    const hint = fields.length > 0 ? `; did you mean "${nearestName(key, fields)}"? It has ${fields.join(', ')}` : '';
    throw usageError(`--pick: the result has no field "${key}"${hint}`);
  }, result);
}

export function toText(value: unknown): string {
  if (typeof value === 'number') return formatNumber(value, DIGITS);
  if (isComplex(value)) return formatComplex(value, DIGITS);
  if (!isObject(value) || isModel(value) || value instanceof Matrix) return String(value);
  const { re, im } = value;
  if (re instanceof Matrix && im instanceof Matrix) {
    return formatGrid(re.rows, re.cols, (i, j) => formatComplex({ re: re.get(i, j), im: im.get(i, j) }));
  }
  if (isList(value)) {
    const entries = Array.from(value, toText);
    if (Array.from(value).every((entry) => !isObject(entry))) return `[${entries.join(', ')}]`;
    return entries.join(entries.some((entry) => entry.includes('\n')) ? '\n\n' : '\n');
  }
  const fields = Object.entries(value).map(([name, field]) => {
    const text = toText(field);
    return text.includes('\n') ? `${name}:\n${indent(text)}` : `${name}: ${text.trim()}`;
  });
  return fields.join('\n');
}

/** Matrices are arrays of rows, and models have their own JSON. JSON has no infinity, so that is a string. */
export function toJson(value: unknown): string {
  return JSON.stringify(value, function (this: Record<string, unknown>, key, converted: unknown) {
    const original = this[key];
    if (original instanceof Matrix) return original.toArray();
    if (original instanceof Float64Array) return [...original];
    return typeof converted === 'number' && !Number.isFinite(converted) ? String(converted) : converted;
  });
}

/** Numbers become a column, matrices one row each, and a list of objects an object of lists. */
function listToMatrices(entries: unknown[], path: string): NamedMatrices[string] {
  if (entries.every((entry) => typeof entry === 'number')) return new Matrix(entries.length, 1, entries);
  if (entries.every((entry) => entry instanceof Matrix)) {
    return Matrix.build(entries.length, entries[0].data.length, (k, j) => entries[k].data[j]);
  }
  const fields = entries.some(isList)
    ? entries.map((entry, k) => [`item${k}`, entry])
    : Object.keys(Object(entries[0])).map((key) => [key, entries.map((entry) => Object(entry)[key])]);
  return toMatrices(Object.fromEntries(fields), path);
}

/** A result in the form that a file of matrices can hold. */
export function toMatrices(value: unknown, path = 'result'): NamedMatrices[string] {
  if (typeof value === 'number' || typeof value === 'boolean') return Number(value);
  if (value === null || value === undefined) return Matrix.zeros(0);
  if (isModel(value) || value instanceof Matrix) return value;
  if (isList(value)) return listToMatrices(Array.from(value), path);
  if (!isObject(value))
    throw usageError(`${path} is text, which only a .json file holds; or choose a part with --pick`);
  return Object.fromEntries(Object.entries(value).map(([key, field]) => [key, toMatrices(field, `${path}.${key}`)]));
}
