/** Solves equations with the system pencil S(λ) of G by substitution in its Kronecker-like form (Varga 2004). */
import { Matrix } from '../matrix/index.js';
import type { Realization } from '../model/index.js';
import { freePoleGain, type PoleRequest } from './free-poles.js';
import { withFeedback } from './loops.js';
import { inputRange, stateRange } from './parts.js';
import type { ScaledSystem } from './scaled-system.js';
import { systemForm } from './system-form.js';

export interface ReducedEquation {
  /**
   * [X0 N]: the states are the unknowns of the right, finite, infinite and left parts, in this order. The inputs are
   * those of the right-hand side, and then the `mr` unknowns that stay free. The outputs are the inputs of G.
   */
  generator: Realization;
  /** The remaining equations, of the left part: C·x + D·v = 0, for its states x and the right-hand side's inputs v. */
  constraint: { C: Matrix; D: Matrix };
  /** The free unknowns and then the states of the right part, as functions of [x; u]. */
  rightUnknowns: Matrix;
  /** The orders of the four parts, and the dimension of the right nullspace. */
  sizes: { nr: number; nf: number; ninf: number; nl: number; mr: number };
  /** Whether redundant equations were left out, so that the constraint does not hold all that it should. */
  squaredDown: boolean;
}

/** S(λ)·[x; u] = rhs·v. With `outputs`, the generator gives outputs·[x; u] in the place of u. */
export function reduceEquation(
  G: Realization,
  rhs: Matrix,
  tolerances: ScaledSystem['tolerances'],
  outputs?: Matrix,
): ReducedEquation {
  const form = systemForm(G, { ...tolerances, job: 'reverse', startQ: rhs.transpose() });
  const { A, E, Z, right, finite, infinite, left, squaredDown } = form;
  const mr = right.cols - right.rows;
  const order = A.cols - mr;
  const [given, u] = [form.Q.transpose(), outputs?.mul(Z) ?? Z.rowRange(G.A.rows)];
  return {
    generator: {
      A: A.block(0, order, mr, A.cols),
      E: E.block(0, order, mr, A.cols),
      B: Matrix.hcat(given.rowRange(0, order).neg(), A.block(0, order, 0, mr)),
      C: u.columnRange(mr),
      D: Matrix.hcat(Matrix.zeros(u.rows, rhs.cols), u.columnRange(0, mr)),
    },
    constraint: { C: A.block(order, A.rows, A.cols - left.cols, A.cols), D: given.rowRange(order).neg() },
    rightUnknowns: Z.columnRange(0, right.cols).transpose(),
    squaredDown,
    sizes: { nr: right.rows, nf: finite.rows, ninf: infinite.rows, nl: left.cols, mr },
  };
}

/** The feedback from the states of the right part to the free unknowns that gives this part the requested poles. */
export function rightPoleGain(
  { generator, sizes }: ReducedEquation,
  request: PoleRequest,
  { time, ts }: ScaledSystem,
): Matrix {
  const { A, E, B } = stateRange(inputRange(generator, generator.B.cols - sizes.mr), 0, sizes.nr);
  return freePoleGain({ A, E: E.scale(1 / time), B }, request, ts);
}

/** The generator under such a feedback. */
export function closedGenerator({ generator }: ReducedEquation, F: Matrix): Realization {
  const { rows: n, cols: m } = generator.B;
  return withFeedback(generator, Matrix.zeros(m, n).setBlock(m - F.rows, 0, F));
}
