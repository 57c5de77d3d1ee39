/** The realization that a factorization starts from. */
import type { DescriptorSystem } from '../model/index.js';
import { type RankOptions, rankOptionsOf } from '../options/index.js';
import { reduceModel } from '../slicot/realization/sl-gminr.js';

/** G without hidden modes, which would pass for poles or zeros. An irreducible realization comes back as it is. */
export function irreducible(operation: string, G: DescriptorSystem, options: RankOptions): DescriptorSystem {
  const { A, E, B, C, D } = reduceModel(operation, G, { ...rankOptionsOf(options), job: 'irreducible' });
  return A.rows === G.order ? G : G.with({ A, E, B, C, D });
}
