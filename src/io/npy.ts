/** One NumPy array: a signature, a header that is a Python dictionary, and the entries. An .npz file is a zip of these. */
import { Matrix } from '../matrix/index.js';
import { ByteReader, concat, isNumberType, latin1, packed, sizeOf, startsWith, utf8 } from './bytes.js';
import { fromRowMajor } from './sparse.js';
import { COMPLEX, damaged, manyDimensions, type Variable } from './variables.js';

const SIGNATURE = '\x93NUMPY';

export const isNpy = (bytes: Uint8Array): boolean => startsWith(bytes, SIGNATURE);

export function readNpy(bytes: Uint8Array): Variable {
  const reader = new ByteReader(bytes);
  const [version] = reader.take(8).subarray(SIGNATURE.length);
  const header = latin1(reader.take(reader.number(version === 1 ? 'u2' : 'u4')));
  const [, byteOrder, code = 'a record'] = /'descr':\s*'([<>|=])(\w+)/.exec(header) ?? [];
  const order = /'fortran_order':\s*(True|False)/.exec(header)?.[1];
  const shape = /'shape':\s*\(([\d\s,L]*)\)/.exec(header)?.[1];
  if (order === undefined || shape === undefined) throw damaged('an array has no valid header');

  const type = code === 'b1' ? 'u1' : code;
  if (type.startsWith('c')) return COMPLEX;
  if (type === 'O') {
    const refusal =
      'is a pickled Python object, which is not read; save plain arrays, with .toarray() for a sparse one';
    return { refusal, mayHoldModel: true };
  }
  if (!isNumberType(type)) return { refusal: `has the type ${type}; save it with .astype(float)` };
  const sizes = (shape.match(/\d+/g) ?? []).map(Number);
  if (sizes.length > 2) return manyDimensions(sizes);
  const [rows = 1, cols = 1] = sizes;
  const data = reader.take(rows * cols * sizeOf(type));
  const read = (): Matrix => {
    const values = new ByteReader(data, byteOrder !== '>').numbers(type, rows * cols);
    return order === 'True' ? new Matrix(rows, cols, values) : fromRowMajor(rows, cols, values);
  };
  return { rows, cols, isVector: sizes.length === 1, read };
}

/** With `isScalar`, a 1×1 matrix is written with no dimensions. */
export function writeNpy({ rows, cols, data }: Matrix, isScalar: boolean): Uint8Array {
  const shape = isScalar ? '()' : `(${rows}, ${cols})`;
  // The entries start at a multiple of 64 bytes.
  const header = `${`{'descr': '<f8', 'fortran_order': True, 'shape': ${shape}, }`.padEnd(117)}\n`;
  const signature = Uint8Array.from(`${SIGNATURE}\x01\0`, (character) => character.charCodeAt(0));
  return concat([signature, packed('u2', [header.length]), utf8(header), packed('f8', data)]);
}
