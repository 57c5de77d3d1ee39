/**
 * Least-order solutions of G·X = F. Every solution is X = −U·V⁻¹ for some null vectors [U; V] of [G F], and a minimal
 * cover of type 2 picks those of the least degree for which V is invertible at infinity (Forney 1975; Varga 2004).
 */
import { rq } from '../lapack/index.js';
import { Matrix } from '../matrix/index.js';
import { scaledBy } from '../model/algebra.js';
import type { Realization } from '../model/index.js';
import type { RankOptions } from '../options/index.js';
import type { ObservedPencil } from '../slicot/rational/isolate-chains.js';
import { pencilOf, realizationOf } from './chains.js';
import { type Conditioning, conditionOf, worstOf } from './conditioning.js';
import { drivenBy, minimalCover } from './minimal-cover.js';
import { outputRange } from './scaled-system.js';

export interface LeastOrderSolution extends Conditioning {
  X: Realization;
}

/** The null vectors [U; V] of the least degree with V, the rows from `m` on, invertible at infinity. */
function leastVectors(basis: Realization, m: number, options: RankOptions): Conditioning & { vectors: Realization } {
  const rows = basis.D.rows;
  // The inputs that V does not feel at infinity come last, and are free to lower the order.
  const Z = rq(basis.D.rowRange(m)).Q.transpose().reverseColumns();
  const { reduced, tcond, fnorm } = minimalCover(
    { ...basis, B: basis.B.mul(Z), D: basis.D.mul(Z) },
    rows - m,
    2,
    options,
  );
  const vectors = outputRange(reduced, 0, rows);
  return { vectors, ...worstOf({ tcond, fnorm }, { tcond: conditionOf(vectors.D.rowRange(m)) }) };
}

/** The proper solution of the least order, from a proper basis of the nullspace of [G F]. G has `m` inputs. */
export function leastProperSolution(basis: Realization, m: number, options: RankOptions): LeastOrderSolution {
  const { vectors, ...conditioning } = leastVectors(basis, m, options);
  return { X: scaledBy(outputRange(drivenBy(vectors, m, basis.D.rows), 0, m), -1), ...conditioning };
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
 * The solution of the least McMillan degree, with non-dynamic modes. It has no pole at almost any point, so it is the
 * least-order proper solution in a variable that has such a point at infinity.
 */
export function leastImproperSolution(basis: Realization, m: number, options: RankOptions): LeastOrderSolution {
  const pencil = pencilOf(basis);
  const balance = pencil.M.norm() / pencil.N.norm();
  const views = TURNS.map((tangent) => {
    const view = withCompressedN(turned({ ...pencil, N: pencil.N.scale(balance) }, tangent));
    return { tangent, view, condition: conditionOf(view.D.rowRange(m)) };
  });
  const { tangent, view } = views.reduce((best, next) => (next.condition < best.condition ? next : best));
  const { vectors, ...conditioning } = leastVectors(view, m, options);

  const { M, N, W } = turned(pencilOf(vectors), -tangent);
  const [U, V] = [W.rowRange(0, m), W.rowRange(m)];
  const X = {
    A: Matrix.vcat(M, V),
    E: Matrix.vcat(N.scale(1 / balance), Matrix.zeros(V.rows, V.cols)),
    B: Matrix.vcat(Matrix.zeros(M.rows, V.rows), Matrix.identity(V.rows)),
    C: U,
    D: Matrix.zeros(m, V.rows),
  };
  return { X, ...conditioning };
}
