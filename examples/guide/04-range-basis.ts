/** Example 4: a basis of least degree for the range of a 3×3 matrix of rank 2. */
import { gpole, grange, gzero, tf } from 'descriptor-systems';

export const G = tf`[
  (s-1)/(s+2), s/(s+2),                 1/(s+2);
  0,           (s-2)/(s+1)^2,           (s-2)/(s+1)^2;
  (s-1)/(s+2), (s^2+2s-2)/((s+1)(s+2)), (2s-1)/((s+1)(s+2))
]`;

// G = R·X. The pole of R is arbitrary, and X has a zero there, besides all those of G.
export const { R, X, info } = grange(G);
console.log(`rank ${info.nrank}, and R is\n${String(tf(R))}`);
console.log('the pole of R', gpole(R).finite);
console.log('the finite zeros of X', gzero(X).finite);
