/** Example 29: a left inverse that is stable, although those of the least order are not. */
import { glasol, gpole, Matrix, tf } from 'descriptor-systems';

export const G = tf`[
  1/(s+2),               1/(s+1);
  (s+3)/((s+1)(s+2)),    s/(s+1);
  (s^2+3s)/((s+1)(s+2)), 0
]`;

export const { X, info } = glasol(G, Matrix.identity(2), { mindeg: true, poles: [-1, -2, -3] });
console.log(`error ${info.mindist}; X has the poles`, gpole(X).finite);
