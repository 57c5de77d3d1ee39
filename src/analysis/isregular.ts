import { type SystemLike, toSystem } from '../model/index.js';
import { type RankOptions, rankSchema, readOptions } from '../options/index.js';
import { poleStructure } from '../pencil/system-structure.js';

/**
 * Whether the pencil A − λE is regular, so that det(A − λE) is not zero for all λ and the model has a transfer function
 * matrix. It is decided from the pencil's Kronecker structure, as in {@link gpole}.
 *
 * @example
 * ```ts
 * console.log(isregular(dss({ A: 0, E: 0, B: 1, C: 1 }))); // false
 * ```
 */
export function isregular(system: SystemLike, options?: RankOptions): boolean {
  const given = readOptions('isregular', options, rankSchema);
  const { A, E, order } = toSystem(system, 'G');
  return E.isIdentity() || poleStructure(A, E, given).nrank === order;
}
