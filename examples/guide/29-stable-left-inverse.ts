/** Example 29: a stable left inverse with chosen poles, as the solution of X·G = I. */
import { glasol, gpole, Matrix, tf } from 'descriptor-systems';

export const G = tf`[
  1/(s+2),               1/(s+1);
  (s+3)/((s+1)(s+2)),    s/(s+1);
  (s^2+3s)/((s+1)(s+2)), 0
]`;

export const { X, info } = glasol(G, Matrix.identity(2), { poles: [-1, -2, -3] });
console.log(`error ${info.mindist}; X has the poles`, gpole(X).finite);
