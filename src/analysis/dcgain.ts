import { lu, solveTriangular } from '../lapack/index.js';
import { Matrix } from '../matrix/index.js';
import { type SystemLike, toSystem } from '../model/index.js';
import { type RankOptions, rankSchema, readOptions, toleranceFor } from '../options/index.js';
import { prescale } from '../slicot/realization/scaling.js';
import { evaluateModel } from '../slicot/spectral/evaluation.js';
import { normsOf, splitPolynomial } from '../transform/polynomial-part.js';

/**
 * The steady-state gain: G(0), or in discrete time G(1). An entry with a pole there is `Infinity` or `-Infinity`, as
 * its step response goes. Hidden modes do not count.
 *
 * Where the point is an eigenvalue, the substitution λ = λ₀ + 1/μ moves it to infinity, and rank decisions split it off.
 *
 * @example
 * ```ts
 * console.log(dcgain(tf`[2/(s+4), -1/s]`).toArray()); // [[0.5, -Infinity]]
 * ```
 */
export function dcgain(system: SystemLike, options?: RankOptions): Matrix {
  const given = readOptions('dcgain', options, rankSchema);
  const G = toSystem(system, 'G');
  if (G.order === 0) return G.D.clone();
  const point = G.ts === 0 ? 0 : 1;
  const scaled = prescale({ A: G.A, E: G.E, B: G.B, C: G.C }, given, { time: G.ts === 0 });
  const shifted = scaled.A.add(scaled.E, -point);
  const norms = normsOf(scaled);
  const size = norms.A + point * norms.E;
  if (lu(shifted).rcond() * shifted.norm1() > toleranceFor(given, 'A', size / G.order, G.order).lower) {
    const value = evaluateModel(G, { re: point, im: 0 });
    if (value) return value.re;
  }

  // G = D − μ·C·(μ·(A − λ₀E) − E)⁻¹·B, so E and A change places, and their tolerances with them.
  const { finite, coefficients } = splitPolynomial(
    'dcgain',
    { ...scaled, A: scaled.E, E: shifted },
    { ...given, atol1: given.atol2, atol2: given.atol1 },
    { ...norms, A: norms.E, E: size },
  );
  const limit = Matrix.from(finite.C.mul(solveTriangular(finite.E, finite.B)), 'dcgain: the gain');
  const { input, output } = scaled.scaling;
  return Matrix.build(G.outputs, G.inputs, (i, j) => {
    const leading = coefficients
      .map((M) => M.get(i, j))
      .filter((entry) => entry !== 0)
      .at(-1);
    return leading === undefined ? G.D.get(i, j) - limit.get(i, j) / output[i] / input[j] : -leading * Infinity;
  });
}
