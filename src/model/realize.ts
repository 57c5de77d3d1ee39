/** The minimal realization of a rational matrix. */
import { DescriptorError } from '../errors.js';
import { checkOrder, Matrix } from '../matrix/index.js';
import { scaleColumns, scaleRows } from '../slicot/realization/scaling.js';
import { productOf, sumOf, transposeOf } from './algebra.js';
import { realizeChain } from './chain.js';
import { frequencyOf, realizePolynomial } from './polynomial-part.js';
import { degreeOf, type Factored } from './polynomial.js';
import { borderedQuotient } from './quotient.js';
import type { RationalMatrix } from './rational.js';
import { gainRealization, type Realization } from './realization.js';
import { leastFaithful, reducedPolynomial, reducedTerms } from './reduce.js';
import { rootExponents, typicalExponent } from './root-sizes.js';
import { linkedSets, RootFinder } from './shared-poles.js';
import { equilibrated, evened, factorsOf, placed, type Term, termsOf } from './terms.js';

const orderOf = (terms: readonly Term[]): number =>
  terms.reduce((order, { denominator }) => order + degreeOf(denominator), 0);

function checkRange(values: readonly number[] | Float64Array): void {
  if (values.every(Number.isFinite)) return;
  const advice = 'choose units in which its gains, poles and zeros are nearer to 1';
  throw new DescriptorError('not-finite', `the realization of the rational matrix overflows; ${advice}`);
}

function realizeTerms(given: readonly Term[], rows: number, columns: number, discrete: boolean): Realization {
  checkOrder(orderOf(given));
  given.flatMap(factorsOf).forEach(checkRange);
  const frame = { rows, columns, discrete, frequency: discrete ? 0 : typicalExponent(given.flatMap(factorsOf), 0) };
  const { terms, outputs, inputs } = equilibrated(given, frame);
  const coefficients = [Matrix.zeros(rows, columns)];
  const strictlyProper = terms.flatMap((term) => {
    const reference = Math.round(typicalExponent(factorsOf(term), frame.frequency));
    const chain = realizeChain(term.denominator, term.members, reference, discrete);
    [chain.A.data, chain.C.data, ...chain.quotients].forEach(checkRange);
    term.members.forEach(({ row }, k) => {
      chain.quotients[k].forEach((value, power) =>
        (coefficients[power] ??= Matrix.zeros(rows, columns)).set(row, term.column, value),
      );
    });
    return chain.C.maxAbs() === 0 ? [] : [{ ...term, model: placed(chain, term, frame) }];
  });

  const finder = new RootFinder();
  const sets = linkedSets(strictlyProper, (first, second) =>
    finder.mayShareRoot(first.denominator, second.denominator),
  );
  const finite = sets.map((set) => {
    if (set.length === 1 && !finder.mayCancel(set[0])) return set[0].model;
    return reducedTerms(sumOf(set.map(({ model }) => model)), set, finder, frame);
  });
  const frequency = discrete ? 0 : frequencyOf(coefficients, frame.frequency);
  const chains = realizePolynomial(coefficients, frequency).map(evened);
  const infinite = chains.length > 1 ? [reducedPolynomial(sumOf(chains), frequency)] : chains;
  const inUnits = ({ A, E, B, C, D }: Realization): Realization =>
    evened({
      A,
      E,
      B: scaleColumns(B, inputs),
      C: scaleRows(C, outputs),
      D: scaleRows(scaleColumns(D, inputs), outputs),
    });
  const model = sumOf([gainRealization(coefficients[0]), ...finite, ...infinite].map(inUnits));
  [model.B.data, model.C.data, model.D.data].forEach(checkRange);
  return model;
}

/** The most bits that may cancel between the polynomial and the proper part of a function, at its slowest root or at 1. */
const MAX_CANCELLED_BITS = 20;

/** Whether a function is improper with so fast a pole that its polynomial and its proper part are both far larger than it. */
function partsCancel(term: Term): boolean {
  const excess = degreeOf(term.members[0].factors) - degreeOf(term.denominator);
  if (excess <= 0 || !factorsOf(term).flat().every(Number.isFinite)) return false;
  const slowest = Math.min(0, ...factorsOf(term).flatMap(rootExponents).filter(Number.isFinite));
  const fastest = Math.max(slowest, ...term.denominator.flatMap(rootExponents));
  return (excess + 1) * (fastest - slowest) > MAX_CANCELLED_BITS;
}

/** An improper function as the inverse of its reciprocal, which is proper. That has the order of its two parts. */
function realizeWhole({ denominator, members: [{ gain, factors }] }: Term, discrete: boolean): Realization {
  const members = [{ row: 0, gain: 1, factors: denominator }];
  const reciprocal = realizeTerms([{ column: 0, denominator: [...factors], members }], 1, 1, discrete);
  checkRange([gain]);
  return borderedQuotient({ C: Matrix.zeros(1, reciprocal.A.rows), D: Matrix.diagonal([gain]) }, reciprocal);
}

/** Realizes by columns or by rows, whichever shares more denominators. */
function realizeEntries(
  entry: (i: number, j: number) => Factored,
  { outputs, inputs, ts }: RationalMatrix,
): Realization {
  const byColumns = termsOf(entry, outputs, inputs);
  const byRows = termsOf((j, i) => entry(i, j), inputs, outputs);
  if (orderOf(byColumns) <= orderOf(byRows)) return realizeTerms(byColumns, outputs, inputs, ts !== 0);
  return transposeOf(realizeTerms(byRows, inputs, outputs, ts !== 0));
}

export function realize(R: RationalMatrix): Realization {
  const { factors, outputs, inputs, ts } = R;
  const cancelling = factors.flatMap((entries, row) =>
    entries.flatMap((entry, column) =>
      termsOf(() => entry, 1, 1)
        .filter(partsCancel)
        .map((term) => ({ row, column, term })),
    ),
  );
  const inParts = (): Realization => realizeEntries((i, j) => factors[i][j], R);
  if (cancelling.length === 0) return inParts();

  const wholes = cancelling.map(({ row, column, term }) => {
    const [into, from] = [Matrix.identity(outputs).select(undefined, [row]), Matrix.identity(inputs).select([column])];
    return productOf(productOf(gainRealization(into), realizeWhole(term, ts !== 0)), gainRealization(from));
  });
  if (outputs * inputs === 1) return wholes[0];
  const isWhole = (i: number, j: number): boolean => cancelling.some(({ row, column }) => row === i && column === j);
  const others = realizeEntries((i, j) => (isWhole(i, j) ? { num: [[0]], den: [] } : factors[i][j]), R);
  const polynomials = cancelling.flatMap(({ term }) => factorsOf(term));
  return leastFaithful(sumOf([others, ...wholes]), inParts(), polynomials, ts !== 0);
}
