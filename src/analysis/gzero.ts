import type { Complex } from '../matrix/index.js';
import { type SystemLike, toSystem } from '../model/index.js';
import { readOptions } from '../options/index.js';
import { systemStructure } from '../pencil/system-structure.js';
import { type SpectrumOptions, spectrumOf, spectrumSchema, type StructureInfo } from './spectrum.js';

/** The structure of the system pencil [A − λE B; C D]. */
export interface ZeroInfo extends StructureInfo {
  /** The number of finite zeros. */
  nfz: number;
  /** The number of infinite zeros. */
  niz: number;
  /** The number of finite zeros that are stable. */
  nfsz: number;
  /** The number of finite zeros on the stability boundary. */
  nfsbz: number;
  /** The number of finite zeros that are unstable. */
  nfuz: number;
  /** Entry k counts the infinite zeros of multiplicity k + 1. */
  miz: number[];
  /** All finite zeros are stable, and there are no infinite ones. */
  minphase: boolean;
}

/** The invariant zeros of a realization. */
export interface Zeros {
  finite: Complex[];
  /** The number of infinite zeros. An infinite eigenvalue of multiplicity k gives k − 1 of them. */
  infinite: number;
  info: ZeroInfo;
}

/**
 * The invariant zeros of a realization: the finite and infinite zeros of the pencil [A − λE B; C D], and its Kronecker
 * structure. They are the transmission zeros when the realization is irreducible. A model without outputs gives its
 * input decoupling zeros, and one without inputs its output decoupling zeros.
 *
 * The method is the orthogonal reduction of Misra, Van Dooren and Varga, Automatica 30 (1994), or for E = I that of
 * Emami-Naeini and Van Dooren, Automatica 18 (1982), followed by the QZ algorithm.
 *
 * @example
 * ```ts
 * const { finite, infinite } = gzero(tf`(s - 1)/(s^2 + 2*s + 2)`);
 * console.log(finite, infinite); // one zero at 1, and one at infinity
 * ```
 */
export function gzero(system: SystemLike, options?: SpectrumOptions): Zeros {
  const given = readOptions('gzero', options, spectrumSchema);
  const G = toSystem(system, 'G');
  const spectrum = spectrumOf(() => systemStructure(G, given), G.ts, given.offset);
  const { finite, infinite, sides, info } = spectrum;
  return {
    finite,
    infinite,
    info: {
      nfz: finite.length,
      niz: infinite,
      nfsz: sides.stable,
      nfsbz: sides.boundary,
      nfuz: sides.unstable,
      miz: spectrum.multiplicities,
      minphase: infinite === 0 && sides.stable === finite.length,
      ...info,
    },
  };
}
