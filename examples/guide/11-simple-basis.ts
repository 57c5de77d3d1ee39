/** A simple nullspace basis by minimal covers, one vector at a time. `grnull(G, { simple: true })` does it in one call. */
import { grmcover1, grnull, hcat, rss } from 'descriptor-systems';

export const G = rss({ order: 6, outputs: 2, inputs: 6, seed: 11 });
export const { N, info } = grnull(G);

// Each vector gets the least order that adding filtered multiples of the others can give it.
const columns = info.degs.map((_, j) => j);
export const vectors = columns.map((j) => grmcover1(N.select(undefined, [j, ...columns.filter((k) => k !== j)]), 1).X);
export const simple = hcat(...vectors);
console.log(
  'Kronecker indices',
  info.degs,
  'orders',
  vectors.map((vector) => vector.order),
);
