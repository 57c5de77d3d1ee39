// With the job 'infinite', the constant term goes with the polynomial part.
import { gsdec, tf } from 'descriptor-systems';

const G = tf`[s^2, s/(s+1); 0, 1/s]`;
export const { G1: polynomial, G2: strictlyProper } = gsdec(G, { job: 'infinite' });

console.log(`The polynomial part:\n${String(tf(polynomial))}`);
console.log(`The strictly proper part:\n${String(tf(strictlyProper))}`);
