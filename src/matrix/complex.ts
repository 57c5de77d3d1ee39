import { DescriptorError, describeValue } from '../errors.js';
import { formatNumber } from './format.js';
import type { Matrix } from './matrix.js';

export interface Complex {
  re: number;
  im: number;
}

/** A complex number, a real one, or `[re, im]`. */
export type ComplexLike = Complex | number | readonly [number, number];

export interface ComplexMatrix {
  re: Matrix;
  im: Matrix;
}

/** Reads a finite complex number, and refuses anything else under the given name. */
export function toComplex(value: ComplexLike, name: string): Complex {
  const given = value as Partial<Complex> | number | unknown[] | null | undefined;
  const parts = typeof given === 'number' ? [given, 0] : Array.isArray(given) ? given : [given?.re, given?.im];
  const [re, im] = parts;
  if (parts.length !== 2 || typeof re !== 'number' || typeof im !== 'number') {
    throw new DescriptorError(
      'option',
      `${name} must be a number, [re, im] or { re, im }, not ${describeValue(value)}`,
    );
  }
  if (!Number.isFinite(re) || !Number.isFinite(im)) {
    throw new DescriptorError('not-finite', `${name} is ${formatComplex({ re, im })}; it must be finite`);
  }
  return { re, im };
}

export const modulus = ({ re, im }: Complex): number => Math.hypot(re, im);

export function meanOf(values: readonly Complex[]): Complex {
  const sum = values.reduce((total, { re, im }) => ({ re: total.re + re, im: total.im + im }), { re: 0, im: 0 });
  return { re: sum.re / values.length, im: sum.im / values.length };
}

export function formatComplex({ re, im }: Complex, digits?: number): string {
  if (im === 0) return formatNumber(re, digits);
  return `${formatNumber(re, digits)} ${im < 0 ? '-' : '+'} ${formatNumber(Math.abs(im), digits)}i`;
}
