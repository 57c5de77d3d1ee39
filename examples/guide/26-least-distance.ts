/** Example 26: Francis's problem of minimizing ‖X·G − F‖∞, reduced by hand to a least-distance problem. */
import { dss, glinfldp, glinfnorm, gminreal, goifac, tf } from 'descriptor-systems';

const W = dss(tf`(s+1)/(10s+1)`);
export const G = W.mul(tf`[-(s-1)/(s^2+s+1), (s^2-2s)/(s^2+s+1)]`);
export const F = W.mul([[1, 0]]);

// With G = [Go 0]·Gi and Y = X·Go, the error has the norm of [F1 − Y, F2], where [F1 F2] = F·Gi~.
const { Gi, Go } = goifac(G);
const blocks = F.mul(Gi.conjugate());

export const [optimal, suboptimal] = [undefined, 0.2729].map((gamma) => {
  const { X: Y, mindist } = glinfldp(blocks, 1, { gamma });
  const X = gminreal(Y.rdiv(Go)).sys;
  const error = glinfnorm(X.mul(G).sub(F)).value;
  console.log(`gamma ${gamma ?? 'optimal'}: distance ${mindist}, error ${error}, X =\n${String(tf(X))}`);
  return { X, mindist, error };
});
