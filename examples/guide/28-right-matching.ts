/** Example 28: Francis's problem of minimizing ‖G·X − F‖∞ over all stable X. */
import { dss, grasol, tf } from 'descriptor-systems';

const W = tf`(s+1)/(10s+1)`;
export const G = dss(tf`[-(s-1)/(s^2+s+1); (s^2-2s)/(s^2+s+1)]`).mul(W);
export const F = dss([[1], [0]]).mul(W);

export const optimal = grasol(G, F, { mindeg: true });
console.log(`the least error is ${optimal.info.mindist}, for X =\n${String(tf(optimal.X))}`);

// A given bound needs no iteration.
export const suboptimal = grasol(G, F, { mindeg: true, gamma: 0.2729 });
console.log(`with gamma = 0.2729 it is ${suboptimal.info.mindist}, for X =\n${String(tf(suboptimal.X))}`);
