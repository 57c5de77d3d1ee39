/**
 * A minimal polynomial nullspace basis: the numerators of a simple one. `grnull(G, { polynomial: true })` does it in one
 * call, and without polynomial coefficients.
 */
import { grmcover1, grnull, rss, tf } from 'descriptor-systems';

export const G = rss({ order: 6, outputs: 2, inputs: 6, seed: 12 });
export const { N, info } = grnull(G);

// The entries of a simple vector have one denominator, which is dropped.
const columns = info.degs.map((_, j) => j);
const vectors = columns.map((j) => tf(grmcover1(N.select(undefined, [j, ...columns.filter((k) => k !== j)]), 1).X));
const num = vectors[0].num.map((_, i) => vectors.map((vector) => vector.num[i][0]));
export const polynomial = tf(
  num,
  num.map((row) => row.map(() => [1])),
);
console.log('degrees', info.degs);
console.log(String(polynomial));
