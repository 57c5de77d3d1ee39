/**
 * One input and several outputs over a common denominator, realized as a chain of companion blocks, one for each
 * factor. The factors' roots are thus never mixed, and all scaling is by powers of two, which is exact.
 */
import { Matrix } from '../matrix/index.js';
import { EPS } from '../options/index.js';
import { degreeOf, type Polynomial } from './polynomial.js';
import { bySize, powerOfTwo, rootExponents, roughLog2 } from './root-sizes.js';

/** A gain times monic factors. */
export interface Numerator {
  gain: number;
  factors: readonly Polynomial[];
}

export interface Chain {
  A: Matrix;
  b: Matrix;
  /** One row for each numerator. */
  C: Matrix;
  /** The polynomial part of each output, lowest power first. */
  quotients: number[][];
}

/**
 * The signal c·x + q(λ)·u, as the entries of c and then those of q, lowest power first. `bound` is what `value` would
 * be if nothing had cancelled.
 */
interface Signal {
  value: Float64Array;
  bound: Float64Array;
}

/** The nonzero entries of each row of [A b]. */
type Rows = { column: number; entry: number }[][];

/** The signal f(λ)·y by Horner's rule, where λ·x = A·x + b·u. */
function multiplied(y: Signal, f: Polynomial, system: Rows): Signal {
  const n = system.length;
  let { value, bound } = y;
  for (const coefficient of f.slice(1)) {
    const next = { value: y.value.map((x) => coefficient * x), bound: y.bound.map((x) => Math.abs(coefficient) * x) };
    for (let i = 0; i < n; i++) {
      if (bound[i] === 0) continue;
      for (const { column, entry } of system[i]) {
        next.value[column] += value[i] * entry;
        next.bound[column] += Math.abs(value[i] * entry);
      }
    }
    for (let k = n + 1; k < value.length; k++) {
      next.value[k] += value[k - 1];
      next.bound[k] += Math.abs(value[k - 1]);
    }
    ({ value, bound } = next);
    // What is left of a cancellation is rounding noise, which later scaling would blow up into a mode or a zero.
    for (let k = 0; k < value.length; k++) if (Math.abs(value[k]) < 4 * EPS * bound[k]) value[k] = 0;
  }
  return { value, bound };
}

/**
 * `reference` is the exponent of the frequency that scales factors whose roots are at 0. In discrete time the unit
 * circle sets the scale, so no coupling is below 1.
 */
export function realizeChain(
  denominator: readonly Polynomial[],
  numerators: readonly Numerator[],
  reference: number,
  discrete: boolean,
): Chain {
  const n = degreeOf(denominator);
  const size = n + 1 + Math.max(0, ...numerators.map(({ factors }) => degreeOf(factors) - n));
  const unit = (k: number): Signal => {
    const value = new Float64Array(size).fill(1, k, k + 1);
    return { value, bound: value };
  };
  const pending = numerators.map(({ factors }) => bySize(factors));

  // The input enters the last block, which makes A block upper triangular.
  const system: Rows = Array.from({ length: n }, () => []);
  const matrix = Matrix.zeros(n, n + 1);
  const set = (row: number, column: number, entry: number): void => {
    if (entry === 0) return;
    system[row].push({ column, entry });
    matrix.set(row, column, entry);
  };
  let [signal, end, exponent, slack] = [unit(n), n, 0, 0];
  // Several outputs are Newton forms of their numerators, with the poles as nodes from the last block on. Their terms
  // cancel unless the nodes rise in size, so there the input enters at the fastest poles.
  const sections = pending.length === 1 ? bySize(denominator) : bySize(denominator).reverse();
  for (const f of sections) {
    const [degree, start] = [f.length - 1, end - f.length + 1];
    const sizes = rootExponents(f).map((e) => (discrete ? Math.max(e, 0) : Number.isFinite(e) ? e : reference));
    const drive = end === n ? 0 : sizes[0];
    for (let j = end; j <= n; j++) set(start, j, signal.value[j] * powerOfTwo(drive));
    let scale = 0;
    for (let k = 0; k < degree; k++) {
      set(start, start + k, -f[k + 1] * powerOfTwo(-scale));
      if (k === degree - 1) break;
      set(start + k + 1, start + k, powerOfTwo(sizes[k]));
      scale += sizes[k];
    }
    [signal, end, exponent, slack] = [unit(end - 1), start, exponent + drive + scale, slack + degree];
    // A single output takes its zeros along the way, each beside poles of a like size, as filter sections do.
    while (pending.length === 1 && pending[0].length > 0 && pending[0][0].length - 1 <= slack) {
      const [zeros] = pending[0].splice(0, 1);
      signal = multiplied(signal, zeros, system);
      slack -= zeros.length - 1;
      const shift = Math.round(roughLog2(new Matrix(size, 1, signal.value).maxAbs() || 1));
      signal = {
        value: signal.value.map((x) => x * powerOfTwo(-shift)),
        bound: signal.bound.map((x) => x * powerOfTwo(-shift)),
      };
      exponent -= shift;
    }
  }
  const outputs = pending.map((factors, i) =>
    factors
      .reduce((y, f) => multiplied(y, f, system), signal)
      .value.map((x) => x * (numerators[i].gain * powerOfTwo(-exponent)) + 0),
  );
  return {
    A: matrix.columnRange(0, n),
    b: matrix.columnRange(n),
    C: Matrix.build(outputs.length, n, (i, j) => outputs[i][j]),
    quotients: outputs.map((output) => Array.from(output.subarray(n))),
  };
}
