/**
 * Models whose answers are known exactly. Their entries are short binary fractions, and they are mixed by Hadamard
 * matrices and scaled by powers of two, so that no rounding occurs in making them.
 */
import { type Complex, Matrix, type Random } from '../../src/matrix/index.js';
import type { Realization } from '../../src/model/index.js';

export const ORDER = 16;

export const smallIntegers = (random: Random, rows: number, cols: number): Matrix =>
  Matrix.build(rows, cols, () => random.pick([-3, -2, -1, 1, 2, 3]));

/** An exactly orthogonal matrix of order 4 or 16: Sylvester's Hadamard matrix, with random signs and order of columns. */
export function exactOrthogonal(random: Random, n: number): Matrix {
  const columns = Array.from({ length: n }, (_, j) => ({ j, sign: random.pick([-1, 1]), key: random.uniform() }));
  columns.sort((a, b) => a.key - b.key);
  const parity = (bits: number): number => (bits.toString(2).split('1').length % 2 ? 1 : -1);
  return Matrix.build(n, n, (i, k) => (columns[k].sign * parity(i & columns[k].j)) / Math.sqrt(n));
}

/** The same transfer function matrix in dense coordinates; with `descriptor`, behind a dense E. */
export function mixed(random: Random, { A, E, B, C, D }: Realization, descriptor = false): Realization {
  const Z = exactOrthogonal(random, A.rows);
  const weights = Matrix.diagonal(Array.from({ length: A.rows }, () => random.integer(1, 4)));
  const L = descriptor ? exactOrthogonal(random, A.rows).mul(weights) : Z;
  return { A: L.mul(A).mulTranspose(Z), E: L.mul(E).mulTranspose(Z), B: L.mul(B), C: C.mulTranspose(Z), D };
}

/** Powers of two from about 1e-6 to 1e6. */
export const randomUnits = (random: Random, n: number): number[] =>
  Array.from({ length: n }, () => 2 ** random.integer(-20, 20));

/** The same transfer function matrix, with the states and the equations in other units. */
export function inOtherUnits(random: Random, { A, E, B, C, D }: Realization): Realization {
  const states = randomUnits(random, A.rows);
  const R = Matrix.diagonal(states);
  const L = Matrix.diagonal(E.isIdentity() ? states.map((unit) => 1 / unit) : randomUnits(random, A.rows));
  return { A: L.mul(A).mul(R), E: L.mul(E).mul(R), B: L.mul(B), C: C.mul(R), D };
}

export const standard = (A: Matrix, B: Matrix, C: Matrix, D = Matrix.zeros(C.rows, B.cols)): Realization => ({
  A,
  E: Matrix.identity(A.rows),
  B,
  C,
  D,
});

/** A stable block diagonal matrix of distinct eigenvalues, whose sizes spread over `octaves` powers of two. */
export function knownSpectrum(random: Random, n: number, octaves: number): { M: Matrix; values: Complex[] } {
  const pairs = Array.from({ length: n / 2 }, (_, k) => {
    const size = 2 ** Math.round((octaves * k) / (n / 2 - 1));
    return { re: (-size * (8 + k)) / 8, im: (size * random.integer(1, 16)) / 8 };
  });
  const blocks = pairs.map(({ re, im }) =>
    Matrix.from([
      [re, im],
      [-im, re],
    ]),
  );
  return {
    M: Matrix.blockDiagonal(...blocks),
    values: pairs.flatMap((value) => [value, { re: value.re, im: -value.im }]),
  };
}

/** A strictly proper model with two inputs and outputs, whose zeros are the eigenvalues of M. */
export function withZeros(random: Random, M: Matrix): Realization {
  const n = M.rows;
  const A = Matrix.blocks([
    [smallIntegers(random, 2, 2), smallIntegers(random, 2, n)],
    [smallIntegers(random, n, 2), M],
  ]);
  return standard(A, Matrix.identity(n + 2, 2), Matrix.identity(2, n + 2));
}

