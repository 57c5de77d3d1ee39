/** What norms and model reduction start from: the proper part of G in a reduced form, and the places of its poles. */
import { DescriptorError } from '../errors.js';
import { checkConvergence } from '../lapack/index.js';
import { call, type Complex, formatComplex } from '../matrix/index.js';
import type { DescriptorSystem } from '../model/index.js';
import { nonNegative, type RankOptions, rankOptionsOf, rankSchema, toleranceFor } from '../options/index.js';
import { type Side, sideOf } from '../options/stability.js';
import { isStandard, type ModelMatrices } from '../slicot/realization/model.js';
import { prescale, unscale } from '../slicot/realization/scaling.js';
import { reduceModel } from '../slicot/realization/sl-gminr.js';
import { complexList } from '../slicot/spectral/sl-gsep.js';
import { normsOf, splitPolynomial } from './polynomial-part.js';

/** The options of the functions that depend on whether poles are stable. */
export interface BoundaryOptions extends RankOptions {
  /**
   * A pole within this distance of the stability boundary counts as on it. By default a pole is on the boundary when
   * rounding errors in A and E can account for its distance, which holds in any unit of time.
   */
  offset?: number;
}

export const boundarySchema = { ...rankSchema, offset: nonNegative };

export interface LocatedPoles {
  /** The proper part, in Hessenberg or Schur form with an invertible E. */
  proper: ModelMatrices;
  /** G minus the proper part, in triangular form; absent if G is proper. */
  polynomial?: ModelMatrices;
  isStrictlyProper: boolean;
  /** The eigenvalues of the proper part, and where each lies. */
  poles: Complex[];
  sides: Side[];
  /** Whether hidden modes have been removed. */
  isReduced: boolean;
  /** ‖A‖/‖E‖, to which the errors of the poles are proportional. */
  rate: number;
}

type Request = BoundaryOptions & { operation: string; ts: number; form: 'hessenberg' | 'schur' };

const SIDES = ['stable', 'boundary', 'unstable'] as const;

/** The eigenvalues of a realization, hidden ones included. `leastRate` is the `rate` of the model it was reduced from. */
export function locateEigenvalues(
  model: ModelMatrices,
  request: Request,
  leastRate = 0,
): LocatedPoles & { hasImpulsiveModes: boolean } {
  const { operation, ts, offset } = request;
  const scaled = prescale(model, request);
  const norms = normsOf(scaled);
  const split = splitPolynomial(operation, scaled, request, norms);
  const { A, E, B, C, D } = unscale(split.finite, scaled.scaling);
  const [n, m, p] = [A.rows, D.cols, D.rows];
  const isProper = split.coefficients.length <= 1;
  const noise = toleranceFor(request, 'A', Math.min(norms.B, norms.C), model.A.rows).lower;
  const common = {
    polynomial: isProper ? undefined : unscale(split.infinite, scaled.scaling),
    isStrictlyProper: isProper && (split.coefficients[0]?.maxAbs() ?? 0) <= noise,
    hasImpulsiveModes: split.infinite.E.maxAbs() > 0,
    isReduced: false,
    rate: n === 0 ? leastRate : Math.max(leastRate, (norms.A * scaled.scaling.time) / norms.E),
  };
  if (n === 0) return { ...common, proper: { A, E, B, C, D }, poles: [], sides: [] };

  for (const M of [A, B, C, D]) {
    if (!Number.isFinite(M.maxAbs()))
      throw new DescriptorError('not-finite', `${operation}: G overflows; try other units`);
  }
  const flags = { discrete: ts !== 0, standard: isStandard(split.finite), schur: request.form === 'schur' };
  const sizes = { norm_a: common.rate * norms.E, norm_e: norms.E };
  const result = call('locate_poles', { ...flags, ...sizes, n, m, p, a: A, e: E, b: B, c: C, wr: n, wi: n, sides: n });
  checkConvergence(operation, Number(result.failed), 'the eigenvalue iteration');
  const poles = complexList(result.wr, result.wi);
  const sides = poles.map((pole, k) => (offset === undefined ? SIDES[result.sides[k] + 1] : sideOf(ts, pole, offset)));
  return { ...common, proper: { A: result.a, E: result.e, B: result.b, C: result.c, D }, poles, sides };
}

/**
 * The poles of G, which decide a result unless they all lie on the `harmless` sides. Hidden modes on those sides change
 * nothing, so the rank decisions that remove hidden modes are only risked when there is an eigenvalue elsewhere.
 */
export function locatePoles(
  G: DescriptorSystem,
  request: Omit<Request, 'ts'> & { harmless: readonly Side[] },
): LocatedPoles {
  const full = { ...request, ts: G.ts };
  const located = locateEigenvalues(G, full);
  if (located.sides.every((side) => request.harmless.includes(side))) return located;
  const reduced = reduceModel(request.operation, G, { ...rankOptionsOf(request), job: 'irreducible' });
  return reduced.A.rows === G.order ? located : { ...locateEigenvalues(reduced, full, located.rate), isReduced: true };
}

/** A realization of G in Schur form with an invertible E, or an error that says why G is not stable. */
export function stableRealization(operation: string, G: DescriptorSystem, options: BoundaryOptions): ModelMatrices {
  const { proper, polynomial, poles, sides } = locatePoles(G, {
    ...options,
    operation,
    form: 'schur',
    harmless: ['stable'],
  });
  const k = sides.findIndex((side) => side !== 'stable');
  if (!polynomial && k < 0) return proper;
  const where = sides[k] === 'boundary' ? 'on the stability boundary' : 'outside the stability region';
  const cause = polynomial ? 'it is improper' : `its pole ${formatComplex(poles[k])} lies ${where}`;
  const advice = `gsdec(G, { job: 'stable' }) splits off its stable part`;
  throw new DescriptorError('no-solution', `${operation}: G must be stable and proper, but ${cause}; ${advice}`);
}
