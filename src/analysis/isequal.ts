import { decideRank } from '../lapack/index.js';
import { Matrix } from '../matrix/index.js';
import { type DescriptorSystem, hcat, type SystemLike, toSystem, vcat } from '../model/index.js';
import { haveSame, MATRIX_NAMES } from '../model/realization.js';
import { areCompatible } from '../model/sampling-time.js';
import { type RankOptions, rankSchema, readOptions, toleranceFor } from '../options/index.js';
import { prescale, scaleColumns, scaleRows } from '../slicot/realization/scaling.js';
import { reduceModel } from '../slicot/realization/sl-gminr.js';
import { gnrank } from './gnrank.js';

/** Both systems in the same units of inputs and outputs, in which they are of a size near 1. */
function inCommonUnits(G1: DescriptorSystem, G2: DescriptorSystem, options: RankOptions): DescriptorSystem[] {
  const D = Matrix.build(G1.outputs, G1.inputs, (i, j) => Math.max(Math.abs(G1.D.get(i, j)), Math.abs(G2.D.get(i, j))));
  const { input, output } = prescale({ ...G1.sub(G2), D }, options).scaling;
  return [G1, G2].map((G) =>
    G.with({ B: scaleColumns(G.B, input), C: scaleRows(G.C, output), D: scaleRows(scaleColumns(G.D, input), output) }),
  );
}

/** G1 − G2 is zero where [G1 I; G2 I] has the rank of I. In that form nothing cancels before the rank is decided. */
function differenceHasRankZero(G1: DescriptorSystem, G2: DescriptorSystem, options: RankOptions): boolean {
  const I = Matrix.identity(G1.outputs);
  return gnrank(hcat(vcat(G1, G2), Matrix.vcat(I, I)), options) === I.rows;
}

function differenceReducesToZero(G1: DescriptorSystem, G2: DescriptorSystem, options: RankOptions): boolean {
  const { A, D } = reduceModel('isequal', G1.sub(G2), options);
  const tolerance = toleranceFor(options, 'A', Math.hypot(1, G1.D.norm()), G1.order + G2.order);
  return A.rows === 0 && decideRank([D.norm()], tolerance) === 0;
}

/**
 * Whether two systems have the same transfer function matrix, however they are realized. Systems of different sizes or
 * time domains are not equal. The tolerances are relative to G1 and G2, and not to their difference.
 *
 * G1 − G2 counts as zero if its normal rank is 0 (see {@link gnrank}) or its minimal realization is (see
 * {@link gminreal}). Either shows that a change within the tolerance makes the two equal.
 *
 * @example
 * ```ts
 * isequal(tf`(s^2 - 1)/(s - 1)`, dss(tf`1/(s + 1)`).inv()); // true
 * ```
 */
export function isequal(first: SystemLike, second: SystemLike, options: RankOptions = {}): boolean {
  const given = readOptions('isequal', options, rankSchema);
  const [G1, G2] = [toSystem(first, 'G1'), toSystem(second, 'G2')];
  if (G1.outputs !== G2.outputs || G1.inputs !== G2.inputs || !areCompatible(G1, G2)) return false;
  if (haveSame(MATRIX_NAMES, G1, G2)) return true;
  const [H1, H2] = inCommonUnits(G1, G2, given);
  return differenceHasRankZero(H1, H2, given) || differenceReducesToZero(H1, H2, given);
}
