/** Seeded coefficients for matrix equations, and the residuals of their solutions. */
import { randomOrthogonal } from '../../src/lapack/index.js';
import { eigenvalues } from '../../src/lapack/schur.js';
import { Matrix, modulus, type Random } from '../../src/matrix/index.js';
import { expectSmall } from './ratios.js';

export const symmetric = (M: Matrix) => M.add(M.transpose());
export const gram = (M: Matrix) => M.transposeMul(M);

/** Singular values between 0.5 and 2. */
export function wellConditioned(random: Random, n: number) {
  const values = Matrix.diagonal(Array.from({ length: n }, () => random.uniform(0.5, 2)));
  return randomOrthogonal(random, n).mul(values).mul(randomOrthogonal(random, n));
}

/** A stable pencil whose least stable eigenvalue is well inside the stability region. */
export function stablePencil(random: Random, n: number, discrete: boolean, general: boolean) {
  const E = general ? wellConditioned(random, n) : Matrix.identity(n);
  const A = random.matrix(n);
  const values = eigenvalues(A, E);
  if (discrete) return { A: A.scale(random.uniform(0.3, 0.95) / Math.max(1e-3, ...values.map(modulus))), E };
  return { A: A.add(E, -Math.max(0, ...values.map(({ re }) => re)) - random.uniform(0.1, 1)), E };
}

/** A diagonal matrix of powers of two up to 2^±`bits`, and its inverse. */
export function units(random: Random, n: number, bits: number) {
  const factors = Array.from({ length: n }, () => 2 ** random.integer(-bits, bits));
  return [Matrix.diagonal(factors), Matrix.diagonal(factors.map((factor) => 1 / factor))];
}

/** AᵀXE + EᵀXA = C or AᵀXA − EᵀXE = C; `transposed` takes Aᵀ and Eᵀ. */
export function expectLyapunov(
  pencil: { A: Matrix; E: Matrix },
  X: Matrix,
  C: Matrix,
  discrete: boolean,
  transposed: boolean,
) {
  const [A, E] = [pencil.A, pencil.E].map((M) => (transposed ? M.transpose() : M));
  const term = (left: Matrix, right: Matrix) => left.transposeMul(X).mul(right);
  const residual = (discrete ? term(A, A).sub(term(E, E)) : term(A, E).add(term(E, A))).sub(C);
  const size = discrete ? A.norm() ** 2 + E.norm() ** 2 : 2 * A.norm() * E.norm();
  expectSmall(residual, size * X.norm() + C.norm(), 'the residual of the Lyapunov equation');
}

export const relativeError = (X: Matrix, exact: Matrix) => X.sub(exact).norm() / (exact.norm() || 1);
