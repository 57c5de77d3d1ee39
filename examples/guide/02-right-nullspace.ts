/** Simple and polynomial bases of the right nullspace of a matrix of rank 2 (Kailath 1980, page 459). */
import { grnull, tf } from 'descriptor-systems';

export const G = tf`[1/s, 0, 1/s, s; 0, (s+1)^2, (s+1)^2, 0; -1, (s+1)^2, s^2 + 2*s, -s^2]`;

export const simple = grnull(G, { simple: true, poles: [-1, -1] });
console.log(`rank ${simple.info.nrank}, right Kronecker indices ${simple.info.degs.join(', ')}`);
console.log(String(tf(simple.N)));

export const polynomial = grnull(G, { polynomial: true });
console.log(String(tf(polynomial.N)));
