/** The Matrix Market exchange format (Boisvert, Pozo and Remington 1996), which holds one matrix in a file. */
import { describeValue } from '../errors.js';
import { Matrix } from '../matrix/index.js';
import { addEntry, entriesOf } from './sparse.js';
import { exactNumber, Lines } from './text.js';
import { COMPLEX, damaged, parseError, type Variable } from './variables.js';

const BANNER =
  /^%%?MatrixMarket matrix (array|coordinate) (real|double|integer|unsigned-integer|pattern|complex) (general|symmetric|skew-symmetric|hermitian)$/i;

export const isMatrixMarket = (text: string): boolean => /^\s*%%?MatrixMarket/i.test(text);

/** The next line that has content, with single spaces. */
function nextLine(lines: Lines, isSkipped: RegExp): string {
  let line = lines.next();
  while (line !== undefined && isSkipped.test(line)) line = lines.next();
  if (line === undefined) throw damaged('it ends before the size of its matrix');
  return line.trim().replace(/\s+/g, ' ');
}

/** A symmetric or skew-symmetric file holds one triangle, and `mirror` is the sign of the other; else it is 0. */
function readArray(lines: Lines, rows: number, cols: number, mirror: number): Matrix {
  if (mirror === 0) return new Matrix(rows, cols, lines.numbersToEnd(rows * cols));
  const values = lines.numbersToEnd((rows * (rows + mirror)) / 2);
  const matrix = new Matrix(rows, cols);
  let k = 0;
  for (let j = 0; j < cols; j++) {
    for (let i = mirror > 0 ? j : j + 1; i < rows; i++, k++) {
      matrix.set(j, i, mirror * values[k] + 0);
      matrix.set(i, j, values[k]);
    }
  }
  return matrix;
}

function readCoordinates(lines: Lines, [rows, cols, count]: number[], mirror: number, isPattern: boolean): Matrix {
  const width = isPattern ? 2 : 3;
  const table = lines.numbersToEnd(width * count);
  const matrix = new Matrix(rows, cols);
  const triangles = new Set<boolean>();
  for (let k = 0; k < table.length; k += width) {
    const [i, j, value] = [table[k] - 1, table[k + 1] - 1, isPattern ? 1 : table[k + 2]];
    if (i === -1 || j === -1) throw parseError('an entry has the index 0, but Matrix Market counts from 1');
    addEntry(matrix, i, j, value);
    if (mirror === 0 || i === j) continue;
    addEntry(matrix, j, i, mirror * value);
    triangles.add(i > j);
  }
  if (triangles.size > 1) throw parseError('a symmetric file lists one triangle, but this lists both; call it general');
  return matrix;
}

export function readMatrixMarket(text: string): Variable {
  const lines = new Lines(text);
  const banner = nextLine(lines, /^\s*$/);
  const [, layout, field, symmetry] = BANNER.exec(banner.toLowerCase()) ?? [];
  if (!layout) {
    throw parseError(
      `the first line must be like "%%MatrixMarket matrix array real general", not ${describeValue(banner)}`,
    );
  }
  if (field === 'complex') return COMPLEX;
  const sizeLine = nextLine(lines, /^\s*(%|$)/);
  if (!(layout === 'array' ? /^\d+ \d+$/ : /^\d+ \d+ \d+$/).test(sizeLine)) {
    const expected = layout === 'array' ? 'rows and columns' : 'rows, columns and entries';
    throw parseError(`line ${lines.number} must count the ${expected}, but is ${describeValue(sizeLine)}`);
  }
  const sizes = sizeLine.split(' ').map(Number);
  const [rows, cols] = sizes;
  const mirror = symmetry === 'general' ? 0 : symmetry === 'skew-symmetric' ? -1 : 1;
  if (mirror !== 0 && rows !== cols) throw parseError(`a ${rows}×${cols} matrix cannot be ${symmetry}`);
  const read = (): Matrix => {
    const body = new Lines(text, lines.offset, lines.number);
    if (layout === 'array') return readArray(body, rows, cols, mirror);
    return readCoordinates(body, sizes, mirror, field === 'pattern');
  };
  return { rows, cols, read };
}

export function writeMatrixMarket(matrix: Matrix, isSparse: boolean): string {
  const head = `%%MatrixMarket matrix ${isSparse ? 'coordinate' : 'array'} real general\n${matrix.rows} ${matrix.cols}`;
  if (!isSparse) return [head, ...Array.from(matrix.data, exactNumber), ''].join('\n');
  const { i, j, values } = entriesOf(matrix);
  return [`${head} ${values.length}`, ...values.map((value, k) => `${i[k] + 1} ${j[k] + 1} ${value}`), ''].join('\n');
}
