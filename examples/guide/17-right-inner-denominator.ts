/** Example 17: G = N·M⁻¹ with an inner M, for an improper G in discrete time. */
import { grcfid, gminreal, gpole, tf } from 'descriptor-systems';

// The poles 2, ∞ and ∞ go to their mirror images in the unit circle.
export const G = tf`[z^2, z/(z-2); 0, 1/z]`;
export const { N, M } = grcfid(G, { mininf: true });

console.log(`N is\n${String(tf(N))}\nM is\n${String(tf(M))}`);
console.log('the poles of M', gpole(gminreal(M).sys).finite);
