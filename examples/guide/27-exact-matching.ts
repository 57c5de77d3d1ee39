/** Example 27: where G·X = F has a stable solution, the best approximation is exact. */
import { grasol, tf } from 'descriptor-systems';

export const G = tf`[(s-1)/(s(s+1)), (s-1)/(s(s+2))]`;
export const F = tf`[(s-1)/((s+1)(s+3)), (s-1)/((s+1)(s+4))]`;

// The zero of G at infinity makes the problem non-standard, but F has it too.
export const { X, info } = grasol(G, F, { mindeg: true });
console.log(`error ${info.mindist}, non-standard: ${info.nonstandard}, X =\n${String(tf(X))}`);
