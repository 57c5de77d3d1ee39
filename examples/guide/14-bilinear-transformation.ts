/** Example 14: a small bilinear change of s makes an improper, unstable system proper and stable. */
import { gbilin, gnugap, gpole, gzero, tf } from 'descriptor-systems';

export const G = tf`[s^2 s/(s+1); 0 1/s]`;
export const { sys } = gbilin(G, tf`(s + 0.01)/(1 + 0.01s)`, { minimal: true });
export const [poles, zeros] = [gpole(sys), gzero(sys)];
export const distance = gnugap(G, sys).value;

console.log(String(tf(sys)));
console.log('poles', poles.finite, 'zeros', zeros.finite);
console.log(`the ν-gap between the two is ${distance.toFixed(4)}`);
