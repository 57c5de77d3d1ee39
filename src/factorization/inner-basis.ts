/** The inner–outer factorization of a proper system of full column rank, by one Riccati equation (Zhou, Doyle and Glover 1996). */
import { solveRiccati } from '../equations/riccati.js';
import { DescriptorError } from '../errors.js';
import { cholesky, qr, solveTriangular } from '../lapack/index.js';
import type { SchurForm } from '../lapack/schur.js';
import { type Complex, formatComplex, Matrix } from '../matrix/index.js';
import type { DescriptorSystem, Realization } from '../model/index.js';
import { sideOf } from '../options/stability.js';

export interface InnerBasis {
  /** (A + B·F − λE, B·W, C + D·F, D·W). Its product with (A − λE, B, −H·F, H) is the given system. */
  inner: DescriptorSystem;
  F: Matrix;
  /** The inverse of H. */
  W: Matrix;
  /** Upper triangular, with a positive diagonal. */
  H: Matrix;
  /** The Frobenius norm of the Riccati equation's residual, relative to that of its terms. */
  ricrez: number;
  /** The Schur form of `inner`. Its Q and Z are not orthogonal. */
  modes?: () => SchurForm;
}

interface Feedback {
  X: Matrix;
  F: Matrix;
  H: Matrix;
  poles: Complex[];
  modes?: () => SchurForm;
}

const ON_THE_BOUNDARY =
  'there is no inner factor: a zero or a hidden mode lies on the stability boundary, or too near it to tell';

export function noInnerFactor(detail: string, cause?: unknown): DescriptorError {
  const advice = 'try a larger offset, or tolerances that suit the accuracy of the model';
  return new DescriptorError('no-solution', `${ON_THE_BOUNDARY} (${detail}); ${advice}`, { cause });
}

/** Splits the output along the range of D: its parts are `reached`·x + H·u and `rest`·x. The first drives x by `input`. */
export function splitOutput({ B, C, D }: Realization): Record<'H' | 'reached' | 'rest' | 'input', Matrix> {
  const r = D.cols;
  const { Q, R } = qr(D);
  if (D.rows < r || Array.from({ length: r }, (_, k) => R.get(k, k)).includes(0))
    throw noInnerFactor('a zero at infinity');
  const signs = Matrix.diagonal(Array.from({ length: r }, (_, k) => Math.sign(R.get(k, k))));
  const H = signs.mul(R.rowRange(0, r));
  const [reached, rest] = [signs.mul(Q.columnRange(0, r).transposeMul(C)), Q.columnRange(r).transposeMul(C)];
  return { H, reached, rest, input: solveTriangular(H, B, { right: true }) };
}

/** Feeding back the part of the output that lies in the range of D leaves no cross term, and D is never squared. */
function continuousFeedback(model: Realization, prescale: boolean): Feedback {
  const { A, E } = model;
  const { H, reached, rest, input } = splitOutput(model);
  const data = [A.sub(input.mul(reached)), input, rest.transposeMul(rest), Matrix.identity(H.rows)];
  const {
    solution: { X, F, poles },
    form: modes,
  } = solveRiccati('care', data, { E, prescale });
  return { X, F: solveTriangular(H, F.add(reached)).neg(), H, poles, modes };
}

function discreteFeedback({ A, E, B, C, D }: Realization, prescale: boolean): Feedback {
  const data = [A, B, C.transposeMul(C), D.transposeMul(D)];
  const {
    solution: { X, F, poles },
    form: modes,
  } = solveRiccati('dare', data, { E, S: C.transposeMul(D), prescale });
  const H = cholesky(D.transposeMul(D).add(B.transposeMul(X.mul(B))));
  if (!H) throw noInnerFactor('the outer factor is singular at infinity');
  return { X, F: F.neg(), H, poles, modes };
}

/** For the stabilizing X, the Riccati equation is the Lyapunov equation of the closed loop. */
function relativeResidual({ A, E, C, isDiscrete, isStandard }: DescriptorSystem, X: Matrix): number {
  const XE = isStandard ? X : X.mul(E);
  const first = A.transposeMul(isDiscrete ? X.mul(A) : XE);
  const second = isDiscrete ? (isStandard ? X : E.transposeMul(XE)).neg() : first.transpose();
  const third = C.transposeMul(C);
  const residual = first.add(second).add(third).norm();
  return residual === 0 ? 0 : residual / Math.max(first.norm() + second.norm() + third.norm(), 1);
}

/**
 * The feedback and the change of inputs that make R inner. R has an invertible E and full column rank, is stabilizable,
 * and has no zero on the stability boundary. With an `offset`, a pole of the result that close to it is refused.
 */
export function innerBasis(
  R: DescriptorSystem,
  { balance = true, offset }: { balance?: boolean; offset?: number } = {},
): InnerBasis {
  // The Riccati equation squares C and D, whatever their unit is.
  const gain = Math.max(R.C.maxAbs(), R.D.maxAbs()) || 1;
  const model = { ...R, C: R.C.scale(1 / gain), D: R.D.scale(1 / gain) };
  const { X, F, H: factor, poles, modes } = stabilizingFeedback(model, R.isDiscrete, balance);
  const close = offset === undefined ? undefined : poles.find((pole) => sideOf(R.ts, pole, offset) !== 'stable');
  if (close) throw noInnerFactor(`at ${formatComplex(close)}`);

  const { A, B, C, D } = R;
  const H = factor.scale(gain);
  const normalized = (M: Matrix): Matrix => solveTriangular(H, M, { right: true });
  const inner = R.with({ A: A.add(B.mul(F)), B: normalized(B), C: C.add(D.mul(F)), D: normalized(D) });
  const ricrez = relativeResidual(inner.with({ C: inner.C.scale(1 / gain) }), X);
  return { inner, F, W: normalized(Matrix.identity(R.inputs)), H, ricrez, modes };
}

function stabilizingFeedback(model: Realization, discrete: boolean, balance: boolean): Feedback {
  try {
    return (discrete ? discreteFeedback : continuousFeedback)(model, balance);
  } catch (error) {
    const isUnsolvable = error instanceof DescriptorError && error.code === 'no-solution';
    if (!isUnsolvable || error.message.startsWith(ON_THE_BOUNDARY)) throw error;
    throw noInnerFactor('its Riccati equation has no stabilizing solution', error);
  }
}
