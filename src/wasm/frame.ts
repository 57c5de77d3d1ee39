/** Lays out one call's arguments in a block of memory, and reads the results back as copies. */
import type { Argument, Parameter, Shaped, Signature } from './signature.js';
import { copyOfReals, INLINE_BYTES, newReals, SHARED_BYTES } from './storage.js';

export type Arguments = Readonly<Record<string, Argument>>;
export type Results = Record<string, Shaped | Float64Array | Int32Array | number | boolean | string>;

/** Makes the result for an array that went in with a shape. */
export type Reshape = (rows: number, cols: number, data: Float64Array) => Shaped;

/** Our own routines allocate what they need; some put a few results at the start of SLICOT's workspace arrays. */
const DEFAULT_WORKSPACE = 8;

/** Up to this order, the default length of LAPACK's workspace is ample for all of its routines. */
export const SMALL_ORDER = 50;
const LAPACK_WORKSPACE = 10 * SMALL_ORDER ** 2;

/** Follows every array, to show when a routine has written past its end. */
const GUARD = 0x5afe_c0de;
const SLOT_BYTES = 16;

export interface Memory {
  readonly buffer: ArrayBuffer;
  readonly bytes: Uint8Array;
  readonly integers: Int32Array;
  readonly reals: Float64Array;
}

export const viewsOf = (buffer: ArrayBuffer): Memory => ({
  buffer,
  bytes: new Uint8Array(buffer),
  integers: new Int32Array(buffer),
  reals: new Float64Array(buffer),
});

/**
 * Keep texts and arrays in separate variables: where one variable's `length` is read as a text's and as an array's, the
 * optimizer of Node 20 moves the read ahead of the test of its type, and the process crashes.
 */
const textOf = (value: unknown): string => (typeof value === 'string' ? value : ' ');

/** One frame serves all calls of a routine, as calls do not nest. */
export class Frame {
  /** What the routine is called with: the address of each argument, and then the length of each character argument. */
  readonly words: number[];
  /** The number of entries or characters of each argument. */
  readonly lengths: Float64Array;
  private readonly parameters: readonly Parameter[];
  private readonly defaultLength: number;
  /** Results are copies of this, so that they all have one shape. */
  private readonly blank: Results;
  /** A scalar's value or an array's entries. It is cleared once written, so that no argument is kept alive. */
  private readonly values: unknown[];
  /** From `origin`, in bytes. Outputs that need a buffer lie above it, and all else below. */
  private readonly offsets: Float64Array;
  /** For an array, what its leading dimension or the length of the workspace is, unless the caller says so. */
  private readonly extents: Float64Array;
  /** The rows and the columns of each array. The rows are -1 where it has no shape. */
  private readonly shapes: Int32Array;
  private below = 0;
  private above = 0;
  private origin = 0;

  constructor({ parameters, answersQuery }: Signature) {
    this.parameters = parameters;
    this.defaultLength = answersQuery ? LAPACK_WORKSPACE : DEFAULT_WORKSPACE;
    this.blank = Object.fromEntries(parameters.filter(({ isReturned }) => isReturned).map(({ name }) => [name, '']));
    this.values = parameters.map(() => undefined);
    this.words = [...parameters, ...parameters.filter(({ type }) => type === 'character')].map(() => 0);
    [this.offsets, this.lengths, this.extents] = [0, 1, 2].map(() => new Float64Array(parameters.length));
    this.shapes = new Int32Array(2 * parameters.length);
  }

  /** Takes the arguments of a call, and gives the bytes that they need. */
  layOut(args: Arguments): number {
    const { parameters, values, offsets, lengths, extents, shapes } = this;
    let below = 0;
    let above = 0;
    for (let k = 0; k < parameters.length; k++) {
      const parameter = parameters[k];
      const value = args[parameter.name];
      let length = 1;
      values[k] = value;
      if (!parameter.isArray) {
        if (parameter.type === 'character') length = textOf(value).length;
      } else if (typeof value === 'object' && (value as Shaped).rows !== undefined) {
        const { rows, cols, data } = value as Shaped;
        length = rows * cols;
        values[k] = data;
        extents[k] = Math.max(1, rows);
        shapes[2 * k] = rows;
        shapes[2 * k + 1] = cols;
      } else {
        if (typeof value === 'object') length = (value as ArrayLike<number>).length;
        else length = Math.max(0, (value as number | undefined) ?? this.defaultLength);
        extents[k] = parameter.isWorkspace ? length : 1;
        shapes[2 * k] = -1;
      }
      lengths[k] = length;
      const bytes = length * (parameter.holdsReals ? 8 : 4);
      const slot = (Math.floor(bytes / SLOT_BYTES) + 1) * SLOT_BYTES;
      if (parameter.isReturned && bytes > INLINE_BYTES) offsets[k] = (above += slot) - slot;
      else offsets[k] = -(below += slot);
    }
    this.below = below;
    this.above = above;
    return below + above;
  }

  /** The index of the 32-bit word that follows an array. */
  private guardIndex(k: number): number {
    return ((this.origin + this.offsets[k]) >>> 2) + this.lengths[k] * (this.parameters[k].holdsReals ? 2 : 1);
  }