/** Eight resonances k·ω²/(s² + 2ζωs + ω²), each in a channel of its own, and the two norms in closed form. */
export function resonances(random: Random, damping: number): { model: Realization; hinf: number; h2: number } {
  const modes = Array.from({ length: ORDER / 2 }, () => ({
    omega: random.integer(4, 64) / 8,
    gain: random.integer(8, 64) / 8,
  }));
  const part = (entries: (omega: number, gain: number) => number[][]): Matrix =>
    Matrix.blockDiagonal(...modes.map(({ omega, gain }) => Matrix.from(entries(omega, gain))));
  const A = part((omega) => [
    [0, omega],
    [-omega, -2 * damping * omega],
  ]);
  return {
    model: standard(
      A,
      part((omega) => [[0], [omega]]),
      part((_, gain) => [[gain, 0]]),
    ),
    hinf: Math.max(...modes.map(({ gain }) => gain)) / (2 * damping * Math.sqrt(1 - damping * damping)),
    h2: Math.sqrt(modes.reduce((sum, { omega, gain }) => sum + (gain * gain * omega) / (4 * damping), 0)),
  };
}

/** Lags k/(s + a), each in a channel of its own, have the Hankel values k/2a. These fall by `octaves` powers of two. */
export function knownHankelValues(random: Random, octaves: number): { model: Realization; hsv: number[] } {
  const rates = Array.from({ length: ORDER }, () => random.integer(8, 32) / 8);
  const weights = rates.map((_, k) => 2 ** -Math.round((octaves * k) / (2 * (ORDER - 1))));
  const [U, V] = [exactOrthogonal(random, ORDER), exactOrthogonal(random, ORDER)];
  const W = Matrix.diagonal(weights);
  return {
    model: standard(Matrix.diagonal(rates).neg(), W.mul(V), U.mul(W)),
    hsv: rates.map((rate, k) => (weights[k] * weights[k]) / (2 * rate)).sort((a, b) => b - a),
  };
}

/** A model of minimal order 8, with four uncontrollable states and four unobservable ones. */
export function withHiddenModes(random: Random, signals: number): Realization {
  const block = (rows: number, cols: number): Matrix => smallIntegers(random, rows, cols).scale(1 / 4);
  // Distinct modes that every input and output reaches are minimal.
  const A = Matrix.blocks([
    [block(4, 4), block(4, 8), block(4, 4)],
    [0, knownSpectrum(random, 8, 0).M, block(8, 4)],
    [0, 0, block(4, 4)],
  ]);
  const B = Matrix.vcat(block(12, signals), Matrix.zeros(4, signals));
  return standard(A, B, Matrix.hcat(Matrix.zeros(signals, 4), block(signals, 12)));
}

export interface RiccatiProblem {
  A: Matrix;
  B: Matrix;
  Q: Matrix;
  X: Matrix;
}

/** With S skew and W positive, A = (S − W + B·Bᵀ/2)·X and Q = 2·X·W·X have the stabilizing solution X for R = I. */
export function knownRiccatiSolution(random: Random, octaves: number, units: number[]): RiccatiProblem {
  const [U, B, K] = [
    exactOrthogonal(random, ORDER),
    smallIntegers(random, ORDER, 2),
    smallIntegers(random, ORDER, ORDER),
  ];
  const sizes = Array.from(
    { length: ORDER },
    (_, k) => random.integer(4, 7) * 2 ** -Math.round((octaves * k) / (ORDER - 1)),
  );
  const X = U.mul(Matrix.diagonal(sizes)).mulTranspose(U);
  const A = K.sub(K.transpose()).sub(Matrix.identity(ORDER)).add(B.mulTranspose(B), 0.5).mul(X);
  const [T, inverse] = [Matrix.diagonal(units), Matrix.diagonal(units.map((unit) => 1 / unit))];
  return { A: inverse.mul(A).mul(T), B: inverse.mul(B), Q: T.mul(X.mul(X).scale(2)).mul(T), X: T.mul(X).mul(T) };
}
