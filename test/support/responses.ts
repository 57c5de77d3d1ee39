/** Checks on transfer function matrices, by plain Gaussian elimination that shares no code with `evalfr`. */
import { expect } from 'vitest';
import { solve } from '../../src/lapack/index.js';
import { type Complex, Matrix } from '../../src/matrix/index.js';
import type { Realization } from '../../src/model/index.js';

/** Off the imaginary axis and off the unit circle. */
export const SAMPLE_POINTS: Complex[] = [
  { re: 0.43, im: 1.19 },
  { re: -0.71, im: 0.37 },
  { re: 1.7, im: -2.3 },
];

export function boundaryPoints(ts: number): Complex[] {
  return [0.23, 1.1, 2.7].map((w) => (ts === 0 ? { re: 0, im: w } : { re: Math.cos(w), im: Math.sin(w) }));
}

/**
 * G(λ) as the real matrix [Re −Im; Im Re]. Sums, products and inverses of these stand for the complex ones, and the
 * transpose for the conjugate transpose.
 */
export function valueAt({ A, E, B, C, D }: Realization, { re, im }: Complex) {
  const diagonal = E.scale(re).sub(A);
  const pencil = Matrix.blocks([
    [diagonal, E.scale(-im)],
    [E.scale(im), diagonal],
  ]);
  const twice = (M: Matrix) => Matrix.blockDiagonal(M, M);
  return twice(C)
    .mul(solve(pencil, twice(B)))
    .add(twice(D));
}

/** The two sides agree at every point, relative to their size or to `floor`, whichever is larger. */
export function expectIdentity(
  sides: (at: Complex) => [Matrix, Matrix],
  { tol = 1e-9, floor = 0, points = SAMPLE_POINTS } = {},
) {
  for (const at of points) {
    const [left, right] = sides(at);
    expect(left.sub(right).norm()).toBeLessThanOrEqual(tol * Math.max(left.norm(), right.norm(), floor));
  }
}

export function expectSameResponse(G: Realization, H: Realization, options = {}) {
  expectIdentity((at) => [valueAt(G, at), valueAt(H, at)], options);
}

/** The largest distance, relative to max(1, modulus), when the two lists are paired greedily. */
export function setDistance(actual: Complex[], expected: (Complex | number)[]) {
  if (actual.length !== expected.length) return Infinity;
  const left = [...actual];
  return expected.reduce((worst: number, value) => {
    const { re, im } = typeof value === 'number' ? { re: value, im: 0 } : value;
    const distances = left.map((z) => Math.hypot(z.re - re, z.im - im));
    const nearest = Math.min(...distances);
    left.splice(distances.indexOf(nearest), 1);
    return Math.max(worst, nearest / Math.max(1, Math.hypot(re, im)));
  }, 0);
}

export function expectSameSet(actual: Complex[], expected: (Complex | number)[], tol = 1e-9) {
  expect(setDistance(actual, expected), JSON.stringify({ actual, expected })).toBeLessThanOrEqual(tol);
}
