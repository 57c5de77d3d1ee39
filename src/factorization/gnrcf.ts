import { solve } from '../lapack/index.js';
import { type Margin, Matrix, withMargin } from '../matrix/index.js';
import { type DescriptorSystem, type SystemLike, toSystem } from '../model/index.js';
import { flag, type RankOptions, rankSchema, readOptions } from '../options/index.js';
import { innerBasis } from './inner-basis.js';
import { irreducible } from './irreducible.js';
import { dualFactors } from './recursive-factors.js';
import { stableGraph } from './stable-graph.js';

export interface NormalizedCoprimeOptions extends RankOptions {
  /** Give standard realizations, with E = I. Default `false`. */
  ss?: boolean;
  /** Scale the Riccati equation. Default `true`. */
  balance?: boolean;
}

export interface NormalizedCoprimeFactors {
  /** The numerator. It shares its states with M, and their E is invertible. */
  N: DescriptorSystem;
  /** The denominator, which is square. */
  M: DescriptorSystem;
  info: {
    /** The relative residual of the Riccati equation. */
    ricrez: number;
    margin: Margin;
  };
}

function normalizedFactors(operation: string, G: DescriptorSystem, options: unknown): NormalizedCoprimeFactors {
  const given = readOptions(operation, options, { ...rankSchema, ss: flag, balance: flag });
  const { result, margin } = withMargin(() => innerBasis(stableGraph(irreducible(operation, G, given), given), given));
  const { A, E, B, C, D } = result.inner;
  const states = given.ss && !E.isIdentity() ? { A: solve(E, A), E: Matrix.identity(A.rows), B: solve(E, B) } : {};
  const outputs = (top: number, bottom: number): DescriptorSystem =>
    result.inner.with({ ...states, C: C.rowRange(top, bottom), D: D.rowRange(top, bottom) });
  return { N: outputs(0, G.outputs), M: outputs(G.outputs, C.rows), info: { ricrez: result.ricrez, margin } };
}

/**
 * The normalized right coprime factorization G = N·M⁻¹: N and M are stable and proper, and N~·N + M~·M = I. G may be
 * improper, and have poles anywhere.
 *
 * Method: [N; M] is an inner basis of least degree for the range of [G; I] (Varga, "A note on computing range space bases
 * of rational matrices", 2017).
 *
 * @example
 * ```ts
 * const { N, M } = gnrcf(tf`1/s`); // ±1/(s + 1) and ±s/(s + 1)
 * ```
 */
export function gnrcf(G: SystemLike, options?: NormalizedCoprimeOptions): NormalizedCoprimeFactors {
  return normalizedFactors('gnrcf', toSystem(G, 'G'), options);
}

/**
 * The normalized left coprime factorization G = M⁻¹·N, with N·N~ + M·M~ = I. The dual of {@link gnrcf}.
 *
 * @example
 * ```ts
 * const { N, M } = gnlcf(tf`[s, 1/(s-1)]`, { ss: true });
 * ```
 */
export function gnlcf(G: SystemLike, options?: NormalizedCoprimeOptions): NormalizedCoprimeFactors {
  return dualFactors(normalizedFactors('gnlcf', toSystem(G, 'G').transpose(), options));
}
