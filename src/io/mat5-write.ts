/** Writes MAT files of version 5, and of version 7, in which each variable is compressed. */
import { zlibSync } from 'fflate';
import type { Matrix } from '../matrix/index.js';
import { concat, packed, utf8 } from './bytes.js';
import { CLASS, ELEMENT, HEADER_BYTES, paddingAfter, VERSION_5 } from './mat5-layout.js';
import { entriesOf } from './sparse.js';
import { isStruct, type Struct } from './variables.js';

const FIELD_NAME_BYTES = 64;

function element(type: number, data: Uint8Array): Uint8Array {
  const padding = type === ELEMENT.compressed ? 0 : paddingAfter(data.length);
  return concat([packed('i4', [type, data.length]), data, new Uint8Array(padding)]);
}

const integers = (values: ArrayLike<number>): Uint8Array => element(ELEMENT.int32, packed('i4', values));
const doubles = (values: ArrayLike<number>): Uint8Array => element(ELEMENT.double, packed('f8', values));

function array(name: string, value: Matrix | Struct, isSparse: (matrix: Matrix) => boolean): Uint8Array {
  const assemble = (kind: number, sizes: number[], parts: Uint8Array[], capacity = 0): Uint8Array => {
    const flags = element(ELEMENT.uint32, packed('i4', [kind, capacity]));
    return element(ELEMENT.array, concat([flags, integers(sizes), element(ELEMENT.int8, utf8(name)), ...parts]));
  };
  if (isStruct(value)) {
    // Readers expect the width of the names in the short form of an element.
    const width = packed('i4', [(4 << 16) | ELEMENT.int32, FIELD_NAME_BYTES]);
    const names = [...value.keys()].map((field) => field.padEnd(FIELD_NAME_BYTES, '\0')).join('');
    const fields = [...value.values()].map((field) => array('', field, isSparse));
    return assemble(CLASS.struct, [1, 1], [width, element(ELEMENT.int8, utf8(names)), ...fields]);
  }
  const sizes = [value.rows, value.cols];
  if (!isSparse(value)) return assemble(CLASS.double, sizes, [doubles(value.data)]);
  const { i, j, values } = entriesOf(value);
  const starts = new Int32Array(value.cols + 1);
  for (const column of j) starts[column + 1]++;
  for (let column = 0; column < value.cols; column++) starts[column + 1] += starts[column];
  return assemble(CLASS.sparse, sizes, [integers(i), integers(starts), doubles(values)], values.length);
}

export function writeMat5(
  struct: Struct,
  compress: boolean,
  isSparse: (matrix: Matrix) => boolean,
): Uint8Array<ArrayBuffer> {
  const title = utf8('MATLAB 5.0 MAT-file, written by descriptor-systems'.padEnd(HEADER_BYTES - 12));
  const header = [title, new Uint8Array(8), packed('u2', [VERSION_5]), utf8('IM')];
  const arrays = [...struct].map(([name, value]) => array(name, value, isSparse));
  return concat([...header, ...arrays.map((data) => (compress ? element(ELEMENT.compressed, zlibSync(data)) : data))]);
}
