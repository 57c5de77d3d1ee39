/** Bare numbers with one row to a line, as `save -ascii`, `numpy.savetxt` and spreadsheets write them. */
import type { Matrix } from '../matrix/index.js';
import { type Budget, OBJECT_BYTES } from './limits.js';
import { fromRowMajor } from './sparse.js';
import { Lines, parseNumber } from './text.js';
import { parseError } from './variables.js';

/** A spreadsheet's `#DIV/0!` or `#N/A` is a cell, and no comment. */
const COMMENT = /^\s*(%|#(?![A-Z/0]+[!?]|N\/A))/;

/** A comma separates cells only where nothing else does, so that a decimal comma shows. */
function split(line: string): string[] {
  if (line.includes(';')) return line.split(';');
  if (/^[^ ]*\t[^ ]*$/.test(line.slice(0, 256))) return line.split('\t');
  return /[\w.]\s+[-+.\w]/.test(line) ? line.trim().split(/\s+/) : line.split(',');
}

function cellsOf(line: string): string[] {
  const words = split(line).map((cell) => cell.trim().replace(/^"(.*)"$/, '$1'));
  while (words.at(-1) === '') words.pop();
  return words;
}

export function readTable(text: string, budget: Budget): Matrix {
  const lines = new Lines(text);
  const values: number[] = [];
  let [rows, cols] = [0, 0];
  for (let line = lines.next(); line !== undefined; line = lines.next()) {
    budget.check((line.length * OBJECT_BYTES) / 16, 'a line of the table');
    const cells = COMMENT.test(line) ? [] : cellsOf(line);
    if (cells.length === 0) continue;
    for (const cell of cells) values.push(parseNumber(cell, lines.number));
    if (rows++ === 0) cols = cells.length;
    if (cells.length !== cols)
      throw parseError(`line ${lines.number} has ${cells.length} entries, but the first row has ${cols}`);
  }
  return fromRowMajor(rows, cols, Float64Array.from(values));
}
