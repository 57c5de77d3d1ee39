/** The constants of MAT files of versions 5 to 7, which are a header and then tagged elements, padded to 8 bytes. */
import type { NumberType } from './bytes.js';

export const HEADER_BYTES = 128;
export const VERSION_5 = 0x100;

/** The types of elements. */
export const ELEMENT = { int8: 1, int32: 5, uint32: 6, double: 9, array: 14, compressed: 15 } as const;

/** How the elements that hold numbers store them. It need not be the class of the array. */
export const STORAGE: Partial<Record<number, NumberType>> = {
  1: 'i1',
  2: 'u1',
  3: 'i2',
  4: 'u2',
  5: 'i4',
  6: 'u4',
  7: 'f4',
  9: 'f8',
  12: 'i8',
  13: 'u8',
};

/** The classes of arrays. Those from `double` to `uint64` are dense and numeric. */
export const CLASS = { cell: 1, struct: 2, object: 3, char: 4, sparse: 5, double: 6, uint64: 15, opaque: 17 } as const;

export const FLAG = { complex: 0x800, logical: 0x200 } as const;

export const paddingAfter = (length: number): number => (8 - (length % 8)) % 8;
