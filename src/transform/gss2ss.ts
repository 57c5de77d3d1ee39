import { solveTriangular, upperTriangle } from '../lapack/index.js';
import { triangularSquareRoot } from '../lapack/square-root.js';
import { Matrix } from '../matrix/index.js';
import { DescriptorSystem, type SystemLike, toSystem } from '../model/index.js';
import { oneOf, type RankOptions, rankSchema, readOptions } from '../options/index.js';
import { svdLikeForm } from '../slicot/realization/coordinate-forms.js';
import { modelTolerances } from '../slicot/realization/model-tolerances.js';
import { isStandard, type ModelMatrices } from '../slicot/realization/model.js';
import { eliminateExplicitModes, eliminateNondynamicModes } from '../slicot/realization/nondynamic-modes.js';
import { checkRegular, isClearlyInvertible } from '../slicot/realization/regularity.js';
import { prescale, scaleColumns, scaleRows } from '../slicot/realization/scaling.js';

export interface Gss2ssOptions extends RankOptions {
  /**
   * The shape of E₁₁: the identity (`'ident'`, the default), upper triangular (`'triu'`), or diagonal with the nonzero
   * singular values of E, largest first (`'diag'`). Where G had to be scaled they are those of the scaled E.
   */
  eshape?: 'ident' | 'diag' | 'triu';
}

export interface StateSpaceForm {
  /** Has E = diag(E₁₁, 0) with E₁₁ invertible, and no non-dynamic modes. */
  sys: DescriptorSystem;
  /** The rank of E, which is the order of E₁₁. */
  rankE: number;
}

const isZeroBelow = (M: Matrix, diagonal: number): boolean => upperTriangle(M, diagonal).sub(M).maxAbs() === 0;

/** E^(−1/2)·(A − λE)·E^(−1/2) for a triangular E, after a change of signs. It keeps A's Hessenberg or Schur form. */
function dividedByTriangle({ A, E, B, C, D }: ModelMatrices): ModelMatrices {
  const signs = Array.from({ length: A.rows }, (_, k) => Math.sign(E.get(k, k)));
  const root = triangularSquareRoot(scaleRows(E, signs));
  return {
    A: solveTriangular(root, solveTriangular(root, scaleRows(A, signs)), { right: true }),
    E: Matrix.identity(A.rows),
    B: solveTriangular(root, scaleRows(B, signs)),
    C: solveTriangular(root, C, { right: true }),
    D,
  };
}

/** Divides the first `rank` equations and states by the roots of E's diagonal. */
function dividedByDiagonal({ A, E, B, C, D }: ModelMatrices, rank: number): ModelMatrices {
  const factors = Array.from({ length: A.rows }, (_, k) => (k < rank ? 1 / Math.sqrt(E.get(k, k)) : 1));
  return {
    A: scaleRows(scaleColumns(A, factors), factors),
    E: Matrix.diagonal(factors.map((_, k) => Number(k < rank))),
    B: scaleRows(B, factors),
    C: scaleColumns(C, factors),
    D,
  };
}

function convert(G: DescriptorSystem, { eshape = 'ident', ...options }: Gss2ssOptions): [ModelMatrices, number] {
  const scaled = prescale(G, options, { time: false, signals: false });
  const tolerances = modelTolerances(scaled, options);
  if (!isClearlyInvertible(scaled.E, tolerances.E)) checkRegular('gss2ss', scaled, tolerances, options);
  else if (eshape === 'triu' && isZeroBelow(G.E, 0)) return [G, G.order];
  else if (eshape === 'ident' && isZeroBelow(G.E, 0) && isZeroBelow(G.A, -1)) {
    return [dividedByTriangle(scaled), G.order];
  }
  const form = svdLikeForm(eliminateExplicitModes(scaled, tolerances.A), {
    ...options,
    tolerances,
    diagonal: eshape !== 'triu',
    transformations: false,
  });
  const reduced = eliminateNondynamicModes(form);
  return [eshape === 'ident' ? dividedByDiagonal(reduced, form.rankE) : reduced, form.rankE];
}

/**
 * Converts G to a realization without non-dynamic modes in which E = diag(E₁₁, 0). For a proper G without hidden
 * infinite modes the default gives a standard state-space model, E = I.
 *
 * The model is brought to an SVD-like form, and its algebraic equations are solved. E₁₁ = I is reached by dividing
 * both sides by the roots of the singular values, which loses accuracy if E₁₁ is ill conditioned. Where A is upper
 * Hessenberg and E triangular and invertible, A keeps its form (Varga, DSTOOLS user's guide, section 3.2.3).
 *
 * @example
 * ```ts
 * const G = dss({ A: [[-1, 0], [0, 1]], E: [[2, 0], [0, 0]], B: [[1], [1]], C: [[1, 1]] });
 * const { sys, rankE } = gss2ss(G);
 * console.log(sys.order, rankE, sys.D.get(0, 0)); // 1 1 -1
 * ```
 */
export function gss2ss(system: SystemLike, options?: Gss2ssOptions): StateSpaceForm {
  const given = readOptions('gss2ss', options, { ...rankSchema, eshape: oneOf('ident', 'diag', 'triu') });
  const G = toSystem(system);
  if (isStandard(G)) return { sys: G, rankE: G.order };
  const [{ A, E, B, C, D }, rankE] = convert(G, given);
  return { sys: new DescriptorSystem({ A, E, B, C, D, ts: G.ts }), rankE };
}
