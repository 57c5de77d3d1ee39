/** The minimal realization of a rational matrix. */
import { DescriptorError } from '../errors.js';
import { checkOrder, Matrix } from '../matrix/index.js';
import { sumOf, transposeOf } from './algebra.js';
import { type Numerator, realizeChain } from './chain.js';
import { degreeOf, type Factored, isZero, type Polynomial, splitCommon } from './polynomial.js';
import { frequencyOf, realizePolynomial } from './polynomial-part.js';
import type { RationalMatrix } from './rational.js';
import { gainRealization, type Realization } from './realization.js';
import { pointsAmong, reduced } from './reduce.js';
import { RootFinder } from './shared-poles.js';
import { powerOfTwo, roughLog2, typicalExponent } from './root-sizes.js';

/** The entries of one column that have the same denominator, and so share their states. */
interface Group {
  column: number;
  denominator: Polynomial[];
  members: (Numerator & { row: number })[];
}

/** The leading coefficient and the monic factors of a product, with each root at 0 as a factor of its own. */
function monic(product: readonly Polynomial[]): { gain: number; factors: Polynomial[] } {
  const factors = product.flatMap((f) => {
    const last = f.findLastIndex((coefficient) => coefficient !== 0);
    const atOrigin = f.slice(last + 1).map(() => [1, 0]);
    return last === 0 ? atOrigin : [f.slice(0, last + 1).map((coefficient) => coefficient / f[0]), ...atOrigin];
  });
  return { gain: product.reduce((gain, f) => gain * f[0], 1), factors };
}

function groupsOf(entry: (row: number, column: number) => Factored, rows: number, columns: number): Group[] {
  return Array.from({ length: columns }, (_, column) => {
    const groups: Group[] = [];
    for (let row = 0; row < rows; row++) {
      const { num, den } = entry(row, column);
      if (isZero(num)) continue;
      const [above, below] = [monic(num), monic(den)];
      const { first: factors, second: denominator } = splitCommon(above.factors, below.factors);
      const member = { row, gain: above.gain / below.gain, factors };
      const group = groups.find(
        (other) =>
          other.denominator.length === denominator.length &&
          splitCommon(other.denominator, denominator).first.length === 0,
      );
      if (group) group.members.push(member);
      else groups.push({ column, denominator, members: [member] });
    }
    return groups;
  }).flat();
}

const orderOf = (groups: readonly Group[]): number =>
  groups.reduce((order, { denominator }) => order + degreeOf(denominator), 0);

/** With B and C of a like size. */
function evened(G: Realization): Realization {
  const shift = Math.round((roughLog2(G.C.maxAbs()) - roughLog2(G.B.maxAbs())) / 2);
  return Number.isFinite(shift) ? { ...G, B: G.B.scale(powerOfTwo(shift)), C: G.C.scale(powerOfTwo(-shift)) } : G;
}

function checkRange(values: Iterable<number>): void {
  for (const value of values) {
    if (Number.isFinite(value)) continue;
    const advice = 'choose units in which its gains, poles and zeros are nearer to 1';
    throw new DescriptorError('not-finite', `the realization of the rational matrix overflows; ${advice}`);
  }
}

function realizeGroups(groups: readonly Group[], rows: number, columns: number, discrete: boolean): Realization {
  checkOrder(orderOf(groups));
  const factorsOf = (group: Group): Polynomial[] => [...group.denominator, ...group.members.flatMap((m) => m.factors)];
  checkRange(groups.flatMap(factorsOf).flat());
  const overall = discrete ? 0 : typicalExponent(groups.flatMap(factorsOf), 0);
  const coefficients = [Matrix.zeros(rows, columns)];
  const terms = groups.flatMap((group) => {
    const { column, denominator, members } = group;
    const reference = Math.round(typicalExponent(factorsOf(group), overall));
    const { A, b, C: outputs, quotients } = realizeChain(denominator, members, reference, discrete);
    for (const values of [A.data, outputs.data, ...quotients]) checkRange(values);
    const C = Matrix.zeros(rows, A.rows);
    members.forEach(({ row }, k) => {
      C.setBlock(row, 0, outputs.rowRange(k, k + 1));
      quotients[k].forEach((value, power) =>
        (coefficients[power] ??= Matrix.zeros(rows, columns)).set(row, column, value),
      );
    });
    if (C.maxAbs() === 0) return [];
    const B = Matrix.zeros(A.rows, columns).setBlock(0, column, b);
    return [{ ...group, model: evened({ A, E: Matrix.identity(A.rows), B, C, D: Matrix.zeros(rows, columns) }) }];
  });
  const finder = new RootFinder();
  const parts = finder.linkedSets(terms).map((set) => {
    if (set.length === 1 && !finder.mayCancel(set[0])) return set[0].model;
    const poles = set.flatMap(({ denominator }) => denominator.flatMap((f) => finder.rootsOf(f)));
    return reduced(sumOf(set.map(({ model }) => model)), pointsAmong(poles, discrete, overall));
  });
  const frequency = discrete ? 0 : frequencyOf(coefficients, overall);
  const chains = realizePolynomial(coefficients, frequency).map(evened);
  const polynomial = chains.length > 1 ? [reduced(sumOf(chains), pointsAmong([], false, frequency))] : chains;
  return sumOf([gainRealization(coefficients[0]), ...parts, ...polynomial]);
}

/** Realizes by columns or by rows, whichever shares more denominators. */
export function realize({ factors, outputs, inputs, ts }: RationalMatrix): Realization {
  const byColumns = groupsOf((i, j) => factors[i][j], outputs, inputs);
  const byRows = groupsOf((j, i) => factors[i][j], inputs, outputs);
  if (orderOf(byColumns) <= orderOf(byRows)) return realizeGroups(byColumns, outputs, inputs, ts !== 0);
  return transposeOf(realizeGroups(byRows, inputs, outputs, ts !== 0));
}
