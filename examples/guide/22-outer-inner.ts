/** Example 22: the quasi-co-outer–inner factorization of a discrete-time matrix with poles and a zero on the unit circle. */
import { goifac, gzero, tf } from 'descriptor-systems';

export const G = tf`1/(z^4 + 2.5z^3 + 2z^2 + 0.5z) * [
  z^4-0.5z^3-16z^2-14.5z+18, z^4+5z^3-z^2-11z+6,  5.5z^3+15z^2+3.5z-12;
  -3z^2+12,                  z^3-z^2-4z+4,        z^3+2z^2-4z-8;
  z^4-0.5z^3-19z^2-11.5z+24, z^4+6z^3-3z^2-12z+8, 6.5z^3+16z^2-0.5z-16
]`;

// G is Go times the first two rows of Gi. The zeros 2 and ∞ are mirrored, and 1 stays.
export const { Gi, Go, info } = goifac(G);
console.log(`rank ${info.nrank}, with ${info.nfuz} zero on the unit circle`);
console.log('the zeros of Go', gzero(Go).finite);
