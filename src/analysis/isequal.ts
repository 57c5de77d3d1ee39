import { Matrix } from '../matrix/index.js';
import { type DescriptorSystem, hcat, type SystemLike, toSystem, vcat } from '../model/index.js';
import { areCompatible } from '../model/sampling-time.js';
import { type RankOptions, rankSchema, readOptions } from '../options/index.js';
import { prescale, scaleColumns, scaleRows } from '../slicot/realization/scaling.js';
import { gnrank } from './gnrank.js';

/**
 * Whether two systems have the same transfer function matrix, however they are realized. Systems of different sizes or
 * time domains are not equal.
 *
 * G1 − G2 is zero where [G1 I; G2 I] has the normal rank of I. In that form nothing cancels before the rank is decided,
 * so the tolerance is relative to G1 and G2, and not to their difference.
 *
 * @example
 * ```ts
 * isequal(tf`(s^2 - 1)/(s - 1)`, dss(tf`1/(s + 1)`).inv()); // true
 * ```
 */
export function isequal(first: SystemLike, second: SystemLike, options: RankOptions = {}): boolean {
  const tolerances = readOptions('isequal', options, rankSchema);
  const [G1, G2] = [toSystem(first, 'G1'), toSystem(second, 'G2')];
  if (G1.outputs !== G2.outputs || G1.inputs !== G2.inputs || !areCompatible(G1, G2)) return false;
  // Both take the units of inputs and outputs in which they are as large as I.
  const D = Matrix.build(G1.outputs, G1.inputs, (i, j) => Math.max(Math.abs(G1.D.get(i, j)), Math.abs(G2.D.get(i, j))));
  const { input, output } = prescale(G1.with({ D }).add(G2.with({ D: undefined })), tolerances).scaling;
  const inUnits = (G: DescriptorSystem): DescriptorSystem =>
    G.with({ B: scaleColumns(G.B, input), C: scaleRows(G.C, output), D: scaleRows(scaleColumns(G.D, input), output) });
  const I = Matrix.identity(G1.outputs);
  return gnrank(hcat(vcat(inUnits(G1), inUnits(G2)), Matrix.vcat(I, I)), tolerances) === I.rows;
}
