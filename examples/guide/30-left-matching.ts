/** Example 30: Francis's problem of minimizing ‖X·G − F‖∞ over all stable X. */
import { dss, glasol, tf } from 'descriptor-systems';

const W = dss(tf`(s+1)/(10s+1)`);
export const G = W.mul(tf`[-(s-1)/(s^2+s+1), (s^2-2s)/(s^2+s+1)]`);
export const F = W.mul([[1, 0]]);

export const optimal = glasol(G, F, { mindeg: true });
console.log(`the least error is ${optimal.info.mindist}, for X =\n${String(tf(optimal.X))}`);

export const suboptimal = glasol(G, F, { mindeg: true, gamma: 0.2729 });
console.log(`with gamma = 0.2729 it is ${suboptimal.info.mindist}, for X =\n${String(tf(suboptimal.X))}`);
