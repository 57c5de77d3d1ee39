/** Turns the word after `--name` into a value of the parameter's kind. */
import { existsSync } from 'node:fs';
import { readMatrix, type ReadOptions } from '../io/index.js';
import { cleanText, DECIMAL_COMMA, UNSIGNED_NUMBER } from '../io/text.js';
import { checkMatrixSize, type Complex, type Matrix } from '../matrix/index.js';
import type { Parameter, ValueKind } from './catalogue.js';
import { usageError } from './failure.js';
import { inputsOf, modelOf, readBytes } from './inputs.js';

const REAL = new RegExp(`^[+-]?(${UNSIGNED_NUMBER}|inf|infinity)$`, 'i');
const COMPLEX = new RegExp(`^(?:([+-]?${UNSIGNED_NUMBER})(?=[+-]))?([+-]?)(${UNSIGNED_NUMBER})?[ij]$`);

/** What `--help` shows in the place of the value. */
export const PLACEHOLDERS: Record<Exclude<ValueKind, 'flag'>, string> = {
  system: 'file',
  matrix: 'matrix',
  list: 'list',
  'list-or-matrix': 'matrix',
  complex: 'complex',
  number: 'number',
  text: 'text',
  json: 'json',
};

export function realOf(word: string, flag: string): number {
  if (REAL.test(word)) return Number(word.replace(/inf.*/i, 'Infinity').replace(/d/i, 'e'));
  throw usageError(`${flag} must be a number, not "${word}"${/\d,\d/.test(word) ? `; ${DECIMAL_COMMA}` : ''}`);
}

function complexOf(word: string, flag: string): number | Complex {
  if (REAL.test(word)) return realOf(word, flag);
  const [whole, re = '0', sign, im = '1'] = COMPLEX.exec(word.replaceAll(' ', '')) ?? [];
  if (whole) return { re: realOf(re, flag), im: realOf(sign + im, flag) };
  throw usageError(`${flag} must be a number such as 2 or -1+0.5i, not "${word}"`);
}

/** `first:last` or `first:step:last`. */
function rangeOf(word: string, flag: string): number[] {
  const parts = word.split(':').map((part) => realOf(part, flag));
  const [first, step, last] = parts.length === 2 ? [parts[0], 1, parts[1]] : parts;
  const length = Math.floor((last - first) / step + 1e-9) + 1;
  if (parts.length > 3 || !(length >= 1 && length < Infinity))
    throw usageError(`${flag}: "${word}" is no range first:step:last`);
  checkMatrixSize(length, 8, flag);
  return Array.from({ length }, (_, k) => first + k * step);
}

function jsonOf(word: string): unknown {
  try {
    return JSON.parse(word);
  } catch {
    return word;
  }
}

function matrixOf(word: string, flag: string, { maxBytes }: ReadOptions): Matrix {
  const isFile = existsSync(word) || /^[^[(]*\.[a-z]{2,}$/i.test(word);
  if (isFile) return readMatrix(readBytes(word, maxBytes), { name: word, maxBytes });
  return readMatrix(word.includes('[') || word.includes('(') ? word : `[${word}]`, { name: flag });
}

function listOf(word: string, flag: string, reading: ReadOptions): unknown {
  if (existsSync(word)) return [...matrixOf(word, flag, reading).data];
  if (word.startsWith('[[')) return jsonOf(word);
  const entries = word
    .replace(/^\[|\]$/g, '')
    .split(/[\s,;]+/)
    .filter(Boolean);
  return entries.flatMap<unknown>((entry) => (entry.includes(':') ? rangeOf(entry, flag) : complexOf(entry, flag)));
}

export function valueOf({ name, kind }: Parameter, given: string | boolean, reading: ReadOptions): unknown {
  if (typeof given === 'boolean' || kind === 'text') return given;
  const [word, flag] = [existsSync(given) ? given : cleanText(given).trim(), `--${name}`];
  if (kind === 'number') return realOf(word, flag);
  if (kind === 'complex') return complexOf(word, flag);
  if (kind === 'system') return modelOf(inputsOf([word])[0], reading);
  if (kind === 'list' || (kind === 'list-or-matrix' && word.includes(':'))) return listOf(word, flag, reading);
  if (kind === 'matrix') return matrixOf(word, flag, reading);
  if (kind !== 'list-or-matrix') return jsonOf(word);
  const matrix = matrixOf(word, flag, reading);
  return matrix.rows === 1 ? [...matrix.data] : matrix;
}
