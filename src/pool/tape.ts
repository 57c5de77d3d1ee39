/**
 * Values as one run of numbers, which moves to another thread without a copy. A structured clone of a small model, with
 * its five buffers, would cost the main thread a good part of what the job costs its worker.
 */
import { Matrix } from '../matrix/index.js';
import { DescriptorSystem, restoredSystem } from '../model/system.js';
import { SHARED_BYTES } from '../wasm/index.js';
import { checkDepth, CLASSES, type Fields, isNumbers, notPortable } from './classes.js';

export interface Tape {
  readonly numbers: Float64Array<ArrayBuffer>;
  /** Each distinct text once. */
  readonly texts: string[];
  /** The lists of keys of its objects. */
  readonly shapes: string[][];
}

/** What follows on the tape. Any other class than the two common ones is `FIRST_CLASS` plus its index. */
const [NUMBER, TEXT, NUMBERS, ARRAY, OBJECT, MATRIX, SYSTEM, KNOWN_SYSTEM, COMPLEX] = [0, 1, 2, 3, 4, 5, 6, 7, 8];
const FIRST_CONSTANT = COMPLEX + 1;
const CONSTANTS: unknown[] = [undefined, null, false, true];
const FIRST_CLASS = FIRST_CONSTANT + CONSTANTS.length;

/** The most bytes of a tape that are kept for the next one. */
const REUSED_BYTES = 2 ** 22;

/** How many lists of keys are searched for one that can be used again. */
const RECENT_SHAPES = 16;

const isComplex = (keys: string[], fields: Fields): fields is { re: number; im: number } =>
  keys.length === 2 &&
  keys[0] === 're' &&
  keys[1] === 'im' &&
  typeof fields.re === 'number' &&
  typeof fields.im === 'number';

export class TapeWriter {
  private numbers: Float64Array<ArrayBuffer>;
  private readonly texts = new Map<string, number>();
  private readonly shapes: string[][] = [];
  length = 0;
  /** A system that the reader has too. Systems are immutable, so it need not travel. */
  known: unknown;

  /** It writes over a tape that is no longer needed, as fresh memory costs more than the writing. */
  constructor(used?: Tape) {
    const buffer = used?.numbers.buffer;
    this.numbers = buffer && buffer.byteLength <= REUSED_BYTES ? new Float64Array(buffer) : new Float64Array(256);
  }

  /** Appends values, or throws and appends nothing. */
  append(...values: unknown[]): this {
    const start = this.length;
    try {
      for (const value of values) {
        // Each value follows the position of its end.
        const header = this.length;
        this.reserve(1);
        this.length++;
        this.write(value, 0);
        this.numbers[header] = this.length;
      }
    } catch (error) {
      this.length = start;
      throw error;
    }
    return this;
  }

  finish(): Tape {
    return { numbers: this.numbers.subarray(0, this.length), texts: [...this.texts.keys()], shapes: this.shapes };
  }

  private reserve(count: number): void {
    if (this.length + count <= this.numbers.length) return;
    const larger = new Float64Array(Math.max(2 * this.numbers.length, this.length + count));
    larger.set(this.numbers);
    this.numbers = larger;
  }

  private put(tag: number, value: number): void {
    this.reserve(2);
    this.numbers[this.length++] = tag;
    this.numbers[this.length++] = value;
  }

  private write(value: unknown, depth: number): void {
    if (typeof value === 'number') return this.put(NUMBER, value);
    if (typeof value === 'string') {
      let index = this.texts.get(value);
      if (index === undefined) this.texts.set(value, (index = this.texts.size));
      return this.put(TEXT, index);
    }
    if (typeof value !== 'object' || value === null) {
      const index = CONSTANTS.indexOf(value);
      if (index < 0) throw notPortable(value);
      return this.put(FIRST_CONSTANT + index, 0);
    }
    checkDepth(depth);
    if (Array.isArray(value)) {
      this.put(ARRAY, value.length);
      for (let k = 0; k < value.length; k++) this.write(value[k], depth + 1);
      return;
    }
    if (value instanceof Matrix) {
      this.put(MATRIX, 0);
      return this.writeMatrix(value);
    }
    if (value instanceof DescriptorSystem) {
      if (value === this.known) return this.put(KNOWN_SYSTEM, 0);
      this.put(SYSTEM, value.ts);
      for (const part of [value.A, value.E, value.B, value.C, value.D]) this.writeMatrix(part);
      return;
    }
    if (Object.getPrototypeOf(value) === Object.prototype) return this.writeFields(OBJECT, value as Fields, depth);
    if (isNumbers(value)) return this.writeNumbers(NUMBERS, value.length, value);
    for (let k = 0; k < CLASSES.length; k++) {
      const fields = CLASSES[k].fieldsOf(value);
      if (fields) return this.writeFields(FIRST_CLASS + k, fields, depth);
    }
    return this.writeFields(OBJECT, value as Fields, depth);
  }

