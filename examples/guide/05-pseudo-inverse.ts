/** Example 5: the Moore–Penrose inverse from two full-rank factorizations. */
import { gcrange, gminreal, grange, tf } from 'descriptor-systems';

export const G = tf`[
  (s-1)/(s+2), s/(s+2),                 1/(s+2);
  0,           (s-2)/(s+1)^2,           (s-2)/(s+1)^2;
  (s-1)/(s+2), (s^2+2s-2)/((s+1)(s+2)), (2s-1)/((s+1)(s+2))
]`;

// G = U·G2·V, with U inner, V coinner and G2 invertible.
const { R: U, X: G1 } = grange(G, { inner: true });
const { R: V, X: G2 } = gcrange(G1, { coinner: true });

export const pseudoInverse = gminreal(V.conjugate().mul(G2.ldiv(U.conjugate()))).sys;
console.log(String(tf(pseudoInverse)));
