/** The minimal realization of a rational matrix. */
import { DescriptorError } from '../errors.js';
import { checkOrder, Matrix } from '../matrix/index.js';
import { scaleColumns, scaleRows } from '../slicot/realization/scaling.js';
import { productOf, sumOf, transposeOf } from './algebra.js';
import { realizeChain } from './chain.js';
import { frequencyOf, realizePolynomial } from './polynomial-part.js';
import { degreeOf, type Polynomial } from './polynomial.js';
import type { RationalMatrix } from './rational.js';
import { gainRealization, type Realization } from './realization.js';
import { reducedPolynomial, reducedTerms } from './reduce.js';
import { bySize, rootExponents, typicalExponent } from './root-sizes.js';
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

/**
 * An improper function with a fast pole, as its slowest zeros times a proper function. That has the same order as the
 * sum of a polynomial and a proper part, which would both be far larger than the function. It is `undefined` where the
 * sum does well, or the factors do not split so.
 */
function realizeProduct(term: Term, discrete: boolean): Realization | undefined {
  const [member] = term.members;
  let excess = degreeOf(member.factors) - degreeOf(term.denominator);
  const slowest = Math.min(0, ...factorsOf(term).flatMap(rootExponents).filter(Number.isFinite));
  const fastest = Math.max(slowest, ...term.denominator.flatMap(rootExponents));
  const cancels = excess > 0 && (excess + 1) * (fastest - slowest) > MAX_CANCELLED_BITS;
  if (!cancels || !factorsOf(term).flat().every(Number.isFinite) || new RootFinder().mayCancel(term)) return undefined;

  const [slow, rest]: Polynomial[][] = [[], []];
  for (const f of bySize(member.factors)) {
    const fits = f.length - 1 <= excess;
    (fits ? slow : rest).push(f);
    if (fits) excess -= f.length - 1;
  }
  if (excess > 0) return undefined;
  const polynomial = { ...term, denominator: [], members: [{ ...member, gain: 1, factors: slow }] };
  const proper = { ...term, members: [{ ...member, factors: rest }] };
  const model = productOf(realizeTerms([polynomial], 1, 1, discrete), realizeTerms([proper], 1, 1, discrete));
  [model.A.data, model.B.data, model.C.data, model.D.data].forEach(checkRange);
  return model;
}

/** Realizes by columns or by rows, whichever shares more denominators. */
export function realize({ factors, outputs, inputs, ts }: RationalMatrix): Realization {
  const byColumns = termsOf((i, j) => factors[i][j], outputs, inputs);
  const product = outputs * inputs === 1 && byColumns.length === 1 && realizeProduct(byColumns[0], ts !== 0);
  if (product) return product;
  const byRows = termsOf((j, i) => factors[i][j], inputs, outputs);
  if (orderOf(byColumns) <= orderOf(byRows)) return realizeTerms(byColumns, outputs, inputs, ts !== 0);
  return transposeOf(realizeTerms(byRows, inputs, outputs, ts !== 0));
}
