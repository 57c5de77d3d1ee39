/** Example 15: stable and proper factors G = N·M⁻¹ of an improper, unstable G. */
import { grcf, gpole, tf } from 'descriptor-systems';

// The poles are −1, 0, ∞ and ∞. The last three move, so one of the four wanted poles is spare.
export const G = tf`[s^2, s/(s+1); 0, 1/s]`;
export const { N, M } = grcf(G, { poles: [-1, -2, -3, -4], sdeg: -1, mininf: true });

console.log(`N is\n${String(tf(N))}\nM is\n${String(tf(M))}`);
console.log('their poles', gpole(N).finite);
