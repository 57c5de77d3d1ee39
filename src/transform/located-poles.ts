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
import { leaveUnsplit, normsOf, splitPolynomial } from './polynomial-part.js';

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
  /** Whether the realization has infinite poles, hidden or not. */
  hasImpulsiveModes: boolean;
  /** The eigenvalues of the proper part, and where each lies. */
  poles: Complex[];
  sides: Side[];
  /** Whether hidden modes have been removed. */
  isReduced: boolean;
  /** ‖A‖/‖E‖, to which the errors of the poles are proportional. */
  rate: number;
}

/** `operation` names the caller in an error. */
interface Request {
  operation: string;
  form: 'hessenberg' | 'schur';
  options: BoundaryOptions;
  /**
   * In discrete time, leave the infinite eigenvalues in `proper`, among the unstable ones. Infinity is far from the unit
   * circle, so the L norms need neither the rank decisions nor the decoupling, which can be ill-conditioned.
   */
  unsplit?: boolean;
}

const SIDES = ['stable', 'boundary', 'unstable'] as const;

/** Reduces a model whose A has errors in proportion to `rate`·`normE`. */
function reduce(
  model: ModelMatrices,
  ts: number,
  { operation, form, options: { offset } }: Request,
  rate: number,
  normE: number,
): Pick<LocatedPoles, 'proper' | 'poles' | 'sides'> {
  const { A, E, B, C, D } = model;
  const [n, m, p] = [A.rows, D.cols, D.rows];
  if (![A, B, C, D].every((M) => Number.isFinite(M.maxAbs()))) {
    throw new DescriptorError('not-finite', `${operation}: the proper part of G overflows; try other units`);
  }
  if (n === 0) return { proper: model, poles: [], sides: [] };
  const [discrete, standard, schur] = [ts !== 0, isStandard(model), form === 'schur'];
  const [e, norm_a, norm_e] = [standard ? { rows: n, cols: 0 } : E, rate * normE, normE];
  const args = { discrete, standard, schur, n, m, p, a: A, e, b: B, c: C, norm_a, norm_e, wr: n, wi: n, sides: n };
  const result = call('locate_poles', args);
  checkConvergence(operation, Number(result.failed), 'the eigenvalue iteration');
  const poles = complexList(result.wr, result.wi);
  const sides = poles.map((pole, k) => (offset === undefined ? SIDES[result.sides[k] + 1] : sideOf(ts, pole, offset)));
  return { proper: { A: result.a, E: standard ? E : result.e, B: result.b, C: result.c, D }, poles, sides };
}

/** The eigenvalues of a realization, hidden ones included. `unreduced` belongs to the model that it was reduced from. */
export function locateEigenvalues(
  model: ModelMatrices,
  ts: number,
  request: Request,
  unreduced?: LocatedPoles,
): LocatedPoles {
  const { operation, options } = request;
  // Time and signals only need scaling where ranks are decided.
  const hasRanks = !isStandard(model);
  const scaled = prescale(model, options, { time: hasRanks, signals: hasRanks });
  const norms = normsOf(scaled);
  const split = request.unsplit && ts !== 0 && norms.E > 0 ? leaveUnsplit : splitPolynomial;
  const { finite, infinite, coefficients } = split(operation, scaled, options, norms);
  const rate = Math.max(unreduced?.rate ?? 0, finite.A.rows > 0 ? (norms.A / norms.E) * scaled.scaling.time : 0);
  const { proper, poles, sides } = reduce(unscale(finite, scaled.scaling), ts, request, rate, norms.E);
  // The given matrices are the better witnesses: a reduction may leave noise that looks like data.
  const isProper = coefficients.length <= 1 || (unreduced !== undefined && !unreduced.polynomial);
  const noise = toleranceFor(options, 'A', (norms.B / (norms.A || 1)) * norms.C, model.A.rows).lower;
  return {
    proper,
    polynomial: isProper ? undefined : unscale(infinite, scaled.scaling),
    isStrictlyProper: unreduced?.isStrictlyProper ?? (isProper && (coefficients[0]?.maxAbs() ?? 0) <= noise),
    hasImpulsiveModes: infinite.E.maxAbs() > 0,
    poles,
    sides,
    isReduced: unreduced !== undefined,
    rate,
  };
}

/**
 * The poles of G, which decide a result unless they all lie on the `harmless` sides. Hidden modes on those sides change
 * nothing, so the rank decisions that remove hidden modes are only risked when there is an eigenvalue elsewhere.
 */
export function locatePoles(G: DescriptorSystem, request: Request, harmless: readonly Side[]): LocatedPoles {
  const located = locateEigenvalues(G, G.ts, request);
  if (located.sides.every((side) => harmless.includes(side))) return located;
  const reduced = reduceModel(request.operation, G, { ...rankOptionsOf(request.options), job: 'minimal' });
  return reduced.A.rows === G.order ? located : locateEigenvalues(reduced, G.ts, request, located);
}

/** A realization of G in Schur form with an invertible E, or an error that says why G is not stable. */
export function stableRealization(operation: string, G: DescriptorSystem, options: BoundaryOptions): ModelMatrices {
  const { proper, polynomial, poles, sides } = locatePoles(G, { operation, form: 'schur', options }, ['stable']);
  const k = sides.findIndex((side) => side !== 'stable');
  if (!polynomial && k < 0) return proper;
  const where = sides[k] === 'boundary' ? 'on the stability boundary' : 'outside the stability region';
  const cause = polynomial ? 'it is improper' : `its pole ${formatComplex(poles[k])} lies ${where}`;
  const advice = `gsdec(G, { job: 'stable' }) splits off its stable part`;
  throw new DescriptorError('no-solution', `${operation}: G must be stable and proper, but ${cause}; ${advice}`);
}
