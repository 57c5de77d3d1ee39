/** Polynomials, as they are typed and printed. The operations on models never use them. */
import { DescriptorError } from '../errors.js';
import { EPS } from '../options/index.js';

/** Coefficients, highest power first. The first is nonzero, except in the zero polynomial `[0]`. */
export type Polynomial = readonly number[];

/** A rational function as two products of polynomials, which keeps the roots of each factor apart. */
export interface Factored {
  readonly num: readonly Polynomial[];
  readonly den: readonly Polynomial[];
}

/** The highest degree of a numerator or denominator. */
export const MAX_DEGREE = 1000;

export const degreeOf = (factors: readonly Polynomial[]): number =>
  factors.reduce((degree, factor) => degree + factor.length - 1, 0);

export const isZero = (factors: readonly Polynomial[]): boolean => factors.some((factor) => factor[0] === 0);

export const areEqual = (f: Polynomial, g: Polynomial): boolean =>
  f.length === g.length && f.every((coefficient, k) => coefficient === g[k]);

/** Whether two polynomials differ by no more than the rounding of their coefficients. */
export const areAlike = (f: Polynomial, g: Polynomial): boolean =>
  f.length === g.length && f.every((coefficient, k) => Math.abs(coefficient - g[k]) <= 2 * EPS * Math.abs(coefficient));

export function checkDegree(degree: number, name: string): void {
  if (degree <= MAX_DEGREE) return;
  throw new DescriptorError('limit', `${name} has degree ${degree}, past the limit of ${MAX_DEGREE}; use dss`);
}

/** Without leading zeros and negative zeros. */
export function trimmed(coefficients: readonly number[]): Polynomial {
  const first = coefficients.findIndex((coefficient) => coefficient !== 0);
  return first < 0 ? [0] : coefficients.slice(first).map((coefficient) => coefficient + 0);
}

export function expand(factors: readonly Polynomial[]): Polynomial {
  let product = [1];
  for (const factor of factors) {
    const next = new Array<number>(product.length + factor.length - 1).fill(0);
    for (let i = 0; i < product.length; i++)
      for (let j = 0; j < factor.length; j++) next[i + j] += product[i] * factor[j];
    product = next;
  }
  return trimmed(product);
}

/** The factors that two products have in common, and what is left of each. */
export function splitCommon(
  first: readonly Polynomial[],
  second: readonly Polynomial[],
): { common: Polynomial[]; first: Polynomial[]; second: Polynomial[] } {
  const parts = { common: [] as Polynomial[], first: [] as Polynomial[], second: [...second] };
  for (const factor of first) {
    const match = parts.second.findIndex((other) => areAlike(factor, other));
    if (match < 0) parts.first.push(factor);
    else parts.common.push(...parts.second.splice(match, 1));
  }
  return parts;
}
