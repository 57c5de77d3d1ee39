/**
 * Inverses X with G·X·G = G and X·G·X = X (Varga 2001). With a minimal basis R of the range of G, X is the solution Y
 * of G·Y = R times a left inverse U of R. All three are read from one Kronecker-like form, so no pole has to cancel.
 */
import { Matrix } from '../matrix/index.js';
import { productOf, rowOf, transposeOf } from '../model/algebra.js';
import type { DescriptorSystem, Realization } from '../model/index.js';
import { gainRealization } from '../model/realization.js';
import { resultOf } from '../model/system.js';
import type { RankOptions } from '../options/index.js';
import { reduceModel } from '../slicot/realization/sl-gminr.js';
import { type Conditioning, worstOf } from './conditioning.js';
import { freePoleGain, type PoleRequest, requestsPoles, sharePoles } from './free-poles.js';
import { closedGenerator, type ReducedEquation, reduceEquation, rightPoleGain } from './generator.js';
import { solveCompound } from './grsol.js';
import { admissibleInputs, withFeedback } from './loops.js';
import { inputRange, stateRange } from './parts.js';
import { type ScaledSystem, scaledSystem, unscaled, withoutNondynamicModes } from './scaled-system.js';

export type InverseRequest = RankOptions & PoleRequest & { mindeg?: boolean };

export interface Inverse extends Conditioning {
  X: DescriptorSystem;
  nrank: number;
  /** The number of free poles. */
  nfp: number;
  warning?: string;
}

const LOST_POLES =
  'the left Kronecker indices are too long to be found, so the poles that belong to them were not moved';

interface Candidate extends Conditioning {
  X: Realization;
}

/** The equation G·u = y, or that of the transpose. */
interface View {
  G: Realization;
  transposed: boolean;
  equation: ReducedEquation;
}

function viewOf({ model, tolerances }: ScaledSystem, transposed: boolean): View {
  const G = transposed ? transposeOf(model) : model;
  const rhs = Matrix.vcat(Matrix.zeros(G.A.rows, G.D.rows), Matrix.identity(G.D.rows));
  return { G, transposed, equation: reduceEquation(G, rhs, tolerances) };
}

/** The inverse with the requested poles. Those of the left part, if any are moved, are poles of both Y and U. */
function assignedInverse({ G, equation }: View, request: PoleRequest, scaled: ScaledSystem): Candidate {
  const { sizes, constraint } = equation;
  const [rightPoles, leftPoles] = sharePoles('ginv', request, [sizes.nr, sizes.nl]);
  const gain = rightPoleGain(equation, rightPoles, scaled);
  const solver = inputRange(closedGenerator(equation, gain), 0, G.D.rows);
  const [first, order] = [solver.A.rows - sizes.nl, solver.A.rows];

  // The signals that obey the constraint are the range of G, and a feedback F among them moves the poles of R.
  const { bound, free, tcond } = admissibleInputs(constraint);
  const left = stateRange(solver, first, order);
  const E = left.E.scale(1 / scaled.time);
  const F = freePoleGain({ ...withFeedback(left, bound, free), E }, leftPoles, scaled.ts);
  const Y = withFeedback(solver, Matrix.zeros(G.D.rows, order).setBlock(0, first, bound.add(free.mul(F))), free);

  // U takes that feedback off again, with an observer for the states of the left part.
  const isMoved = F.maxAbs() > 0;
  const dual = { A: left.A.transpose(), E: E.transpose(), B: constraint.C.transpose() };
  const K = freePoleGain(dual, isMoved ? leftPoles : {}, scaled.ts).transpose();
  const observer = { A: left.A.add(K.mul(constraint.C)), E: left.E, B: left.B.add(K.mul(constraint.D)), C: F.neg() };
  const U = isMoved ? { ...observer, D: free.transpose() } : gainRealization(free.transpose());

  // A one-sided inverse is irreducible, because G is.
  const X = withoutNondynamicModes(productOf(Y, U), scaled);
  return {
    X: G.D.cols - sizes.mr < G.D.rows ? reduceModel('ginv', X, scaled.options) : X,
    ...worstOf({ tcond }, ...[gain, F, K].map((matrix) => ({ fnorm: matrix.norm() }))),
  };
}

/** For a constant U that keeps the rank, the least-order right inverse of U·G, times U. */
function leastOrderInverse({ G, equation }: View, { options, ts }: ScaledSystem): Candidate {
  const { free, tcond } = admissibleInputs(equation.constraint);
  const U = gainRealization(free.transpose());
  const system = resultOf(rowOf([productOf(U, G), gainRealization(Matrix.identity(free.cols))]), ts);
  const { X, info } = solveCompound('ginv', { system, split: G.D.cols }, { ...options, mindeg: true });
  return { X: productOf(X, U), ...worstOf(info, { tcond }) };
}

export function reflexiveInverse(G: DescriptorSystem, options: InverseRequest): Inverse {
  const scaled = scaledSystem('ginv', G, options);
  const direct = viewOf(scaled, false);
  const { nr, nl, mr } = direct.equation.sizes;
  const nrank = G.inputs - mr;
  const inverseIn = (view: View): Candidate => {
    const { X, ...conditioning } = options.mindeg
      ? leastOrderInverse(view, scaled)
      : assignedInverse(view, options, scaled);
    return { X: view.transposed ? transposeOf(X) : X, ...conditioning };
  };

  // The left part of a view costs states, so the smaller part goes there.
  const views =
    options.mindeg && nr > 0 && nl > 0 ? [direct, viewOf(scaled, true)] : [nl > nr ? viewOf(scaled, true) : direct];
  const { X, ...conditioning } = views
    .map(inverseIn)
    .reduce((best, next) => (next.X.A.rows < best.X.A.rows ? next : best));
  const { input, output, ts } = scaled;
  return {
    X: resultOf(unscaled(X, scaled, { rows: input, columns: output }), ts),
    nrank,
    nfp: nr + nl,
    ...(direct.equation.squaredDown && requestsPoles(options) && { warning: LOST_POLES }),
    ...conditioning,
  };
}
