import type { Complex } from '../matrix/index.js';
import { type SystemLike, toSystem } from '../model/index.js';
import { readOptions } from '../options/index.js';
import { poleStructure } from '../pencil/system-structure.js';
import { type SpectrumOptions, spectrumOf, spectrumSchema, type StructureInfo } from './spectrum.js';

/** The structure of the pole pencil A − λE. */
export interface PoleInfo extends StructureInfo {
  /** The number of finite eigenvalues. */
  nfev: number;
  /** The number of infinite poles. */
  nip: number;
  /** The number of finite eigenvalues that are stable. */
  nfsev: number;
  /** The number of finite eigenvalues on the stability boundary. */
  nfsbev: number;
  /** The number of finite eigenvalues that are unstable. */
  nfuev: number;
  /** The number of eigenvalues that a singular pencil hides: the sum of its Kronecker indices. */
  nhev: number;
  /** Entry k counts the infinite poles of multiplicity k + 1. */
  mip: number[];
  /** det(A − λE) is not zero for all λ. */
  regular: boolean;
  /** The pencil is regular, and all its infinite eigenvalues are simple. */
  proper: boolean;
  /** It is proper, and all its finite eigenvalues are stable. */
  stable: boolean;
}

/** The poles of a realization. */
export interface Poles {
  finite: Complex[];
  /** The number of infinite poles. An infinite eigenvalue of multiplicity k gives k − 1 of them. */
  infinite: number;
  info: PoleInfo;
}

/**
 * The poles of a realization: the finite and infinite zeros of the pencil A − λE. They are those of the transfer
 * function matrix when the realization is irreducible. A singular pencil is reported in `info.regular`.
 *
 * The infinite and singular structure is split off by the orthogonal reduction of Misra, Van Dooren and Varga,
 * Automatica 30 (1994), so that the QZ algorithm sees only finite eigenvalues.
 *
 * @example
 * ```ts
 * const { finite, infinite, info } = gpole(tf`s^3/(s + 2)`);
 * console.log(finite, infinite, info.proper); // one pole at −2, two at infinity, false
 * ```
 */
export function gpole(system: SystemLike, options?: SpectrumOptions): Poles {
  const given = readOptions('gpole', options, spectrumSchema);
  const { A, E, ts, order } = toSystem(system, 'G');
  const spectrum = spectrumOf(() => poleStructure(A, E, given), ts, given.offset);
  const { finite, infinite, sides, info } = spectrum;
  const regular = info.nrank === order;
  const proper = regular && infinite === 0;
  return {
    finite,
    infinite,
    info: {
      nfev: finite.length,
      nip: infinite,
      nfsev: sides.stable,
      nfsbev: sides.boundary,
      nfuev: sides.unstable,
      nhev: info.nrank - finite.length - info.niev,
      mip: spectrum.multiplicities,
      regular,
      proper,
      stable: proper && sides.stable === finite.length,
      ...info,
    },
  };
}
