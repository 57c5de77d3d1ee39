/** Gains on a grid along the stability boundary, which share no code with the norms. */
import { norm2 } from '../../src/lapack/index.js';
import type { Complex, Random } from '../../src/matrix/index.js';
import { type DescriptorSystem, rdss } from '../../src/model/index.js';
import { valueAt } from './responses.js';

/** The points of the boundary for these frequencies of continuous time; `ts` decides whether on the circle. */
export function boundaryGrid(ts: number, count = 40): Complex[] {
  return Array.from({ length: count }, (_, k) => {
    const w = 1.013 * 10 ** ((5 * k) / (count - 1) - 2.5);
    return ts === 0 ? { re: 0, im: w } : { re: (1 - w * w) / (1 + w * w), im: (2 * w) / (1 + w * w) };
  });
}

export const gainsOf = (G: DescriptorSystem) => boundaryGrid(G.ts).map((at) => norm2(valueAt(G, at)));

/** A model of order 1 to `order`; one in three is a descriptor model with a non-dynamic mode. */
export function drawSystem(
  random: Random,
  ts: number,
  outputs: number,
  inputs: number,
  { stable = false, order = 5, improper = false } = {},
) {
  const infinite = improper ? [random.integer(2, 3)] : random.pick([[], [], [1]]);
  return rdss({ order: random.integer(1, order), outputs, inputs, ts, stable, infinite, seed: random.integer(0, 1e9) });
}
