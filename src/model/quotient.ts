/** Inverses, quotients and feedback loops. Each is N·M⁻¹ for an N and an M that share their states. */
import { DescriptorError } from '../errors.js';
import { lu } from '../lapack/index.js';
import { checkOrder, Matrix } from '../matrix/index.js';
import { EPS } from '../options/index.js';
import { productOf } from './algebra.js';
import { hasFullNormalRank } from './invertibility.js';
import { haveSame, type Realization } from './realization.js';

/** The most by which eliminating the input may magnify rounding errors. Past it, the input becomes a state. */
const MAX_GROWTH = 1e3;

type Output = Pick<Realization, 'C' | 'D'>;

/**
 * The size of the terms that stand beside D in the system pencil. A D far below it is no safe pivot, and neither is
 * any D where E is singular: it is then not the gain at infinity, and its inverse would have to cancel there.
 */
function pivotScale({ A, E, B, C, D }: Realization): number {
  if (!E.isIdentity() && lu(E).rcond() < Math.sqrt(EPS)) return Infinity;
  return Math.max(D.norm1(), (C.norm1() / (Math.max(A.norm1(), E.norm1()) || 1)) * B.norm1());
}

/** N·M⁻¹, where N has the states of M. `refusal` is the message for a singular M. */
function sharedQuotient(N: Output, M: Realization, refusal: string, scale = pivotScale(M)): Realization {
  const { A, E, B, C, D } = M;
  const [n, m] = [A.rows, D.rows];
  const factors = lu(D);
  const isSafePivot = m === 0 || factors.rcond() * D.norm1() > scale / MAX_GROWTH;
  if (!(isSafePivot && E.isIdentity()) && !hasFullNormalRank(M)) throw new DescriptorError('no-solution', refusal);
  if (isSafePivot || n === 0) {
    const [F, W] = [factors.solve(C), factors.solve(Matrix.identity(m))];
    return { A: A.sub(B.mul(F)), E, B: B.mul(W), C: N.C.sub(N.D.mul(F)), D: N.D.mul(W) };
  }
  return borderedQuotient(N, M);
}

/** N·M⁻¹ with the inputs of M as states, for an M that is known to be regular. */
export function borderedQuotient(N: Output, { A, E, B, C, D }: Realization): Realization {
  const [n, m] = [A.rows, D.rows];
  checkOrder(n + m);
  return {
    A: Matrix.vcat(Matrix.hcat(A, B), Matrix.hcat(C, D)),
    E: Matrix.blockDiagonal(E, Matrix.zeros(m)),
    B: Matrix.vcat(Matrix.zeros(n, m), Matrix.diagonal(new Float64Array(m).fill(-1))),
    C: Matrix.hcat(N.C, N.D),
    D: Matrix.zeros(N.D.rows, m),
  };
}

const singular = (name: string): string =>
  `${name} is singular (its normal rank is below its size), so it has no inverse; try ginv, grsol or glsol`;

export function inverseOf(G: Realization, name: string): Realization {
  const m = G.D.cols;
  return sharedQuotient({ C: Matrix.zeros(m, G.A.rows), D: Matrix.identity(m) }, G, singular(name));
}

/** N·M⁻¹. Factors with the same A, E and B, as coprime factors have, do not double their states. */
export function quotientOf(N: Realization, M: Realization, name: string): Realization {
  if (haveSame(['A', 'E', 'B'], N, M)) return sharedQuotient(N, M, singular(name));
  return productOf(N, inverseOf(M, name));
}

/** G·(I − K·G)⁻¹, with the states of G first. */
export function closedLoopOf(G: Realization, K: Realization): Realization {
  const [n, k] = [G.A.rows, K.A.rows];
  const loop = productOf(K, G);
  const order = Array.from({ length: n + k }, (_, i) => (i + k) % (n + k));
  const difference = {
    A: loop.A.select(order, order),
    E: loop.E.select(order, order),
    B: loop.B.select(order),
    C: loop.C.select(undefined, order).neg(),
    D: Matrix.identity(G.D.cols).sub(loop.D),
  };
  const output = { C: Matrix.hcat(G.C, Matrix.zeros(G.D.rows, k)), D: G.D };
  const refusal = 'feedback: the loop is ill-posed, as I − sign·H·G is singular at every frequency; check the sign';
  return sharedQuotient(output, difference, refusal, 1 + loop.D.norm1());
}
