/** Bounds-checked reading, and writing, of binary data. */
import { damaged } from './variables.js';

/** A stored number, named as in NumPy: signed, unsigned or floating, and its bytes. */
export type NumberType = 'i1' | 'u1' | 'i2' | 'u2' | 'i4' | 'u4' | 'i8' | 'u8' | 'f4' | 'f8';

const GETTERS: Record<NumberType, (view: DataView, at: number, littleEndian: boolean) => number> = {
  i1: (view, at) => view.getInt8(at),
  u1: (view, at) => view.getUint8(at),
  i2: (view, at, little) => view.getInt16(at, little),
  u2: (view, at, little) => view.getUint16(at, little),
  i4: (view, at, little) => view.getInt32(at, little),
  u4: (view, at, little) => view.getUint32(at, little),
  i8: (view, at, little) => Number(view.getBigInt64(at, little)),
  u8: (view, at, little) => Number(view.getBigUint64(at, little)),
  f4: (view, at, little) => view.getFloat32(at, little),
  f8: (view, at, little) => view.getFloat64(at, little),
};

export const isNumberType = (name: string): name is NumberType => Object.hasOwn(GETTERS, name);

export const sizeOf = (type: NumberType): number => Number(type[1]);

export class ByteReader {
  private readonly view: DataView;

  constructor(
    readonly bytes: Uint8Array,
    readonly littleEndian = true,
    public offset = 0,
  ) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  get remaining(): number {
    return this.bytes.length - this.offset;
  }

  /** Moves past `length` bytes, and gives where they start. */
  skip(length: number): number {
    if (!(this.offset >= 0 && length >= 0 && length <= this.remaining)) {
      throw damaged(`it declares ${length} bytes where ${Math.max(0, this.remaining)} are left`);
    }
    this.offset += length;
    return this.offset - length;
  }

  take(length: number): Uint8Array {
    return this.bytes.subarray(this.skip(length), this.offset);
  }

  number(type: NumberType): number {
    return GETTERS[type](this.view, this.skip(sizeOf(type)), this.littleEndian);
  }

  numbers(type: NumberType, count: number): Float64Array {
    const [get, size] = [GETTERS[type], sizeOf(type)];
    const start = this.skip(count * size);
    const values = new Float64Array(count);
    for (let k = 0; k < count; k++) values[k] = get(this.view, start + k * size, this.littleEndian);
    return values;
  }
}

/** One character for each of the first 4096 bytes: enough for any name or header. */
export const latin1 = (bytes: Uint8Array): string => String.fromCharCode(...bytes.subarray(0, 4096));

/** A name that is padded with zero bytes. */
export const paddedName = (bytes: Uint8Array): string => latin1(bytes.subarray(0, 256)).split('\0')[0];

export const startsWith = (bytes: Uint8Array, magic: string, offset = 0): boolean =>
  latin1(bytes.subarray(offset, offset + magic.length)) === magic;

export const utf8 = (text: string): Uint8Array<ArrayBuffer> => new TextEncoder().encode(text);

/** Numbers as little-endian bytes. */
export function packed(type: 'u2' | 'i4' | 'f8', values: ArrayLike<number>): Uint8Array {
  const size = sizeOf(type);
  const view = new DataView(new ArrayBuffer(size * values.length));
  const set = ({ u2: 'setUint16', i4: 'setInt32', f8: 'setFloat64' } as const)[type];
  for (let k = 0; k < values.length; k++) view[set](k * size, values[k], true);
  return new Uint8Array(view.buffer);
}

export function concat(parts: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(parts.reduce((total, part) => total + part.length, 0));
  let offset = 0;
  for (const part of parts) {
    bytes.set(part, offset);
    offset += part.length;
  }
  return bytes;
}
