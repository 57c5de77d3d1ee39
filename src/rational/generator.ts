/** Solves equations with the system pencil S(λ) of G by substitution in its Kronecker-like form (Varga 2004). */
import { Matrix } from '../matrix/index.js';
import type { Realization } from '../model/index.js';
import { kroneckerForm } from '../pencil/kronecker-form.js';
import { freePoleGain, type PoleRequest, withFeedback } from './free-poles.js';
import { inputRange, type ScaledSystem, systemPencil } from './scaled-system.js';

export interface ReducedEquation {
  /**
   * [X0 N]: the states are the unknowns of the right, finite, infinite and left parts, in this order. The inputs are
   * those of the right-hand side, and then the `mr` unknowns that stay free. The outputs are the inputs of G.
   */
  generator: Realization;
  /** The remaining equations, of the left part: Cl·x = Dl·v, for its states x and the right-hand side's inputs v. */
  constraint: { Cl: Matrix; Dl: Matrix };
  /** The orders of the four parts, and the dimension of the right nullspace. */
  sizes: { nr: number; nf: number; ninf: number; nl: number; mr: number };
}

/** S(λ)·[x; u] = rhs·v. */
export function reduceEquation(G: Realization, rhs: Matrix, tolerances: ScaledSystem['tolerances']): ReducedEquation {
  const { M, N } = systemPencil(G);
  const { A, E, Q, Z, right, finite, infinite, left } = kroneckerForm(M, N, { ...tolerances, job: 'reverse' });
  const mr = right.cols - right.rows;
  const order = M.cols - mr;
  const [given, u] = [Q.transposeMul(rhs), Z.rowRange(G.A.rows)];
  return {
    generator: {
      A: A.block(0, order, mr, M.cols),
      E: E.block(0, order, mr, M.cols),
      B: Matrix.hcat(given.rowRange(0, order).neg(), A.block(0, order, 0, mr)),
      C: u.columnRange(mr),
      D: Matrix.hcat(Matrix.zeros(u.rows, rhs.cols), u.columnRange(0, mr)),
    },
    constraint: { Cl: A.block(order, M.rows, M.cols - left.cols, M.cols), Dl: given.rowRange(order) },
    sizes: { nr: right.rows, nf: finite.rows, ninf: infinite.rows, nl: left.cols, mr },
  };
}

/** The states `from` to `to`, without their coupling to the others. */
export function stateRange({ A, E, B, C, D }: Realization, from: number, to: number): Realization {
  return {
    A: A.block(from, to, from, to),
    E: E.block(from, to, from, to),
    B: B.rowRange(from, to),
    C: C.columnRange(from, to),
    D,
  };
}

/** The generator with the poles of its right part assigned, by feedback to the free unknowns. */
export function withRightPoles(
  { generator, sizes }: ReducedEquation,
  request: PoleRequest,
  { time, ts }: ScaledSystem,
): { generator: Realization; fnorm: number } {
  const given = generator.B.cols - sizes.mr;
  const { A, E, B } = stateRange(inputRange(generator, given), 0, sizes.nr);
  const gain = freePoleGain({ A, E: E.scale(1 / time), B }, request, ts);
  const F = Matrix.zeros(generator.B.cols, generator.A.rows).setBlock(given, 0, gain);
  return { generator: withFeedback(generator, F), fnorm: gain.norm() };
}