  write({ bytes, integers, reals }: Memory, base: number): void {
    const { parameters, values, words } = this;
    const origin = (this.origin = base + this.below);
    let nextLength = parameters.length;
    for (let k = 0; k < parameters.length; k++) {
      const parameter = parameters[k];
      const value = values[k];
      const address = origin + this.offsets[k];
      values[k] = undefined;
      words[k] = address | 0;
      if (parameter.isArray) {
        const guard = this.guardIndex(k);
        if (typeof value !== 'object') {
          if (parameter.isReturned || !parameter.isWorkspace) clear(integers, address >>> 2, guard);
        } else if (parameter.holdsReals) reals.set(value as Float64Array, address >>> 3);
        else integers.set(value as Int32Array, address >>> 2);
        integers[guard] = GUARD;
      } else if (parameter.type === 'character') {
        const text = textOf(value);
        bytes[address] = 32;
        for (let i = 0; i < text.length; i++) bytes[address + i] = Math.min(text.charCodeAt(i), 127);
        words[nextLength++] = this.lengths[k] | 0;
      } else if (parameter.holdsReals) {
        reals[address >>> 3] = (value as number | undefined) ?? 0;
      } else {
        const { describedIndex } = parameter;
        integers[address >>> 2] =
          (value as number | undefined) ?? (describedIndex < 0 ? 0 : this.extents[describedIndex]);
      }
    }
  }

  /** The name of an array whose end the routine has overrun, if there is one. */
  overrun({ integers }: Memory): string | undefined {
    for (let k = 0; k < this.parameters.length; k++) {
      const { name, isArray } = this.parameters[k];
      if (isArray && integers[this.guardIndex(k)] !== GUARD) return name;
    }
    return undefined;
  }

  /** The name of an output that holds a NaN, if there is one. */
  notANumber(holdsNaN: (count: number, address: number) => number): string | undefined {
    for (let k = 0; k < this.parameters.length; k++) {
      const { name, holdsReals, isReturned } = this.parameters[k];
      if (holdsReals && isReturned && holdsNaN(this.lengths[k] | 0, this.words[k])) return name;
    }
    return undefined;
  }

  /** The first entry of each workspace, where a query leaves its length. */
  readWorkspaces({ integers, reals }: Memory): Results {
    const results: Results = {};
    this.parameters.forEach(({ name, isWorkspace, holdsReals }, k) => {
      const address = this.origin + this.offsets[k];
      if (isWorkspace) results[name] = holdsReals ? reals[address >>> 3] : integers[address >>> 2];
    });
    return results;
  }

  readOutputs({ buffer, bytes, integers, reals }: Memory, reshape?: Reshape): Results {
    const { parameters, origin, above, shapes } = this;
    const results = { ...this.blank };
    const shared =
      above > 0 && above <= SHARED_BYTES ? copyOfReals(new Float64Array(buffer, origin, above / 8)) : undefined;
    const sharedBuffer = shared?.buffer;
    const sharedStart = shared?.byteOffset ?? 0;
    for (let k = 0; k < parameters.length; k++) {
      const { name, type, isArray, holdsReals, isReturned } = parameters[k];
      if (!isReturned) continue;
      const offset = this.offsets[k];
      const start = (origin + offset) >>> (holdsReals ? 3 : 2);
      const length = this.lengths[k] | 0;
      if (!isArray) {
        if (holdsReals) results[name] = reals[start];
        else if (type === 'character') results[name] = String.fromCharCode(bytes[origin + offset]);
        else results[name] = type === 'logical' ? integers[start] !== 0 : integers[start];
      } else if (holdsReals) {
        let data: Float64Array;
        if (offset < 0) data = fewReals(reals, start, length);
        else if (sharedBuffer) data = new Float64Array(sharedBuffer, (sharedStart + offset) | 0, length);
        else data = copyOfReals(reals.subarray(start, start + length));
        results[name] = reshape && shapes[2 * k] >= 0 ? reshape(shapes[2 * k], shapes[2 * k + 1], data) : data;
      } else if (offset < 0) results[name] = fewIntegers(integers, start, length);
      else if (sharedBuffer) results[name] = new Int32Array(sharedBuffer, (sharedStart + offset) | 0, length);
      else results[name] = integers.slice(start, start + length);
    }
    return results;
  }
}

// On a few entries, a loop is several times faster than `fill` and `slice`.

function clear(integers: Int32Array, start: number, end: number): void {
  if (end - start > 64) integers.fill(0, start, end);
  else for (let k = start; k < end; k++) integers[k] = 0;
}

function fewReals(reals: Float64Array, start: number, length: number): Float64Array {
  const copy = newReals(length);
  for (let k = 0; k < length; k++) copy[k] = reals[start + k];
  return copy;
}

function fewIntegers(integers: Int32Array, start: number, length: number): Int32Array {
  const copy = new Int32Array(length);
  for (let k = 0; k < length; k++) copy[k] = integers[start + k];
  return copy;
}
