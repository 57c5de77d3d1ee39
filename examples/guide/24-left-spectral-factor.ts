/** Example 24: a stable, minimum-phase F with γ²·I − G·G~ = F·F~, for a polynomial G in discrete time. */
import { glinfnorm, gpole, glsfg, gzero, tf } from 'descriptor-systems';

export const G = tf`[z^2+z+1, 4z^2+3z+2, 2z^2-2; z, 4z-1, 2z-2; z^2, 4z^2-z, 2z^2-2z]`;
export const norm = glinfnorm(G).value;

export const { F } = glsfg(G, 1.1 * norm);
console.log('the peak gain of G', norm);
console.log('the poles of F', gpole(F).finite);
console.log('the zeros of F', gzero(F).finite);
