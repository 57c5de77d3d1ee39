/**
 * Values as one run of numbers, which moves to another thread without a copy. A structured clone of a small model, with
 * its five buffers, would cost the main thread a good part of what the job costs its worker.
 */
import { Matrix } from '../matrix/index.js';
import { DescriptorSystem, restoredSystem } from '../model/system.js';
import { checkDepth, CLASSES, type Fields, isNumbers, notPortable } from './classes.js';

export interface Tape {
  readonly numbers: Float64Array<ArrayBuffer>;
  /** Each distinct text or key once. */
  readonly texts: string[];
}

/** What follows on the tape. Any other class than the two common ones is `FIRST_CLASS` plus its index. */
const [NUMBER, TEXT, NUMBERS, ARRAY, OBJECT, MATRIX, SYSTEM, FIRST_CONSTANT] = [0, 1, 2, 3, 4, 5, 6, 7];
const CONSTANTS: unknown[] = [undefined, null, false, true];
const FIRST_CLASS = FIRST_CONSTANT + CONSTANTS.length;

/** The most bytes of a tape that are kept for the next one. */
const REUSED_BYTES = 2 ** 22;

export class TapeWriter {
  private numbers: Float64Array<ArrayBuffer>;
  private readonly texts = new Map<string, number>();
  length = 0;

  /** It writes over a tape that is no longer needed, as fresh memory costs more than the writing. */
  constructor(used?: Tape) {
    const buffer = used?.numbers.buffer;
    this.numbers = buffer && buffer.byteLength <= REUSED_BYTES ? new Float64Array(buffer) : new Float64Array(256);
  }

  /** Appends a value, or throws and appends nothing. */
  append(value: unknown): this {
    const start = this.length;
    try {
      this.write(value, 0);
    } catch (error) {
      this.length = start;
      throw error;
    }
    return this;
  }

  finish(): Tape {
    return { numbers: this.numbers.subarray(0, this.length), texts: [...this.texts.keys()] };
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
      if (!CONSTANTS.includes(value)) throw notPortable(value);
      return this.put(FIRST_CONSTANT + CONSTANTS.indexOf(value), 0);
    }
    checkDepth(depth);
    if (Array.isArray(value)) {
      this.put(ARRAY, value.length);
      for (const entry of value) this.write(entry, depth + 1);
      return;
    }
    if (value instanceof Matrix) return this.writeMatrix(value);
    if (value instanceof DescriptorSystem) {
      this.put(SYSTEM, value.ts);
      for (const part of [value.A, value.E, value.B, value.C, value.D]) this.writeMatrix(part);
      return;
    }
    if (isNumbers(value)) return this.writeNumbers(NUMBERS, value);
    for (let k = 0; k < CLASSES.length && value.constructor !== Object; k++) {
      const fields = CLASSES[k].fieldsOf(value);
      if (fields) return this.writeFields(FIRST_CLASS + k, fields, depth);
    }
    return this.writeFields(OBJECT, value as Fields, depth);
  }

  private writeNumbers(tag: number, values: Float64Array): void {
    this.put(tag, values.length);
    this.reserve(values.length);
    this.numbers.set(values, this.length);
    this.length += values.length;
  }

  private writeMatrix({ rows, cols, data }: Matrix): void {
    // The constructor refuses a matrix whose data is gone, before the reader would.
    this.writeNumbers(MATRIX, new Matrix(rows, cols, data).data);
    this.put(rows, cols);
  }

  private writeFields(tag: number, fields: Fields, depth: number): void {
    const keys = Object.keys(fields);
    this.put(tag, keys.length);
    for (const key of keys) {
      this.write(key, depth);
      this.write(fields[key], depth + 1);
    }
  }
}

export class TapeReader {
  private offset = 0;

  /** With `subarray`, the values share the tape's memory, and must not outlive it. */
  constructor(
    private readonly tape: Tape,
    private readonly take: 'slice' | 'subarray' = 'slice',
  ) {}

  get isAtEnd(): boolean {
    return this.offset >= this.tape.numbers.length;
  }

  next(): unknown {
    const { numbers, texts } = this.tape;
    const tag = numbers[this.offset++];
    const value = numbers[this.offset++];
    if (tag === NUMBER) return value;
    if (tag === TEXT) return texts[value];
    if (tag === NUMBERS || tag === MATRIX) {
      const data = numbers[this.take](this.offset, (this.offset += value));
      return tag === NUMBERS ? data : new Matrix(numbers[this.offset++], numbers[this.offset++], data);
    }
    if (tag === SYSTEM) {
      const part = (): Matrix => this.next() as Matrix;
      return restoredSystem(part(), part(), part(), part(), part(), value);
    }
    if (tag === ARRAY) {
      const entries = [];
      for (let k = 0; k < value; k++) entries.push(this.next());
      return entries;
    }
    if (tag >= FIRST_CONSTANT && tag < FIRST_CLASS) return CONSTANTS[tag - FIRST_CONSTANT];
    const fields: Fields = {};
    for (let k = 0; k < value; k++) {
      const key = this.next() as string;
      const field = this.next();
      if (key !== '__proto__') fields[key] = field;
    }
    return tag === OBJECT ? fields : CLASSES[tag - FIRST_CLASS].revive(fields);
  }
}
