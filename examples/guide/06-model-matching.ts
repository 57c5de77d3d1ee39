/** The least-order solution of G·X = F (Gao and Antsaklis 1989). F shares the zeros of G, so X is stable and proper. */
import { grsol, tf } from 'descriptor-systems';

export const G = tf`[(s-1)/(s*(s+1)), (s-1)/(s*(s+2))]`;
export const F = tf`[(s-1)/((s+1)*(s+3)), (s-1)/((s+1)*(s+4))]`;

export const { X, info } = grsol(G, F, { mindeg: true });
console.log(`order ${X.order}`);
console.log(String(tf(X)));
