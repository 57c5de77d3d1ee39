/** Arithmetic on typed rational functions. Products stay products; only a sum multiplies anything out. */
import { DescriptorError } from '../../errors.js';
import { EPS } from '../../options/index.js';
import { checkDegree, degreeOf, expand, type Factored, type Polynomial, splitCommon, trimmed } from '../polynomial.js';

/** gain·λ^power·Π num / Π den, where no factor is constant or has a root at 0. */
export interface Fraction extends Factored {
  readonly gain: number;
  readonly power: number;
}

export const constant = (gain: number): Fraction => ({ gain, power: 0, num: [], den: [] });

export const VARIABLE: Fraction = { ...constant(1), power: 1 };

export const isConstant = ({ power, num, den }: Fraction): boolean => power === 0 && num.length + den.length === 0;

/** About how many multiplications it takes to compare or to multiply out the factors. */
export const costOf = ({ power, num, den }: Fraction): number =>
  20 + (Math.abs(power) + degreeOf(num) + degreeOf(den)) * (1 + num.length + den.length);

function checked(x: Fraction): Fraction {
  if (!Number.isFinite(x.gain) || x.gain === 0)
    throw new DescriptorError('not-finite', 'the result is out of the range of numbers');
  checkDegree(Math.max(degreeOf(x.num) + Math.max(x.power, 0), degreeOf(x.den) + Math.max(-x.power, 0)), 'the result');
  return x;
}

function fromPolynomial(f: Polynomial): Fraction {
  if (!f.every(Number.isFinite)) throw new DescriptorError('not-finite', 'the result is out of the range of numbers');
  const last = f.findLastIndex((coefficient) => coefficient !== 0);
  if (last < 0) return constant(0);
  const power = f.length - 1 - last;
  return last === 0 ? { ...constant(f[0]), power } : { gain: 1, power, num: [f.slice(0, last + 1)], den: [] };
}

export function fromFactored({ num, den }: Factored): Fraction {
  const product = (factors: readonly Polynomial[]): Fraction => factors.map(fromPolynomial).reduce(times, constant(1));
  return over(product(num), product(den));
}

export function toFactored({ gain, power, num, den }: Fraction): Factored {
  const monomial = (coefficient: number, degree: number): Polynomial[] =>
    coefficient === 1 && degree <= 0 ? [] : [[coefficient, ...new Array<number>(Math.max(degree, 0)).fill(0)]];
  const nonEmpty = (factors: Polynomial[]): Polynomial[] => (factors.length > 0 ? factors : [[1]]);
  return { num: nonEmpty([...monomial(gain, power), ...num]), den: nonEmpty([...monomial(1, -power), ...den]) };
}

export function times(x: Fraction, y: Fraction): Fraction {
  if (x.gain === 0 || y.gain === 0) return constant(0);
  return checked({
    gain: x.gain * y.gain,
    power: x.power + y.power,
    num: [...x.num, ...y.num],
    den: [...x.den, ...y.den],
  });
}

export function over(x: Fraction, y: Fraction): Fraction {
  if (y.gain === 0) throw new DescriptorError('not-finite', 'division by zero');
  if (x.gain === 0) return x;
  return checked({
    gain: x.gain / y.gain,
    power: x.power - y.power,
    num: [...x.num, ...y.den],
    den: [...x.den, ...y.num],
  });
}

export const negated = (x: Fraction): Fraction => ({ ...x, gain: 0 - x.gain });

export function plus(x: Fraction, y: Fraction): Fraction {
  if (x.gain === 0 || y.gain === 0) return x.gain === 0 ? y : x;
  const [above, below] = [splitCommon(x.num, y.num), splitCommon(x.den, y.den)];
  const power = Math.min(x.power, y.power);
  const shared = checked({ gain: 1, power, num: above.common, den: [...x.den, ...below.second] });
  const term = (z: Fraction, factors: Polynomial[]): number[] => {
    const coefficients = expand([[z.gain], ...factors]);
    return [...new Array<number>(z.power - power).fill(0), ...coefficients.toReversed()];
  };
  const [first, second] = [term(x, [...above.first, ...below.second]), term(y, [...above.second, ...below.first])];
  const length = Math.max(first.length, second.length);
  const sum = Array.from({ length }, (_, k) => {
    const [a, b] = [first[k] ?? 0, second[k] ?? 0];
    // A coefficient that cancels but for rounding would stand for a root near 0 or ∞.
    return length > 1 && Math.abs(a + b) < 2 * EPS * Math.abs(a) ? 0 : a + b;
  });
  return times(shared, fromPolynomial(trimmed(sum.reverse())));
}

export function raised(x: Fraction, exponent: Fraction): Fraction {
  const k = exponent.gain;
  if (!isConstant(exponent)) throw new DescriptorError('parse', 'an exponent must be a constant');
  if (k < 0) return over(constant(1), raised(x, negated(exponent)));
  if (x.gain === 0) return constant(k === 0 ? 1 : 0);
  if (!Number.isInteger(k)) {
    if (isConstant(x) && x.gain > 0) return checked(constant(k === 0.5 ? Math.sqrt(x.gain) : x.gain ** k));
    throw new DescriptorError('parse', 'only a positive constant can be raised to a power that is not a whole number');
  }
  checkDegree(k * Math.max(degreeOf(x.num), degreeOf(x.den), Math.abs(x.power)), 'the power');
  let result = constant(1);
  for (const bit of k.toString(2)) result = times(times(result, result), bit === '1' ? x : constant(1));
  return result;
}
