/** Gains and norms by plain sampling, as references that share no code with the functions under test. */
import type { DescriptorSystem } from '../../src/index.js';
import { norm2 } from '../../src/lapack/index.js';
import { valueAt } from './responses.js';

/** G at the frequency ω, as the real matrix [Re −Im; Im Re]. */
export function responseAt(G: DescriptorSystem, omega: number) {
  const angle = omega * Math.abs(G.ts);
  return valueAt(G, G.ts === 0 ? { re: 0, im: omega } : { re: Math.cos(angle), im: Math.sin(angle) });
}

export const gainAt = (G: DescriptorSystem, omega: number) => norm2(responseAt(G, omega));

/** The frequency that an angle from 0 to π stands for: the bilinear map in continuous time. */
const frequencyOf = (G: DescriptorSystem, angle: number) => (G.ts === 0 ? Math.tan(angle / 2) : angle / Math.abs(G.ts));

/** The best gain of a grid, refined by ternary search: a lower bound on the peak. */
export function sampledPeak(G: DescriptorSystem, points = 60) {
  const step = Math.PI / points;
  const gain = (angle: number) => gainAt(G, frequencyOf(G, Math.min(angle, G.ts === 0 ? 3.14 : Infinity)));
  const gains = Array.from({ length: points + 1 }, (_, k) => gain(k * step));
  const best = gains.indexOf(Math.max(...gains));
  let [low, high] = [(best - 1) * step, (best + 1) * step];
  for (let k = 0; k < 35; k++) {
    const third = (high - low) / 3;
    if (gain(low + third) < gain(high - third)) low += third;
    else high -= third;
  }
  return Math.max(gains[best], gain(low));
}

/** The L₂ norm by the midpoint rule, which converges geometrically on this periodic integrand. */
export function integratedNorm(G: DescriptorSystem, points = 600) {
  let sum = 0;
  for (let k = 0; k < points; k++) {
    const omega = frequencyOf(G, ((k + 0.5) * Math.PI) / points);
    sum += (responseAt(G, omega).norm() ** 2 / 2) * (G.ts === 0 ? (1 + omega ** 2) / 2 : 1);
  }
  return Math.sqrt(sum / points);
}
