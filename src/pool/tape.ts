/**
 * Values as one run of numbers, which moves to another thread without a copy. A structured clone of a small model, with
 * its five buffers, would cost the main thread a good part of what the job costs its worker.
 */
import { checkDepth, CLASSES, type Fields, isNumbers, notPortable } from './classes.js';

export interface Tape {
  readonly numbers: Float64Array<ArrayBuffer>;
  /** Each distinct text or key once. */
  readonly texts: string[];
}

/** What follows on the tape. A class is `FIRST_CLASS` plus its index, and then its fields. */
const [NUMBER, TEXT, NUMBERS, ARRAY, OBJECT, FIRST_CONSTANT] = [0, 1, 2, 3, 4, 5];
const CONSTANTS: unknown[] = [undefined, null, false, true];
const FIRST_CLASS = FIRST_CONSTANT + CONSTANTS.length;

export class TapeWriter {
  private numbers: Float64Array<ArrayBuffer>;
  private readonly texts = new Map<string, number>();
  length = 0;

  constructor(capacity = 256) {
    this.numbers = new Float64Array(capacity);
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
    if (isNumbers(value)) {
      this.put(NUMBERS, value.length);
      this.reserve(value.length);
      this.numbers.set(value, this.length);
      this.length += value.length;
      return;
    }
    for (let k = 0; k < CLASSES.length && value.constructor !== Object; k++) {
      const fields = CLASSES[k].fieldsOf(value);
      if (fields) return this.writeFields(FIRST_CLASS + k, fields, depth);
    }
    return this.writeFields(OBJECT, value as Fields, depth);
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
  /** The first class that refused its fields. The value is still read to its end, so that the next one can be. */
  private failure?: { error: unknown };

  constructor(private readonly tape: Tape) {}

  get isAtEnd(): boolean {
    return this.offset >= this.tape.numbers.length;
  }

  next(): unknown {
    const value = this.read();
    const { failure } = this;
    this.failure = undefined;
    if (failure) throw failure.error;
    return value;
  }

  private read(): unknown {
    const { numbers, texts } = this.tape;
    const tag = numbers[this.offset++];
    const value = numbers[this.offset++];
    if (tag === NUMBER) return value;
    if (tag === TEXT) return texts[value];
    if (tag === NUMBERS) return numbers.slice(this.offset, (this.offset += value));
    if (tag === ARRAY) {
      const entries = [];
      for (let k = 0; k < value; k++) entries.push(this.read());
      return entries;
    }
    if (tag >= FIRST_CONSTANT && tag < FIRST_CLASS) return CONSTANTS[tag - FIRST_CONSTANT];
    const fields: Fields = {};
    for (let k = 0; k < value; k++) {
      const key = this.read() as string;
      const field = this.read();
      if (key !== '__proto__') fields[key] = field;
    }
    try {
      return tag === OBJECT ? fields : CLASSES[tag - FIRST_CLASS].revive(fields);
    } catch (error) {
      this.failure ??= { error };
      return undefined;
    }
  }
}
