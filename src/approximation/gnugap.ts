import { glinfnorm } from '../analysis/glinfnorm.js';
import { gzero } from '../analysis/gzero.js';
import { DescriptorError } from '../errors.js';
import { gnlcf, gnrcf } from '../factorization/gnrcf.js';
import { norm2 } from '../lapack/index.js';
import { type ComplexMatrix, Matrix } from '../matrix/index.js';
import { type DescriptorSystem, type SystemLike, toSystems } from '../model/index.js';
import { listOf, nonNegative, type RankOptions, rankSchema, readOptions } from '../options/index.js';
import { sideOf } from '../options/stability.js';
import { freqresp } from '../response/freqresp.js';

/** The options of {@link gnugap}. */
export interface NuGapOptions extends RankOptions {
  /** Frequencies, in radians per time unit, at which to give the pointwise gaps. Default: none. */
  freq?: ArrayLike<number>;
  /**
   * A zero of det(R₂~·R₁) this close to the stability boundary is on it, and makes the gap 1. By default such a zero is
   * told from a pointwise gap of 1, which holds in any unit of time.
   */
  offset?: number;
}

/** The result of {@link gnugap}. */
export interface NuGap<Value = number> {
  /** From 0 to 1; with `freq`, one for each frequency. */
  value: Value;
  /** Where the largest value is reached, in radians per time unit; `null` if the winding condition fails. */
  fpeak: number | null;
}

/** The peak gain is accurate to a tenth of this, so a gap nearer to 1 cannot be told from 1. */
const RESOLUTION = 1e-9;

/** [N; M] for G = N·M⁻¹, which is inner. */
function graphSymbol(G: DescriptorSystem, options: RankOptions): DescriptorSystem {
  const { N, M } = gnrcf(G, options);
  return N.with({ C: Matrix.vcat(N.C, M.C), D: Matrix.vcat(N.D, M.D) });
}

/** [−M N] for G = M⁻¹·N, which annihilates the graph symbol of G. */
function inverseGraphSymbol(G: DescriptorSystem, options: RankOptions): DescriptorSystem {
  const { N, M } = gnlcf(G, options);
  return N.with({ B: Matrix.hcat(M.B.neg(), N.B), D: Matrix.hcat(M.D.neg(), N.D) });
}

/**
 * Whether det(R₂~·R₁) winds around 0 not at all: it has as many stable zeros as stable poles, which are those of R₁.
 * A hidden mode counts on both sides, so the realization need not be minimal.
 */
function isUnwound(R1: DescriptorSystem, R2: DescriptorSystem, offset = 0): boolean {
  const sides = gzero(R2.conjugate().mul(R1)).finite.map((zero) => sideOf(R1.ts, zero, offset));
  return !sides.includes('boundary') && sides.filter((side) => side === 'stable').length === R1.order;
}

function gainOf({ re, im }: ComplexMatrix): number {
  return norm2(Matrix.vcat(Matrix.hcat(re, im.neg()), Matrix.hcat(im, re)));
}

/**
 * The ν-gap between two systems of one size, which may be unstable and improper: ‖L₂·R₁‖∞ if det(R₂~·R₁) has no zero on
 * the stability boundary and the winding number 0, and otherwise 1. Rᵢ = [Nᵢ; Mᵢ] and L₂ = [−M̃₂ Ñ₂] are normalized
 * coprime factors (G. Vinnicombe, IEEE Trans. Automat. Control 38, 1993).
 *
 * @example
 * ```ts
 * gnugap(tf`100/(2s+1)`, tf`100/(2s-1)`).value; // 0.02: close in a feedback loop, though only one is stable
 * ```
 */
export function gnugap(G1: SystemLike, G2: SystemLike, options?: NuGapOptions & { freq?: undefined }): NuGap;
/** The pointwise gaps at the frequencies `freq`, which are all 1 if the winding condition fails. */
export function gnugap(
  G1: SystemLike,
  G2: SystemLike,
  options: NuGapOptions & { freq: ArrayLike<number> },
): NuGap<number[]>;
/** Either form, with options that are known only when the program runs. */
export function gnugap(G1: SystemLike, G2: SystemLike, options?: NuGapOptions): NuGap<number | number[]>;
export function gnugap(first: SystemLike, second: SystemLike, options?: NuGapOptions): NuGap<number | number[]> {
  const schema = { ...rankSchema, freq: listOf(nonNegative), offset: nonNegative };
  const { freq, offset, ...tolerances } = readOptions('gnugap', options, schema);
  const { G1, G2 } = toSystems({ G1: first, G2: second });
  if (G1.outputs !== G2.outputs || G1.inputs !== G2.inputs) {
    const sizes = `G1 is ${G1.outputs}×${G1.inputs} and G2 is ${G2.outputs}×${G2.inputs}`;
    throw new DescriptorError('dimension', `gnugap: ${sizes}, but they must have the same size`);
  }
  const R1 = graphSymbol(G1, tolerances);
  const distance = inverseGraphSymbol(G2, tolerances).mul(R1);
  const peak = glinfnorm(distance, { offset: 0 });
  if (peak.value > 1 - RESOLUTION || !isUnwound(R1, graphSymbol(G2, tolerances), offset)) {
    return { value: freq ? freq.map(() => 1) : 1, fpeak: null };
  }
  if (!freq) return peak;
  const value = freqresp(distance, freq).map(gainOf);
  const largest = value.reduce((best, gap, k) => (gap > value[best] ? k : best), 0);
  return { value, fpeak: freq[largest] ?? peak.fpeak };
}
