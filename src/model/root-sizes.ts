/** The orders of magnitude of a polynomial's roots, as exponents of two, read from its coefficients. */
import type { Polynomial } from './polynomial.js';

const bits = new DataView(new ArrayBuffer(8));

/** 2^exponent, held within the range of normal numbers. */
export function powerOfTwo(exponent: number): number {
  bits.setUint32(0, (Math.min(Math.max(exponent, -1022), 1023) + 1023) << 20);
  bits.setUint32(4, 0);
  return bits.getFloat64(0);
}

/** log₂|x| to within 0.09, with the same bits on every platform; −∞ for 0. */
export function roughLog2(x: number): number {
  if (x === 0) return -Infinity;
  bits.setFloat64(0, Math.abs(x));
  return bits.getUint32(0) / 2 ** 20 - 1023;
}

/**
 * The slopes of the Newton polygon, largest first, and −∞ for each root at 0 (the tropical roots of Gaubert and
 * Sharify, 2009). They are rounded so that their partial sums stay next to the polygon.
 */
export function rootExponents(f: Polynomial): number[] {
  const heights = f.map(roughLog2);
  const exponents: number[] = [];
  for (let from = 0; from < f.length - 1;) {
    let [to, slope] = [f.length - 1, -Infinity];
    for (let k = from + 1; k < f.length; k++) {
      const candidate = (heights[k] - heights[from]) / (k - from);
      if (candidate >= slope) [to, slope] = [k, candidate];
    }
    const level = (steps: number): number => Math.round(heights[from] + steps * slope);
    for (let k = 0; k < to - from; k++) exponents.push(slope === -Infinity ? slope : level(k + 1) - level(k));
    from = to;
  }
  return exponents;
}

/** The mean exponent of all nonzero roots, or `fallback` where there is none. */
export function typicalExponent(polynomials: readonly Polynomial[], fallback: number): number {
  let [sum, count] = [0, 0];
  for (const f of polynomials) {
    const last = f.findLastIndex((coefficient) => coefficient !== 0);
    if (last <= 0) continue;
    sum += roughLog2(f[last]) - roughLog2(f[0]);
    count += last;
  }
  return count === 0 ? fallback : sum / count;
}

/** The factors by the rising size of their roots. */
export const bySize = (factors: readonly Polynomial[]): Polynomial[] =>
  factors
    .map((f) => ({ f, key: typicalExponent([f], -Infinity) }))
    .sort((first, second) => first.key - second.key || 0)
    .map(({ f }) => f);
