/**
 * A residual generator of the least order: a filter of the plant's outputs and inputs that stays at zero whatever the
 * control and the disturbance do, and leaves zero when there is a fault.
 */
import { dss, glcf, glmcover1, glnull, gnrank, lsim, tf, vcat } from 'descriptor-systems';

// Four tanks in a row, with level sensors in all but the second. The inputs are a pump that fills the first tank (u),
// an unknown draw from the last (d, the disturbance), and a leak in the first (f, the fault).
const plant = dss({
  A: [
    [-0.5, 0.5, 0, 0],
    [0.5, -0.9, 0.4, 0],
    [0, 0.4, -0.7, 0.3],
    [0, 0, 0.3, -0.5],
  ],
  B: [
    [1, 0, -1],
    [0, 0, 0],
    [0, 0, 0],
    [0, -1, 0],
  ],
  C: [
    [1, 0, 0, 0],
    [0, 0, 1, 0],
    [0, 0, 0, 1],
  ],
});

// The filter sees [y; u]. The rows of N = [Q, Q·Gf] span all filters Q that are blind to u and d.
const measured = vcat(plant, [[1, 0, 0]]);
export const { N, info } = glnull(measured, { m2: 1 });
const rows = info.degs.map((_, k) => k);

// Adding filtered multiples of the other rows to a row keeps it blind, and a minimal cover does so with fewest states.
// The rows come in ascending degree, so the first that sees the fault has the least order.
const candidates = rows.map((row) => glmcover1(N.select([row, ...rows.filter((other) => other !== row)]), 1).X);
const [least] = candidates.filter((candidate) => gnrank(candidate.select(0, 4)) > 0);

// The poles of the cover fall where they may; a coprime factor has the same order and the poles we choose.
export const filter = glcf(least.select(0, [0, 1, 2, 3]), { poles: [-2], smarg: -2 }).N;

// The pump and the disturbance act all the time. The leak opens at t = 30.
export const t = Array.from({ length: 601 }, (_, k) => k / 10);
const inputs = t.map((time) => [1 + 0.5 * Math.sin(0.3 * time), time % 14 < 7 ? 0.8 : 0.1, time >= 30 ? 0.2 : 0]);
export const residual = Array.from(lsim(filter.mul(measured), inputs, t).y.data);

const peak = (from: number, to: number) =>
  Math.max(...residual.filter((_, k) => from <= t[k] && t[k] < to).map(Math.abs));
console.log(
  `All filters: order ${N.order}, degrees ${info.degs.join(' and ')}. The least that sees the fault: order ${filter.order}.`,
);
console.log(String(tf(filter)));
console.log(
  `Largest residual before the leak: ${peak(0, 29.9).toExponential(1)}, after it: ${peak(30, 61).toPrecision(3)}`,
);
