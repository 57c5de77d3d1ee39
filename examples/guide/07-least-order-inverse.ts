/** A left inverse of the least order (Wang and Davison 1973). It is not unique, and need not be stable. */
import { glsol, gpole, Matrix, tf } from 'descriptor-systems';

export const G = tf`[1/(s+2), 1/(s+1); (s+3)/((s+1)*(s+2)), s/(s+1); s*(s+3)/((s+1)*(s+2)), 0]`;

export const { X, info } = glsol(G, Matrix.identity(2), { mindeg: true });
export const poles = gpole(X).finite;
console.log(`order ${X.order}, poles`, poles);
