/** Matrix sums and products with some twenty bits more than double precision, for residuals. */
import { Matrix } from '../matrix/index.js';

/**
 * M = head + tail, where the heads in a row (or column) are multiples of one power of two and have so few bits that
 * `terms` products of them add up without rounding (Ozaki, Ogita, Oishi and Rump 2012).
 */
function split({ rows, cols, data }: Matrix, byRows: boolean, terms: number): [Matrix, Matrix] {
  const shifts = new Float64Array(byRows ? rows : cols);
  for (let j = 0, k = 0; j < cols; j++) {
    for (let i = 0; i < rows; i++, k++) {
      const size = Math.abs(data[k]);
      if (size > shifts[byRows ? i : j]) shifts[byRows ? i : j] = size;
    }
  }
  const factor = (1 << 29) * Math.sqrt(terms);
  for (let k = 0; k < shifts.length; k++) shifts[k] = Number.isFinite(4 * shifts[k] * factor) ? shifts[k] * factor : 0;
  const [head, tail] = [Matrix.zeros(rows, cols), Matrix.zeros(rows, cols)];
  for (let j = 0, k = 0; j < cols; j++) {
    for (let i = 0; i < rows; i++, k++) {
      const shift = shifts[byRows ? i : j];
      head.data[k] = data[k] + shift - shift;
      tail.data[k] = data[k] - head.data[k];
    }
  }
  return [head, tail];
}

/** The unevaluated sum `high + low`, in which `low` is the smaller by far. */
export class Extended {
  constructor(
    private readonly high: Matrix,
    private readonly low?: Matrix,
  ) {}

  private static of(value: Extended | Matrix): Extended {
    return value instanceof Extended ? value : new Extended(value);
  }

  /** This plus `sign` times the other, by Knuth's error-free sum. */
  add(other: Extended | Matrix, sign: 1 | -1 = 1): Extended {
    const term = Extended.of(other);
    const [high, low] = [this.high.clone(), this.low?.clone() ?? Matrix.zeros(this.high.rows, this.high.cols)];
    const [highs, lows, termHighs, termLows] = [high.data, low.data, term.high.data, term.low?.data];
    for (let k = 0; k < highs.length; k++) {
      const a = highs[k];
      const b = sign * termHighs[k];
      const part = a + b - a;
      highs[k] = a + b;
      lows[k] += a - (highs[k] - part) + (b - part) + (termLows ? sign * termLows[k] : 0);
    }
    return new Extended(high, low);
  }

  sub(other: Extended | Matrix): Extended {
    return this.add(other, -1);
  }

  mul(other: Extended | Matrix): Extended {
    const factor = Extended.of(other);
    const terms = this.high.cols;
    if (!factor.low && factor.high.isIdentity()) return this;
    if (!this.low && this.high.isIdentity()) return factor;
    const [leftHead, leftTail] = split(this.high, true, terms);
    const [rightHead, rightTail] = split(factor.high, false, terms);
    const leftRest = this.low ? leftTail.add(this.low) : leftTail;
    const rightRest = factor.low ? rightTail.add(factor.low) : rightTail;
    return new Extended(leftHead.mul(rightHead), leftHead.mul(rightRest).add(leftRest.mul(factor.rounded())));
  }

  transpose(): Extended {
    return new Extended(this.high.transpose(), this.low?.transpose());
  }

  rounded(): Matrix {
    return this.low ? this.high.add(this.low) : this.high;
  }
}
