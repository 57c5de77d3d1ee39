// Splits an improper transfer function matrix into its proper and polynomial parts.
import { gsdec, tf } from 'descriptor-systems';

const G = tf`[s^2, s/(s+1); 0, 1/s]`;
export const { G1: proper, G2: polynomial } = gsdec(G);

console.log(`The proper part:\n${String(tf(proper))}`);
console.log(`The polynomial part:\n${String(tf(polynomial))}`);