  private writeNumbers(first: number, second: number, values: Float64Array): void {
    this.put(first, second);
    this.reserve(values.length);
    this.numbers.set(values, this.length);
    this.length += values.length;
  }

  private writeMatrix({ rows, cols, data }: Matrix): void {
    // The constructor refuses a matrix whose data is gone, before the reader would.
    this.writeNumbers(rows, cols, data?.length === rows * cols ? data : new Matrix(rows, cols, data).data);
  }

  private writeFields(tag: number, fields: Fields, depth: number): void {
    const keys = Object.keys(fields);
    if (tag === OBJECT && isComplex(keys, fields)) {
      this.put(COMPLEX, 0);
      return this.put(fields.re, fields.im);
    }
    this.put(tag, this.shapeOf(keys));
    const values = Object.values(fields);
    for (let k = 0; k < keys.length; k++) this.write(values[k], depth + 1);
  }

  private shapeOf(keys: string[]): number {
    const { shapes } = this;
    for (let k = shapes.length - 1; k >= Math.max(0, shapes.length - RECENT_SHAPES); k--) {
      let same = 0;
      if (shapes[k].length !== keys.length) continue;
      while (same < keys.length && shapes[k][same] === keys[same]) same++;
      if (same === keys.length) return k;
    }
    return shapes.push(keys) - 1;
  }
}

export class TapeReader {
  private offset = 0;
  private end = 0;
  /** The buffer that the arrays of the present value are views of, and the tape's position at its start. */
  private shared?: ArrayBuffer;
  private sharedStart = 0;
  private readonly sharesTape: boolean;
  /** What stands for the writer's `known`. */
  known: unknown;

  /** With `sharesTape`, the values are views of the tape's memory, and must not outlive it. */
  constructor(
    private readonly tape: Tape,
    { sharesTape = false } = {},
  ) {
    this.sharesTape = sharesTape;
    if (sharesTape) this.shared = tape.numbers.buffer;
  }

  get isAtEnd(): boolean {
    return this.offset >= this.tape.numbers.length;
  }

  next(): unknown {
    this.end = this.tape.numbers[this.offset++] | 0;
    if (!this.sharesTape) this.shared = undefined;
    return this.read();
  }

  private readNumbers(count: number): Float64Array {
    const start = this.offset;
    this.offset += count;
    if (!this.shared) {
      if (8 * (this.end - start) > SHARED_BYTES) return this.tape.numbers.slice(start, this.offset);
      this.shared = this.tape.numbers.slice(start, this.end).buffer;
      this.sharedStart = start;
    }
    return new Float64Array(this.shared, 8 * (start - this.sharedStart), count);
  }

  private matrix(): Matrix {
    const rows = this.tape.numbers[this.offset++] | 0;
    const cols = this.tape.numbers[this.offset++] | 0;
    return new Matrix(rows, cols, this.readNumbers(rows * cols));
  }

  private read(): unknown {
    const { numbers, texts, shapes } = this.tape;
    // `| 0` gives the engine's small integers. A count held as a double would slow every object of its shape.
    const tag = numbers[this.offset++] | 0;
    const value = numbers[this.offset++];
    const count = value | 0;
    if (tag === NUMBER) return Object.is(count, value) ? count : value;
    if (tag === TEXT) return texts[count];
    if (tag === COMPLEX) return { re: numbers[this.offset++], im: numbers[this.offset++] };
    if (tag === NUMBERS) return this.readNumbers(count);
    if (tag === MATRIX) return this.matrix();
    if (tag === KNOWN_SYSTEM) return this.known;
    if (tag === SYSTEM) {
      return restoredSystem(this.matrix(), this.matrix(), this.matrix(), this.matrix(), this.matrix(), value);
    }
    if (tag === ARRAY) {
      const entries = new Array<unknown>(count);
      for (let k = 0; k < count; k++) entries[k] = this.read();
      return entries;
    }
    if (tag >= FIRST_CONSTANT && tag < FIRST_CLASS) return CONSTANTS[tag - FIRST_CONSTANT];
    const fields: Fields = {};
    for (const key of shapes[count]) {
      const field = this.read();
      if (key !== '__proto__') fields[key] = field;
    }
    return tag === OBJECT ? fields : CLASSES[tag - FIRST_CLASS].revive(fields);
  }
}
