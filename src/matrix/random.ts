import { Matrix } from './matrix.js';

/** Seeded random numbers (the small fast counter generator, sfc32), with the same bits on every platform. */
export class Random {
  private readonly state: Int32Array;

  constructor(seed: number) {
    this.state = Int32Array.of(0x9e3779b9, seed, Math.floor(seed / 2 ** 32), 1);
    for (let k = 0; k < 15; k++) this.next();
  }

  private next(): number {
    const { 0: a, 1: b, 2: c, 3: counter } = this.state;
    const output = (a + b + counter) | 0;
    this.state[0] = b ^ (b >>> 9);
    this.state[1] = c + (c << 3);
    this.state[2] = ((c << 21) | (c >>> 11)) + output;
    this.state[3] = counter + 1;
    return output >>> 0;
  }

  uniform(low = 0, high = 1): number {
    return low + ((high - low) * (this.next() * 2 ** 21 + (this.next() >>> 11))) / 2 ** 53;
  }

  /** A whole number from `low` to `high`, both included. */
  integer(low: number, high: number): number {
    return low + Math.floor(this.uniform() * (high - low + 1));
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.integer(0, choices.length - 1)];
  }

  /** Close to a standard normal variate. A sum of twelve uniform ones needs no function whose bits vary by platform. */
  normal(): number {
    let sum = -6;
    for (let k = 0; k < 12; k++) sum += this.next() / 2 ** 32;
    return sum + this.uniform(0, 2 ** -32);
  }

  matrix(rows: number, cols: number = rows): Matrix {
    return Matrix.build(rows, cols, () => this.normal());
  }
}
