import { DescriptorError } from '../errors.js';
import { solve } from '../lapack/index.js';
import type { Matrix } from '../matrix/index.js';
import { type SystemLike, toSystem } from '../model/index.js';
import { readOptions } from '../options/index.js';
import type { Side } from '../options/stability.js';
import { slGlme } from '../slicot/equations/sl-glme.js';
import { isStandard, type ModelMatrices, stateRange } from '../slicot/realization/model.js';
import { separateSpectrum } from '../slicot/spectral/sl-gsep.js';
import { type BoundaryOptions, boundarySchema, locatePoles } from '../transform/located-poles.js';

/** An overflow must not pass for an infinite norm. */
function checkedNorm(M: Matrix): number {
  const norm = M.norm();
  if (Number.isFinite(norm)) return norm;
  throw new DescriptorError('not-finite', 'the norm of G overflows; try other units for its inputs and outputs');
}

/** The H₂ norm of the stable C·(λE − A)⁻¹·B. */
function strictlyProperNorm(model: ModelMatrices, discrete: boolean, schur: boolean): number {
  const { A, E, B, C } = model;
  if (A.rows === 0 || B.cols === 0) return 0;
  const { x } = slGlme({
    task: 'factor',
    a: A,
    e: isStandard(model) ? undefined : E,
    c: B,
    trans: true,
    discrete,
    schur,
  });
  return checkedNorm(C.mul(x));
}

/** The L₂ norm of a model whose poles are all unstable, from the stable G(−s) or G(1/z). */
function antistableNorm(model: ModelMatrices, discrete: boolean): number {
  const { A, E, B, C, D } = model;
  if (!discrete) return strictlyProperNorm({ ...model, A: A.neg() }, false, true);
  // G(1/z) = G(0) − C·(zA − E)⁻¹·E·A⁻¹·B.
  const X = solve(A, B);
  return Math.hypot(checkedNorm(D.sub(C.mul(X))), strictlyProperNorm({ A: E, E: A, B: E.mul(X), C, D }, true, false));
}

function quadraticNorm(operation: string, system: SystemLike, options: unknown, harmless: Side[]): number {
  const given = readOptions(operation, options, boundarySchema);
  const G = toSystem(system, 'G');
  const discrete = G.ts !== 0;
  const { proper, polynomial, isStrictlyProper, sides } = locatePoles(
    G,
    { operation, form: 'schur', options: given, unsplit: harmless.includes('unstable') },
    harmless,
  );
  if (!sides.every((side) => harmless.includes(side))) return Infinity;
  if (discrete ? polynomial : !isStrictlyProper) return Infinity;
  if (!sides.includes('unstable')) {
    return Math.hypot(discrete ? proper.D.norm() : 0, strictlyProperNorm(proper, discrete, true));
  }

  // The stable and the unstable part are orthogonal to each other.
  const exact = { lower: 0, upper: 0 };
  const form = separateSpectrum(proper, {
    operation,
    job: 'stable',
    form: 'diagonal',
    discrete,
    smarg: Number(discrete),
    transformations: false,
    tolerances: { tolA: exact, tolE: exact },
  });
  const unstable = stateRange(form, form.leading, form.A.rows);
  return Math.hypot(
    strictlyProperNorm(stateRange(form, 0, form.leading), discrete, true),
    antistableNorm(unstable, discrete),
  );
}

/**
 * The H₂ norm of G: the root of the energy of its impulse responses. It is `Infinity` if G is unstable or improper, or
 * has a feedthrough in continuous time. Hidden modes do not count.
 *
 * It is ‖C·S‖_F, with ‖D‖_F added in squares in discrete time, where S is the Cholesky factor of the controllability
 * Gramian (Hammarling, IMA J. Numer. Anal. 2, 1982).
 *
 * @example
 * ```ts
 * console.log(gh2norm(tf`2/(s+2)`)); // 1
 * ```
 */
export function gh2norm(system: SystemLike, options?: BoundaryOptions): number {
  return quadraticNorm('gh2norm', system, options, ['stable']);
}

/**
 * The L₂ norm of G: the root of (1/2π)·∫ ‖G‖_F² dω along the stability boundary. G may be unstable, and in discrete time
 * improper. The norm is `Infinity` if G has a pole on the boundary, or is not strictly proper in continuous time.
 * Hidden modes do not count.
 *
 * Its square is the sum of the squared H₂ norms of the stable part and of the mirror image of the unstable part.
 *
 * @example
 * ```ts
 * console.log(gl2norm(tf`2/(s-2)`)); // 1
 * ```
 */
export function gl2norm(system: SystemLike, options?: BoundaryOptions): number {
  return quadraticNorm('gl2norm', system, options, ['stable', 'unstable']);
}
