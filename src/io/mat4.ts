/** MAT files of version 4: for each variable, five integers, its name and its entries. */
import { Matrix } from '../matrix/index.js';
import { ByteReader, concat, type NumberType, packed, paddedName, sizeOf, utf8 } from './bytes.js';
import { addEntry, entriesOf } from './sparse.js';
import { COMPLEX, damaged, notNumeric, parseError, type Variable, Variables } from './variables.js';

/** By the tens of a variable's type code. Its units give the kind, and its thousands the byte order. */
const STORAGE: NumberType[] = ['f8', 'f4', 'i4', 'i2', 'u2', 'u1'];
const [FULL, TEXT, SPARSE] = [0, 1, 2];

function readHeader(reader: ByteReader) {
  const [code, rows, cols, imaginary, nameLength] = reader.numbers('i4', 5);
  const digits = code - (reader.littleEndian ? 0 : 1000);
  const [type, kind] = [STORAGE[Math.floor(digits / 10)], digits % 10];
  const isValid = type && kind <= SPARSE && rows >= 0 && cols >= 0 && imaginary >>> 1 === 0;
  return isValid && nameLength > 0 && nameLength <= 256 ? { type, kind, rows, cols, imaginary, nameLength } : undefined;
}

/** A reader in the file's byte order, if it starts like a MAT file of version 4, which has no signature. */
export function mat4Reader(bytes: Uint8Array): ByteReader | undefined {
  if (bytes.length < 20) return undefined;
  const littleEndian = [true, false].find((order) => readHeader(new ByteReader(bytes, order)));
  return littleEndian === undefined ? undefined : new ByteReader(bytes, littleEndian);
}

/** A sparse matrix is a table of rows (i, j, value), whose last row holds the size. */
function sparseVariable(table: Float64Array, length: number): Variable {
  const [rows, cols] = [table[length - 1], table[2 * length - 1]];
  if (!(rows >>> 0 === rows && cols >>> 0 === cols)) throw damaged('a sparse matrix has no valid size');
  const read = (): Matrix => {
    const matrix = new Matrix(rows, cols);
    for (let k = 0; k < length - 1; k++) addEntry(matrix, table[k] - 1, table[length + k] - 1, table[2 * length + k]);
    return matrix;
  };
  return { rows, cols, read };
}

export function readMat4(reader: ByteReader): Variables {
  const variables = new Variables();
  while (reader.remaining > 0) {
    const header = readHeader(reader);
    if (!header) throw damaged('a variable has no valid header');
    const { type, kind, rows, cols, imaginary, nameLength } = header;
    const name = paddedName(reader.take(nameLength));
    const data = reader.take(rows * cols * sizeOf(type) * (1 + imaginary));
    const entries = (): Float64Array => new ByteReader(data, reader.littleEndian).numbers(type, rows * cols);
    if (kind === TEXT) variables.set(name, notNumeric('text'));
    else if (imaginary || (kind === SPARSE && cols === 4)) variables.set(name, COMPLEX);
    else if (kind === FULL) variables.set(name, { rows, cols, read: () => new Matrix(rows, cols, entries()) });
    else if (cols === 3) variables.set(name, sparseVariable(entries(), rows));
    else throw damaged(`the sparse matrix ${name} is not a table of three columns`);
  }
  return variables;
}

function sparseTable(matrix: Matrix): Matrix {
  const { i, j, values } = entriesOf(matrix);
  const fromOne = (indices: number[]): number[] => indices.map((index) => index + 1);
  return new Matrix(values.length + 1, 3, [...fromOne(i), matrix.rows, ...fromOne(j), matrix.cols, ...values, 0]);
}

export function writeMat4(
  matrices: [string, Matrix][],
  isSparse: (matrix: Matrix) => boolean,
): Uint8Array<ArrayBuffer> {
  return concat(
    matrices.flatMap(([name, matrix]) => {
      if (name.includes('.')) throw parseError(`a MAT file of version 4 has no structs to hold ${name}; use "mat"`);
      const [kind, { rows, cols, data }] = isSparse(matrix) ? [SPARSE, sparseTable(matrix)] : [FULL, matrix];
      return [packed('i4', [kind, rows, cols, 0, name.length + 1]), utf8(`${name}\0`), packed('f8', data)];
    }),
  );
}
