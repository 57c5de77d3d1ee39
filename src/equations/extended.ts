/** Matrix sums and products with some twenty bits more than double precision, for residuals. */
import { call, Matrix } from '../matrix/index.js';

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
    if (!factor.low && factor.high.isIdentity()) return this;
    if (!this.low && this.high.isIdentity()) return factor;
    const [m, n, k] = [this.high.rows, factor.high.cols, this.high.cols];
    if (m * n * k === 0) return new Extended(Matrix.zeros(m, n));
    const size = { rows: m, cols: n };
    const { high, low } = call('extended_product', {
      m,
      n,
      k,
      a: this.high,
      has_a_low: this.low !== undefined,
      a_low: this.low ?? 0,
      b: factor.high,
      has_b_low: factor.low !== undefined,
      b_low: factor.low ?? 0,
      high: size,
      low: size,
    });
    return new Extended(high, low);
  }

  transpose(): Extended {
    return new Extended(this.high.transpose(), this.low?.transpose());
  }

  rounded(): Matrix {
    return this.low ? this.high.add(this.low) : this.high;
  }
}
