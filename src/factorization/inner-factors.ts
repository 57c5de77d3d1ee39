/** G = R·X with an inner R, on the states that keep X moderate. */
import { DescriptorError } from '../errors.js';
import { lu, solveTriangular } from '../lapack/index.js';
import { formatComplex, Matrix } from '../matrix/index.js';
import type { DescriptorSystem } from '../model/index.js';
import { slGlme } from '../slicot/equations/sl-glme.js';
import { type InnerBasis, innerBasis, noInnerFactor, splitOutput } from './inner-basis.js';
import { type ClosedLoop, onGivenStates, onLoopStates, type RangeBasis } from './range-basis.js';
import { type Plan, recursiveFactors } from './recursive-factors.js';
import { reflecting } from './stable-graph.js';

export interface RangeFactors extends Pick<InnerBasis, 'ricrez' | 'modes'> {
  R: DescriptorSystem;
  X: DescriptorSystem;
}

/** The output matrix of X may be this much larger than that of the basis. Errors in R grow with the square of the ratio. */
const LARGEST_GROWTH = 1e3;

/** Gains grow exponentially with the number of zeros for each input. With fewer, the Riccati equation is tried at once. */
const MANY_ZEROS = 8;

const isExcessive = ({ C, D }: DescriptorSystem, reading: Matrix): boolean =>
  reading.norm() / Math.hypot(C.norm(), D.norm()) > LARGEST_GROWTH;

/** Closes the loop u = F·x + H⁻¹·v, and then moves its poles one by one, in units that keep each gain small. */
function closedLoop(basis: DescriptorSystem, F: Matrix, H: Matrix, plan: Plan): ClosedLoop {
  const { A, B, C, D, order, outputs } = basis;
  const W = solveTriangular(H, Matrix.identity(H.rows));
  const watched = basis.with({
    A: A.add(B.mul(F)),
    B: B.mul(W),
    C: Matrix.vcat(C.add(D.mul(F)), Matrix.identity(order), F),
    D: Matrix.vcat(D.mul(W), Matrix.zeros(order, W.cols), W),
  });
  const { N } = recursiveFactors(watched, plan, { prescale: false, hasInvertibleE: true });
  const system = N.with({ C: N.C.rowRange(0, outputs), D: N.D.rowRange(0, outputs) });
  return { system, T: N.C.rowRange(outputs, outputs + order), F: N.C.rowRange(outputs + order), H };
}

/**
 * In continuous time, a feedback makes a square basis constant and orthogonal, with the zeros as its poles. Mirroring
 * those keeps it inner, so no Riccati equation is left.
 */
function mirroredZeros(basis: DescriptorSystem): ClosedLoop {
  const { H, reached } = splitOutput(basis);
  const loop = closedLoop(basis, solveTriangular(H, reached).neg(), H, ({ finite }) => {
    const marginal = finite.find(({ re }) => re === 0);
    if (marginal) throw noInnerFactor(`at ${formatComplex(marginal)}`);
    return { keep: finite.map(({ re }) => re < 0), targets: { discrete: false, policy: 'inner' } };
  });
  // One step of Newton's method removes the errors that the single steps have piled up.
  const { A, E, B, C, D } = loop.system;
  const X = slGlme({ task: 'lyapunov', a: A, e: E, c: C.transposeMul(C), schur: true }).x;
  const gain = D.transposeMul(C).add(B.transposeMul(X).mul(E)).neg();
  const system = loop.system.with({ A: A.add(B.mul(gain)), C: C.add(D.mul(gain)) });
  return { ...loop, system, F: loop.F.add(solveTriangular(H, gain)) };
}

/** Whether the feedback of an inner loop is excessive on the states of the basis. */
function needsOwnStates(basis: DescriptorSystem, { T, F, H }: ClosedLoop): boolean {
  const factors = T.rows === T.cols ? lu(T) : undefined;
  if (!factors || factors.singular) return true;
  return isExcessive(basis, factors.solve(H.mul(F).transpose(), { transpose: true }));
}

function unlessUnsolvable<Result>(attempt: () => Result): Result | undefined {
  try {
    return attempt();
  } catch (error) {
    if (error instanceof DescriptorError && error.code === 'no-solution') return undefined;
    throw error;
  }
}

/** The factors with X on the states of G, unless X is huge there or out of reach. */
function directFactors(range: RangeBasis, balance?: boolean): RangeFactors | undefined {
  const loop = unlessUnsolvable(() => innerBasis(range.basis, { balance }));
  if (!loop) return undefined;
  const { inner: R, F, H, ricrez, modes } = loop;
  const reading = Matrix.hcat(H.mul(F).neg(), H);
  return isExcessive(range.basis, reading) ? undefined : { R, X: onGivenStates(range, reading), ricrez, modes };
}

/** On the states of a stable basis, the solution of the Riccati equation is no larger than its observability Gramian. */
function stabilizedFactors(range: RangeBasis, balance?: boolean): RangeFactors {
  const { inputs, order, ts } = range.basis;
  const stable = closedLoop(range.basis, Matrix.zeros(inputs, order), Matrix.identity(inputs), reflecting(ts));
  const { inner: R, F, H, ricrez, modes } = innerBasis(stable.system, { balance });
  return { R, X: onLoopStates(range, { system: R, T: stable.T, F: stable.F.add(F), H }), ricrez, modes };
}

/** Unstable poles that few inputs control make X huge on the states of G. Those of R then take their place. */
export function innerFactors(range: RangeBasis, { balance }: { balance?: boolean }): RangeFactors {
  const { basis } = range;
  const isMirrorable = !basis.isDiscrete && basis.inputs === basis.outputs;
  const hasMany = basis.order > MANY_ZEROS * basis.inputs;
  const early = isMirrorable && hasMany ? unlessUnsolvable(() => mirroredZeros(basis)) : undefined;
  const direct = early && needsOwnStates(basis, early) ? undefined : directFactors(range, balance);
  if (direct) return direct;
  if (!isMirrorable) return stabilizedFactors(range, balance);
  const loop = early ?? mirroredZeros(basis);
  return { R: loop.system, X: onLoopStates(range, loop), ricrez: 0 };
}
