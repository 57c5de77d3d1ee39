/** Example 20: the normalized left coprime factors of a polynomial matrix in discrete time. */
import { gnlcf, gpole, tf } from 'descriptor-systems';

export const G = tf`[z^2+z+1, 4z^2+3z+2, 2z^2-2; z, 4z-1, 2z-2; z^2, 4z^2-z, 2z^2-2z]`;

// G = M⁻¹·N, and [N M] is coinner.
export const { N, M } = gnlcf(G);
console.log('the poles of N and M', gpole(M).finite);
