/** What `gpole` and `gzero` share: the eigenvalues of a pencil, counted by kind. */
import { type Complex, type Margin, withMargin } from '../matrix/index.js';
import { nonNegative, type RankOptions, rankSchema } from '../options/index.js';
import { sideOf } from '../options/stability.js';
import type { SystemStructure } from '../pencil/system-structure.js';
import { sumOf } from '../slicot/kronecker/sl-klf.js';

/** The options of {@link gpole} and {@link gzero}. */
export interface SpectrumOptions extends RankOptions {
  /** A value within this distance of the stability boundary counts as on it. Default: √ε, about 1.5e-8. */
  offset?: number;
}

export const spectrumSchema = { ...rankSchema, offset: nonNegative };

/** The Kronecker structure of a pencil. */
export interface StructureInfo {
  /** The number of infinite eigenvalues. */
  niev: number;
  /** The number of simple infinite eigenvalues. */
  nisev: number;
  /** The normal rank of the pencil. */
  nrank: number;
  /** The multiplicities of the infinite eigenvalues, ascending: the orders of their Jordan blocks. */
  miev: number[];
  /** The right Kronecker indices, ascending. */
  kr: number[];
  /** The left Kronecker indices, ascending. */
  kl: number[];
  margin: Margin;
}

interface Spectrum {
  finite: Complex[];
  /** The number of infinite zeros of the pencil: one less than the order, for each infinite block. */
  infinite: number;
  /** Entry k counts the infinite zeros of multiplicity k + 1. */
  multiplicities: number[];
  sides: Record<ReturnType<typeof sideOf>, number>;
  info: StructureInfo;
}

export function spectrumOf(structureOf: () => SystemStructure, ts: number, offset: number | undefined): Spectrum {
  const { result: structure, margin } = withMargin(structureOf);
  const { nrank, miev, kr, kl } = structure;
  const finite = structure.finite();
  const sides = { stable: 0, boundary: 0, unstable: 0 };
  for (const value of finite) sides[sideOf(ts, value, offset)]++;
  const blocksOf = (order: number): number => miev.filter((size) => size === order).length;
  const multiplicities = Array.from({ length: (miev.at(-1) ?? 1) - 1 }, (_, k) => blocksOf(k + 2));
  const info = { niev: sumOf(miev), nisev: blocksOf(1), nrank, miev, kr, kl, margin };
  return { finite, infinite: info.niev - miev.length, multiplicities, sides, info };
}
