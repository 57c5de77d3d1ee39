import { DescriptorError } from '../errors.js';
import { type SystemLike, toSystem } from '../model/index.js';
import { type RankOptions, rankSchema, readOptions } from '../options/index.js';
import { systemStructure } from '../pencil/system-structure.js';
import { isregular } from './isregular.js';

/**
 * The normal rank of G(λ): its rank for all but finitely many λ. It is the normal rank of [A − λE B; C D] less the
 * order, and is read from that pencil's Kronecker structure, as in {@link gzero}.
 *
 * @example
 * ```ts
 * console.log(gnrank(tf`[1/s, 1; 1, s]`)); // 1
 * ```
 */
export function gnrank(system: SystemLike, options?: RankOptions): number {
  const given = readOptions('gnrank', options, rankSchema);
  const G = toSystem(system, 'G');
  const rank = systemStructure(G, given).nrank - G.order;
  if (rank >= 0 && isregular(G, given)) return rank;
  throw new DescriptorError(
    'singular-pencil',
    'gnrank: A − λE is singular, so G has no transfer function matrix; check the model, or lower the tolerance',
  );
}
