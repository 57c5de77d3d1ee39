/**
 * Starting points for the Riccati equations of unstable systems. On the given states their solutions grow exponentially
 * with the number of unstable poles for each input. On the states of stable coprime factors they are no larger than
 * the observability Gramian of those.
 */
import { Matrix, modulus } from '../matrix/index.js';
import type { DescriptorSystem } from '../model/index.js';
import { DEFAULT_OFFSET, type RankOptions } from '../options/index.js';
import { excess } from '../options/stability.js';
import { type Plan, recursiveFactors, speedsOf } from './recursive-factors.js';

/** Reflects the unstable poles. Those on the boundary do no harm, and no unit of time says how far they should move. */
export function reflecting(ts: number): Plan {
  const boundary = ts === 0 ? 0 : 1;
  return (spectrum) => ({
    keep: spectrum.gathered.map((pole) => excess(ts, pole) <= DEFAULT_OFFSET * modulus(pole)),
    targets: {
      discrete: ts !== 0,
      policy: 'reflect',
      bound: boundary,
      depth: boundary,
      infinite: ts === 0 ? -speedsOf(spectrum, DEFAULT_OFFSET * spectrum.time).typical : 0,
    },
  });
}

/** [N; M] for an irreducible G = N·M⁻¹: a basis of least degree for the range of [G; I], with an invertible E and no pole beyond the boundary. */
export function stableGraph(G: DescriptorSystem, options: RankOptions): DescriptorSystem {
  const { N, M } = recursiveFactors(G, reflecting(G.ts), { ...options, mininf: true });
  return N.with({ C: Matrix.vcat(N.C, M.C), D: Matrix.vcat(N.D, M.D) });
}

/** An irreducible G on the states of its stable factors. E is invertible if G is proper. */
export function inStableCoordinates(G: DescriptorSystem, options: RankOptions): DescriptorSystem {
  const { A, E, B, C, D } = stableGraph(G, options);
  const [n, p, m] = [A.rows, G.outputs, G.inputs];
  const [Cn, Dn, Cm, Dm] = [C.rowRange(0, p), D.rowRange(0, p), C.rowRange(p), D.rowRange(p)];
  if (Dm.isIdentity()) return G.with({ A: A.sub(B.mul(Cm)), E, B, C: Cn.sub(Dn.mul(Cm)), D: Dn });
  // The input of the factors becomes a state, which the equation of M ties to the input of G.
  return G.with({
    A: Matrix.vcat(Matrix.hcat(A, B), Matrix.hcat(Cm, Dm)),
    E: Matrix.blockDiagonal(E, Matrix.zeros(m)),
    B: Matrix.vcat(Matrix.zeros(n, m), Matrix.identity(m).neg()),
    C: Matrix.hcat(Cn, Dn),
    D: Matrix.zeros(p, m),
  });
}
