/** Example 21: the inner–quasi-outer factorization of a matrix of rank 2, with zeros at 1, 2 and ∞. */
import { giofac, gir, gzero, tf } from 'descriptor-systems';

export const G = tf`[
  (s-1)/(s+2), s/(s+2),                 1/(s+2);
  0,           (s-2)/(s+1)^2,           (s-2)/(s+1)^2;
  (s-1)/(s+2), (s^2+2s-2)/((s+1)(s+2)), (2s-1)/((s+1)(s+2))
]`;

// G is the first two columns of Gi times Go.
export const { Gi, Go, info } = giofac(G);
console.log(`rank ${info.nrank}, with ${info.nfuz} finite and ${info.niuz} infinite zeros on the boundary`);

// G holds the inner factor (s − 2)/(s + 2), whose pole is a hidden mode of Go.
export const zeros = gzero(gir(Go).sys);
console.log('the finite zeros of Go', zeros.finite);
