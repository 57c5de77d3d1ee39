/** A left inverse of the least order, from the generator [X0; N] of all left inverses X0 + Y·N (Wang and Davison 1973). */
import { glmcover2, glsol, gpole, Matrix, tf } from 'descriptor-systems';

export const G = tf`[1/(s+2), 1/(s+1); (s+3)/((s+1)*(s+2)), s/(s+1); s*(s+3)/((s+1)*(s+2)), 0]`;

export const { generator } = glsol(G, Matrix.identity(2), { solgen: true });
export const { X, Y } = glmcover2(generator, 2);
export const poles = gpole(X).finite;
console.log(`order ${X.order}, poles`, poles);
