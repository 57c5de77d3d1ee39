/** Example 25: the closest stable system to a polynomial matrix in z, which is antistable. */
import { glinfnorm, gnehari, gpole, tf } from 'descriptor-systems';

export const G = tf`[
  z^2+z+1, 4z^2+3z+2, 2z^2-2;
  z,       4z-1,      2z-2;
  z^2,     4z^2-z,    2z^2-2z
]`;

export const { X, s1 } = gnehari(G);
export const error = glinfnorm(X.sub(G)).value;
console.log(`the Hankel norm is ${s1}, and the least error ${error}; X has the poles`, gpole(X).finite);

// Asking for less costs one more state.
export const { X: Xsub } = gnehari(G, { gamma: 10 });
export const suboptimalError = glinfnorm(Xsub.sub(G)).value;
console.log(`with gamma = 10 the error is ${suboptimalError}; X has the poles`, gpole(Xsub).finite);
