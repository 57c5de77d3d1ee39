/** The same model in other units. */
import { type DescriptorSystem, Matrix } from '../../src/index.js';
import type { Random } from '../../src/matrix/index.js';

/** How many systems a property test of units takes. */
export const unitChanges = (quick: number) => (process.env.FULL_TESTS ? 2000 : quick);

/** A factor from 1e-6 to 1e6. */
export const randomUnit = (random: Random) => 10 ** random.uniform(-6, 6);

/** gain·G(s/time), with each state and each equation in a random unit of its own. E = I stays so. */
export function inOtherUnits(random: Random, G: DescriptorSystem, { gain = 1, time = 1 } = {}) {
  const units = () => Array.from({ length: G.order }, () => randomUnit(random));
  const states = units();
  const R = Matrix.diagonal(states);
  const L = Matrix.diagonal(G.isStandard ? states.map((unit) => 1 / unit) : units());
  const input = randomUnit(random);
  return G.with({
    A: L.mul(G.A).mul(R).scale(time),
    E: G.isStandard ? G.E : L.mul(G.E).mul(R),
    B: L.mul(G.B).scale(time * input),
    C: G.C.mul(R).scale(gain / input),
    D: G.D.scale(gain),
  });
}
