import { evalfr, Matrix, type SystemLike } from 'descriptor-systems';

/** ‖G·H − F‖ / (‖G‖·‖H‖) at one point of the complex plane. Without F, the product should vanish. */
export function relativeResidual(G: SystemLike, H: SystemLike, F?: SystemLike, at = { re: 0.6, im: 1.3 }): number {
  const valueOf = (system: SystemLike): Matrix => {
    const { re, im } = evalfr(system, at);
    return Matrix.blocks([
      [re, im.neg()],
      [im, re],
    ]);
  };
  const [left, right] = [valueOf(G), valueOf(H)];
  const product = left.mul(right);
  return (F === undefined ? product : product.sub(valueOf(F))).norm() / (left.norm() * right.norm());
}
