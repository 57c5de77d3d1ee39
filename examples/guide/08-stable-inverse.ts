/** A stable left inverse (Wang and Davison 1973). G has no zeros, so all three poles are free. */
import { glsol, gpole, Matrix, tf } from 'descriptor-systems';

export const G = tf`[1/(s+2), 1/(s+1); (s+3)/((s+1)*(s+2)), s/(s+1); s*(s+3)/((s+1)*(s+2)), 0]`;

export const { X, info } = glsol(G, Matrix.identity(2), { poles: [-1, -2, -3] });
export const poles = gpole(X).finite;
console.log(`${info.nl} free poles, now at`, poles);
