/** The realization of a polynomial matrix, with A = I and a nilpotent E. */
import { checkOrder, Matrix } from '../matrix/index.js';
import { transposeOf } from './algebra.js';
import { trimmed } from './polynomial.js';
import type { Realization } from './realization.js';
import { powerOfTwo, typicalExponent } from './root-sizes.js';

function columnDegrees(coefficients: readonly Matrix[]): number[] {
  return Array.from({ length: coefficients[0].cols }, (_, j) =>
    coefficients.findLastIndex((P, power) => power === 0 || P.columnRange(j, j + 1).maxAbs() > 0),
  );
}

const orderFor = (degrees: readonly number[]): number =>
  degrees.reduce((order, degree) => order + (degree > 0 ? degree + 1 : 0), 0);

/** For a column of degree d, the states (λ/ω)^d·u, …, (λ/ω)·u, u. */
function byColumns(coefficients: readonly Matrix[], frequency: number): Realization[] {
  const [{ rows, cols }, degrees] = [coefficients[0], columnDegrees(coefficients)];
  checkOrder(orderFor(degrees));
  return degrees.flatMap((degree, column) => {
    if (degree === 0) return [];
    const n = degree + 1;
    const entry = (i: number, power: number): number =>
      power === 0 ? 0 : coefficients[power].get(i, column) * powerOfTwo(power * frequency);
    return {
      A: Matrix.identity(n).scale(powerOfTwo(frequency)),
      E: Matrix.build(n, n, (i, j) => (j === i + 1 ? 1 : 0)),
      B: Matrix.build(n, cols, (i, j) => (i === degree && j === column ? -powerOfTwo(frequency) : 0)),
      C: Matrix.build(rows, n, (i, j) => entry(i, degree - j)),
      D: Matrix.zeros(rows, cols),
    };
  });
}

/** Terms that add up to Σ coefficients[k]·λ^k over k ≥ 1. `frequency` is the exponent of a typical one. */
export function realizePolynomial(coefficients: readonly Matrix[], frequency: number): Realization[] {
  const transposed = coefficients.map((P) => P.transpose());
  return orderFor(columnDegrees(coefficients)) <= orderFor(columnDegrees(transposed))
    ? byColumns(coefficients, Math.round(frequency))
    : byColumns(transposed, Math.round(frequency)).map(transposeOf);
}

/** The exponent of the frequency at which the terms of the entries are of a like size. */
export function frequencyOf(coefficients: readonly Matrix[], fallback: number): number {
  const entries = Array.from(coefficients[0].data, (_, k) =>
    trimmed(
      coefficients
        .map(({ data }) => data[k])
        .slice(1)
        .reverse(),
    ),
  );
  return typicalExponent(entries, fallback);
}
