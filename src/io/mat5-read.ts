/** Reads MAT files of versions 5 to 7. A compressed matrix is unpacked only if it is wanted. */
import { Matrix } from '../matrix/index.js';
import { ByteReader, paddedName, sizeOf, startsWith } from './bytes.js';
import { unzlib, unzlibStart } from './compression.js';
import { type Budget, checkNesting } from './limits.js';
import { CLASS, ELEMENT, FLAG, HEADER_BYTES, paddingAfter, STORAGE, VERSION_5 } from './mat5-layout.js';
import { addEntry } from './sparse.js';
import {
  classObject,
  COMPLEX,
  container,
  damaged,
  manyDimensions,
  notNumeric,
  numeric,
  parseError,
  type Variable,
  Variables,
} from './variables.js';

/** Room for an array's flags, sizes, name and class name. */
const ARRAY_HEADER_BYTES = 1024;

/** The content of an array element. `start` holds at least its header. */
interface ArraySource {
  start: ByteReader;
  length: number;
  whole(): Uint8Array;
}

function readElement(reader: ByteReader): { type: number; data: Uint8Array } {
  const word = reader.number('u4');
  // Up to four bytes share the tag's eight, with their count in the upper half of the first word.
  if (word >>> 16 !== 0) return { type: word & 0xffff, data: reader.take(4).subarray(0, word >>> 16) };
  const data = reader.take(reader.number('u4'));
  if (word !== ELEMENT.compressed) reader.skip(Math.min(paddingAfter(data.length), reader.remaining));
  return { type: word, data };
}

function readNumbers(reader: ByteReader): Float64Array {
  const { type, data } = readElement(reader);
  const storage = STORAGE[type];
  if (!storage || data.length % sizeOf(storage) !== 0) throw damaged(`an element of type ${type} holds no numbers`);
  return new ByteReader(data, reader.littleEndian).numbers(storage, data.length / sizeOf(storage));
}

const readName = (reader: ByteReader): string => paddedName(readElement(reader).data);

function readDense(reader: ByteReader, rows: number, cols: number): Matrix {
  const values = readNumbers(reader);
  if (values.length !== rows * cols) throw damaged(`a ${rows}×${cols} matrix has ${values.length} entries`);
  return new Matrix(rows, cols, values);
}

/** Compressed columns: the row of each entry, where each column starts, and the values. */
function readSparse(reader: ByteReader, rows: number, cols: number, isLogical: boolean): Matrix {
  const [rowOf, starts] = [readNumbers(reader), readNumbers(reader)];
  // MATLAB tags the bytes of a logical matrix as doubles. They are all 1.
  const values = isLogical ? rowOf.map(() => 1) : readNumbers(reader);
  const isOrdered = starts[0] === 0 && starts.every((start, j) => j === 0 || start >= starts[j - 1]);
  if (starts.length !== cols + 1 || !isOrdered || starts[cols] > Math.min(rowOf.length, values.length)) {
    throw damaged('the columns of a sparse matrix do not match its entries');
  }
  const matrix = new Matrix(rows, cols);
  for (let j = 0; j < cols; j++)
    for (let k = starts[j]; k < starts[j + 1]; k++) addEntry(matrix, rowOf[k], j, values[k]);
  return matrix;
}

function plainSource(data: Uint8Array, littleEndian: boolean): ArraySource {
  return { start: new ByteReader(data, littleEndian), length: data.length, whole: () => data };
}

function compressedSource(data: Uint8Array, littleEndian: boolean, budget: Budget): ArraySource {
  const tag = new ByteReader(unzlibStart(data, ARRAY_HEADER_BYTES, budget), littleEndian);
  const [type, length] = tag.numbers('u4', 2);
  if (type !== ELEMENT.array) throw damaged('a compressed element holds no array');
  const start = new ByteReader(tag.take(tag.remaining), littleEndian);
  return { start, length, whole: () => unzlib(data, 8 + length, budget).subarray(8) };
}

function readFields(reader: ByteReader, path: string, depth: number, variables: Variables): void {
  checkNesting(depth, 'the structs');
  const [width] = readNumbers(reader);
  const names = readElement(reader).data;
  if (names.length > 0 && !(width >= 1)) throw damaged(`the fields of ${path} have no names`);
  for (let at = 0; at < names.length; at += width) {
    const field = `${path}.${paddedName(names.subarray(at, at + width))}`;
    const { type, data } = readElement(reader);
    if (type !== ELEMENT.array) throw damaged(`${field} is not an array`);
    if (data.length === 0) variables.set(field, numeric(Matrix.zeros(0)));
    else readArray(plainSource(data, reader.littleEndian), variables, field, depth);
  }
}

