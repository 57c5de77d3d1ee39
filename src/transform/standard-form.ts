/** What sampling and simulation stand on: a model with E = I, and its exact step over an interval. */
import { DescriptorError } from '../errors.js';
import { Matrix } from '../matrix/index.js';
import type { DescriptorSystem } from '../model/index.js';
import { poleStructure } from '../pencil/system-structure.js';
import { mb05od } from '../slicot/exponential/mb05od.js';
import { gminreal } from './gminreal.js';
import { gss2ss } from './gss2ss.js';

/** A standard model with the transfer function matrix of G, or `undefined` where that is improper. */
export function standardForm(G: DescriptorSystem): DescriptorSystem | undefined {
  if (G.isStandard) return G;
  const { nrank, miev } = poleStructure(G.A, G.E, {});
  if (nrank < G.order)
    throw new DescriptorError('singular-pencil', 'the pencil A − λE of G is singular; check the model');
  // Infinite blocks above size 1 do no harm where no input reaches them, or no output shows them.
  const { sys, rankE } = gss2ss(miev.every((size) => size === 1) ? G : gminreal(G).sys);
  return rankE === sys.order ? sys : undefined;
}

export interface HoldStep {
  /** exp(A·h). */
  transition: Matrix;
  /** The state that a constant unit input leaves. */
  constant: Matrix;
  /** The state that an input leaves which rises from 0 to 1; it has no columns unless asked for. */
  ramp: Matrix;
}

/** The step of ẋ = A·x + B·u over the time h, from one exponential (Van Loan, IEEE TAC 23, 1978). */
export function holdStep(A: Matrix, B: Matrix, h: number, withRamp: boolean, operation: string): HoldStep {
  const [n, m] = [A.rows, B.cols];
  const size = n + (withRamp ? 2 * m : m);
  const augmented = Matrix.zeros(size).setBlock(0, 0, Matrix.hcat(A, B).scale(h));
  if (withRamp) augmented.setBlock(n, n + m, Matrix.identity(m));
  try {
    const top = mb05od({ balanc: 'S', a: augmented }).a.rowRange(0, n);
    return { transition: top.columnRange(0, n), constant: top.columnRange(n, n + m), ramp: top.columnRange(n + m) };
  } catch (cause) {
    if (!(cause instanceof DescriptorError) || cause.code === 'limit') throw cause;
    const message = `${operation}: the state of G overflows within a time of ${h}; take a shorter one`;
    throw new DescriptorError('no-solution', message, { cause });
  }
}
