/**
 * Solutions of G·X = F from the nullspace of [G F]: every solution is X = −U·V⁻¹ for some null vectors [U; V], and the
 * zeros that G and F share have already cancelled in a minimal basis of them (Forney 1975).
 */
import { rankOf, rq } from '../lapack/index.js';
import { Matrix } from '../matrix/index.js';
import { scaledBy } from '../model/algebra.js';
import type { Realization } from '../model/index.js';
import { toleranceFor } from '../options/index.js';
import type { ObservedPencil } from '../slicot/rational/isolate-chains.js';
import { pencilOf, realizationOf } from './chains.js';
import { type Conditioning, conditionOf, worstOf } from './conditioning.js';
import { admissibleInputs, drivenBy, withFeedback } from './loops.js';
import { minimalCover } from './minimal-cover.js';
import { outputRange } from './parts.js';
import { controllablePart, derivedTolerances, type ScaledSystem, withoutNondynamicModes } from './scaled-system.js';

/** In all of this file a basis has the outputs [U; V], of which U has `m`. */
export interface Quotient extends Conditioning {
  /** A minimal realization. */
  X: Realization;
}

/** Whether V has full row rank at infinity, so that a proper solution exists. */
export function hasProperSolution({ A, D }: Realization, m: number, { options }: ScaledSystem): boolean {
  return rankOf(D.rowRange(m), toleranceFor(options, 'E', 1, A.rows + D.rows)) === D.rows - m;
}

function properQuotient(vectors: Realization, m: number): Quotient {
  const X = scaledBy(outputRange(drivenBy(vectors, m, vectors.D.rows), 0, m), -1);
  return { X, tcond: conditionOf(vectors.D.rowRange(m)), fnorm: 0 };
}

/** Nothing is inverted here: the rows of V become further equations. */
function improperQuotient({ M, N, W }: ObservedPencil, m: number, scaled: ScaledSystem): Quotient {
  const [U, V] = [W.rowRange(0, m), W.rowRange(m)];
  const X = {
    A: Matrix.vcat(M, V),
    E: Matrix.vcat(N, Matrix.zeros(V.rows, V.cols)),
    B: Matrix.vcat(Matrix.zeros(M.rows, V.rows), Matrix.identity(V.rows)),
    C: U,
    D: Matrix.zeros(m, V.rows),
  };
  return { X: withoutNondynamicModes(X, scaled), tcond: 1, fnorm: 0 };
}

const after = (step: Partial<Conditioning>, quotient: Quotient): Quotient => ({
  ...quotient,
  ...worstOf(step, quotient),
});

/** The solution along which some further outputs of the basis, its last `constraints`, vanish. */
export function constrainedSolution(
  basis: Realization,
  { m, constraints, proper }: { m: number; constraints: number; proper: boolean },
  scaled: ScaledSystem,
): Quotient {
  const rows = basis.D.rows - constraints;
  const { bound, free } = admissibleInputs(outputRange(basis, rows));
  const closed = withFeedback(outputRange(basis, 0, rows), bound, free);
  const vectors = constraints > 0 ? controllablePart(closed, scaled) : closed;
  return proper ? properQuotient(vectors, m) : improperQuotient(pencilOf(vectors), m, scaled);
}

/** The null vectors of the least degree for which V is invertible at infinity: a cover of type 2 (Varga 2004). */
function leastVectors(basis: Realization, m: number, scaled: ScaledSystem): Conditioning & { vectors: Realization } {
  const rows = basis.D.rows;
  // The inputs that V does not feel at infinity come last, and are free to lower the order.
  const Z = rq(basis.D.rowRange(m)).Q.transpose().reverseColumns();
  const model = { ...basis, B: basis.B.mul(Z), D: basis.D.mul(Z) };
  const { reduced, tcond, fnorm } = minimalCover(model, rows - m, 2, derivedTolerances(scaled));
  return { vectors: outputRange(reduced, 0, rows), tcond, fnorm };
}

export function leastProperSolution(basis: Realization, m: number, scaled: ScaledSystem): Quotient {
  const { vectors, ...cover } = leastVectors(basis, m, scaled);
  return after(cover, properQuotient(vectors, m));
}

/** Tangents of angles by which to turn the sphere of λ. The one that keeps furthest from the poles of X is used. */
const TURNS = [0.7390851332, -1.3247179572, 2.6854520011];

/** The same pencil in a variable that is turned on the Riemann sphere, which moves another point to infinity. */
function turned({ M, N, W }: ObservedPencil, tangent: number): ObservedPencil {
  const cosine = 1 / Math.sqrt(1 + tangent * tangent);
  return { M: M.add(N, -tangent).scale(cosine), N: N.add(M, tangent).scale(cosine), W };
}

function withCompressedN({ M, N, W }: ObservedPencil): Realization {
  const { R, Q } = rq(N);
  return realizationOf({ M: M.mulTranspose(Q), N: R, W: W.mulTranspose(Q) });
}

/**
 * The solution of the least McMillan degree. It has no pole at almost any point, so it is the least-order proper
 * solution in a variable that has such a point at infinity.
 */
export function leastImproperSolution(basis: Realization, m: number, scaled: ScaledSystem): Quotient {
  const pencil = pencilOf(basis);
  const balance = pencil.M.norm() / pencil.N.norm() || 1;
  const views = TURNS.map((tangent) => {
    const view = withCompressedN(turned({ ...pencil, N: pencil.N.scale(balance) }, tangent));
    return { tangent, view, condition: conditionOf(view.D.rowRange(m)) };
  });
  const { tangent, view } = views.reduce((best, next) => (next.condition < best.condition ? next : best));
  const { vectors, ...cover } = leastVectors(view, m, scaled);
  const { M, N, W } = turned(pencilOf(vectors), -tangent);
  return after(cover, improperQuotient({ M, N: N.scale(1 / balance), W }, m, scaled));
}
