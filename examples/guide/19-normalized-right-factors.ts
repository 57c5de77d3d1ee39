/** Example 19: the normalized right coprime factors of a polynomial matrix. */
import { gnrcf, gpole, tf } from 'descriptor-systems';

export const G = tf`[s^2+s+1, 4s^2+3s+2, 2s^2-2; s, 4s-1, 2s-2; s^2, 4s^2-s, 2s^2-2s]`;

// G = N·M⁻¹, and [N; M] is inner.
export const { N, M } = gnrcf(G);
console.log('the poles of N and M', gpole(M).finite);