/** Adds an array to the variables, or a struct's fields. Only a variable at the top level holds its own name. */
function readArray({ start, length, whole }: ArraySource, variables: Variables, field?: string, depth = 0): void {
  const [flags] = readNumbers(start);
  const kind = flags & 0xff;
  const sizes = kind === CLASS.opaque ? [1, 1] : [...readNumbers(start).subarray(0, 64)];
  const ownName = readName(start);
  const name = field ?? ownName;
  const [rows, cols] = sizes;
  if (sizes.length < 2 || sizes.some((size) => size >>> 0 !== size)) throw damaged(`${name} has no valid size`);
  const rest = (): ByteReader => new ByteReader(whole(), start.littleEndian, start.offset);

  const describe = (): Variable => {
    if (kind === CLASS.opaque) readName(start); // The type system, which comes before the class.
    if (kind === CLASS.opaque || kind === CLASS.object) return classObject(readName(start));
    if (kind === CLASS.struct) return container('an array of structs');
    if (kind === CLASS.cell) return container('a cell array');
    if (kind < CLASS.sparse || kind > CLASS.uint64) return notNumeric(kind === CLASS.char ? 'text' : 'not numeric');
    if (flags & FLAG.complex) return COMPLEX;
    if (sizes.slice(2).some((size) => size !== 1)) return manyDimensions(sizes);
    if (kind === CLASS.sparse)
      return { rows, cols, read: () => readSparse(rest(), rows, cols, !!(flags & FLAG.logical)) };
    if (length > start.offset + 16 + 8 * rows * cols)
      throw damaged(`${name} is longer than its ${rows}×${cols} entries`);
    return { rows, cols, read: () => readDense(rest(), rows, cols) };
  };

  if (kind === CLASS.struct && sizes.every((size) => size === 1)) readFields(rest(), name, depth + 1, variables);
  // The variable without a name holds the inner state of MATLAB's objects.
  else if (name !== '') variables.set(name, describe());
}

/** Octave 7 overstates the length of its `ss` objects, and their refusal is of more use than a word of damage. */
function refuseOverlongObject({ bytes, littleEndian, offset }: ByteReader): void {
  const reader = new ByteReader(bytes, littleEndian, offset);
  const [type, length] = reader.numbers('u4', 2);
  if (type !== ELEMENT.array || length <= reader.remaining || (readNumbers(reader)[0] & 0xff) !== CLASS.object) return;
  readElement(reader);
  throw parseError(`${readName(reader)} ${classObject(readName(reader)).refusal}`);
}

/** The header's text is free, but its last four bytes are the version and a mark of the byte order. */
export const isMat5 = (bytes: Uint8Array): boolean =>
  /^MATLAB \d\.\d MAT-file/.test(paddedName(bytes)) ||
  ['\0\x01IM', '\x01\0MI'].some((mark) => startsWith(bytes, mark, HEADER_BYTES - 4));

export function readMat5(bytes: Uint8Array, budget: Budget): Variables {
  const littleEndian = startsWith(bytes, 'IM', HEADER_BYTES - 2);
  // Its first releases wrote 7.0 into the text, so only the number tells.
  if (['\0\x02IM', '\x02\0MI'].some((mark) => startsWith(bytes, mark, HEADER_BYTES - 4))) {
    throw parseError("a MAT file of version 7.3 is HDF5, which is not read; load it in MATLAB, and save it with '-v7'");
  }
  const reader = new ByteReader(bytes, littleEndian);
  reader.skip(HEADER_BYTES - 4);
  if (reader.numbers('u2', 2)[0] !== VERSION_5) throw damaged('its header has no known version');
  const variables = new Variables();
  while (reader.remaining > 0) {
    refuseOverlongObject(reader);
    const { type, data } = readElement(reader);
    if (type === ELEMENT.compressed) readArray(compressedSource(data, littleEndian, budget), variables);
    else if (type === ELEMENT.array) readArray(plainSource(data, littleEndian), variables);
    else throw damaged(`a variable has the unknown type ${type}`);
  }
  return variables;
}
