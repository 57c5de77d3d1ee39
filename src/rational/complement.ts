/**
 * Orthogonal complements in the caller's units, for a model in scaled ones. The weights between the two may span many
 * decades, so the basis is put in echelon form first, as in stiff weighted least squares (Vavasis, SIAM J. Matrix Anal.
 * Appl. 15, 1994). No entry is then large, and the weights only make some of them small.
 */
import { qr } from '../lapack/index.js';
import { Matrix } from '../matrix/index.js';
import { type DescriptorSystem, type Realization, staticGain, vcat } from '../model/index.js';
import { resultOf } from '../model/system.js';
import { EPS } from '../options/index.js';
import { evaluateModel } from '../slicot/spectral/evaluation.js';
import { range } from './chains.js';
import { grnull } from './grnull.js';
import { type ScaledSystem, weighted } from './scaled-system.js';

/** Points of no significance to a scaled model. */
const POINTS = [0.7390851332, -1.3247179572, 2.6854520011];

/** What is left of a row of an orthonormal basis, below which it depends on the others. */
const DEPENDENT = 1e5 * EPS;

/** The values of scaled models at one real point that is a pole of none, or else their D. */
export function sampled(models: Realization[]): Matrix[] {
  for (const re of POINTS) {
    const values = models.flatMap((model) => evaluateModel(model, { re, im: 0 })?.re ?? []);
    if (values.length === models.length) return values;
  }
  return models.map(({ D }) => D);
}

interface Echelon {
  /** Independent rows, the heaviest first. */
  pivots: number[];
  /** For each row, the number of leading pivots on which it depends. */
  reach: number[];
}

/** Row pivoting on diag(units)²·N at one point, in which a heavy row's rounding errors are not taken for data. */
function echelonOf(N: DescriptorSystem, units: Float64Array): Echelon {
  let rest = qr(sampled([N])[0]).Q.columnRange(0, N.inputs);
  const pivots: number[] = [];
  const reach = range(N.outputs).fill(N.inputs);
  for (let k = 0; k < N.inputs; k++) {
    const lengths = reach.map((_, i) => rest.rowRange(i, i + 1).norm());
    for (const [i, length] of lengths.entries()) if (length <= DEPENDENT) reach[i] = Math.min(reach[i], k);
    const size = (i: number): number => (reach[i] > k ? Math.sqrt(lengths[i]) * units[i] : 0);
    const pivot = range(N.outputs).reduce((best, i) => (size(i) > size(best) ? i : best));
    pivots.push(pivot);
    const direction = rest.rowRange(pivot, pivot + 1).scale(1 / lengths[pivot]);
    rest = rest.sub(rest.mulTranspose(direction).mul(direction));
  }
  return { pivots, reach };
}

/** The columns of diag(weights)·basis. The weights hold what is small, so that it stays accurate under rotations. */
export interface GradedBasis {
  basis: DescriptorSystem;
  weights: Float64Array;
}

const square = (x: number): number => x * x;

/** The unit circle is where the caller's unit of time has it. */
function conjugateOf(H: DescriptorSystem, time: number): DescriptorSystem {
  if (!H.isDiscrete) return H.conjugate();
  const conjugate = H.with({ E: H.E.scale(1 / time) }).conjugate();
  return conjugate.with({ E: conjugate.E.scale(time) });
}

/**
 * The signals û for which diag(units)·û is orthogonal to the right nullspace N of G, which is the scaled model or its
 * transpose. If diag(units)²·N has the range of [I; H], with the pivots first, they are the range of [−H~; I].
 */
export function complementOf(G: DescriptorSystem, units: Float64Array, { options, time }: ScaledSystem): GradedBasis {
  const { N } = grnull(G, options);
  const { pivots, reach } = echelonOf(N, units);
  const others = range(N.outputs).filter((i) => !pivots.includes(i));
  const heaviest = (rows: number[]): number => Math.max(...rows.map((i) => units[i]));
  // The heaviest row that each pivot acts on, if there is one.
  const levels = pivots.map((j, k) => Math.max(heaviest(others.filter((i) => reach[i] > k)), 0) || units[j]);

  const groups = [...new Set(others.map((i) => reach[i]))].map((count) => {
    const members = others.filter((i) => reach[i] === count);
    if (count === 0) return { members, H: staticGain(Matrix.zeros(members.length, N.inputs), N.ts) };
    const rows = Float64Array.from(members, (i) => square(units[i] / heaviest(members)));
    const columns = Float64Array.from(levels, (level, k) => (k < count ? square(heaviest(members) / level) : 0));
    return { members, H: resultOf(weighted(N.select(members).rdiv(N.select(pivots)), { rows, columns }), N.ts) };
  });
  const H = vcat(staticGain(Matrix.zeros(0, N.inputs), N.ts), ...groups.map((group) => group.H));
  const stacked = vcat(conjugateOf(H, time).neg(), staticGain(Matrix.identity(others.length), N.ts));
  const order = [...pivots, ...groups.flatMap(({ members }) => members)];
  const weights = new Float64Array(N.outputs).fill(1);
  pivots.forEach((j, k) => (weights[j] = square(levels[k] / units[j])));
  return { basis: stacked.select(range(N.outputs).map((i) => order.indexOf(i))), weights };
}
