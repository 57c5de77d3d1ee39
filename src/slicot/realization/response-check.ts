/** A check, after a reduction, that what it dropped did not matter. It never takes part in computing a result. */
import { call, type Matrix } from '../../matrix/index.js';
import { EPS, RESPONSE_TOLERANCE } from '../../options/index.js';
import { isStandard, type ModelMatrices, typicalFrequency } from './model.js';

/** Frequencies are this far apart. */
const STEP = 256;
const MOST_STEPS = 8;

/** The first frequency, relative to the typical one: a number that a model has no reason to have as a pole. */
const START = 0.739_085_133_2;

/** Where rounding errors in the data change the response by this share, a slow pole cannot be told from one at 0. */
const UNRESOLVED = 1e-3;

/** Beside a pole at 0, a relative error in the data of this size counts as rounding, since any error shows there. */
const ERROR_AT_POLE = Math.sqrt(EPS) / 16;

interface Sample {
  lambda: number;
  /** C·(λE − A)⁻¹·B. */
  g: Matrix;
  /** The norm of |C|·|X|, with X = (λE − A)⁻¹·B: the size of the terms that G is the sum of. */
  terms: number;
  /** ‖C‖·‖X‖. */
  bound: number;
  /** The change of G for a relative change of 1 in A and E, to first order. Infinite at a pole. */
  sensitivity: number;
}

function responseOf(model: ModelMatrices): (lambda: number) => { g: Matrix; sizes: Float64Array } {
  const { A, E, B, C } = model;
  const [n, m, p, standard] = [A.rows, B.cols, C.rows, isStandard(model)];
  const [e, g] = [standard ? 0 : E, { rows: p, cols: m }];
  return (lambda) => call('sample_response', { standard, n, m, p, a: A, e, b: B, c: C, lambda, g, sizes: 3 });
}

interface Samples {
  samples: Sample[];
  hasPoleAtZero: boolean;
}

/** Samples from the typical frequency down to below the slowest pole, or to where rounding errors hide it. */
function samplesOf(model: ModelMatrices): Samples {
  const samples: Sample[] = [];
  const responseAt = responseOf(model);
  const [sizeOfA, sizeOfE, sizeOfC] = [model.A.maxAbs(), isStandard(model) ? 1 : model.E.maxAbs(), model.C.norm()];
  for (let k = 0, lambda = START * typicalFrequency(model); k <= MOST_STEPS; k++, lambda /= STEP) {
    const { g, sizes } = responseAt(lambda);
    const [terms, states, costates] = sizes;
    const [sensitivity, bound] = [costates * (sizeOfA + lambda * sizeOfE) * states, sizeOfC * states];
    if (!(EPS * sensitivity <= UNRESOLVED * bound && sensitivity < Infinity)) break;
    samples.push({ lambda, g, terms, bound, sensitivity });
    const hasSettled = k > 1 && Math.abs(sensitivity - samples[k - 1].sensitivity) <= sensitivity / 4;
    if (hasSettled) return { samples, hasPoleAtZero: false };
  }
  return { samples, hasPoleAtZero: true };
}

/**
 * Whether two scaled models agree at all time scales of the first from its typical one down. They may differ by a small
 * share of the terms that G is the sum of, and by what rounding errors in the data would cause anyway.
 */
function agree(model: ModelMatrices, { samples, hasPoleAtZero }: Samples, reduced: ModelMatrices): boolean {
  const shift = model.D.sub(reduced.D);
  const responseAt = responseOf(reduced);
  return samples.every(({ lambda, g, terms, bound, sensitivity }, k) => {
    // Terms that are small beside their bound carry errors of its size. If they are negligible, they are only such errors.
    const spill = bound / 1024;
    const size = terms <= RESPONSE_TOLERANCE * bound ? spill : Math.min(terms + spill, 16 * terms);
    const inData = hasPoleAtZero && k > 0 ? ERROR_AT_POLE : 4 * EPS;
    if (inData * sensitivity > bound) return true;
    const allowed = RESPONSE_TOLERANCE * size + inData * sensitivity + 4 * EPS * shift.rows * model.D.maxAbs();
    return !(g.add(shift).sub(responseAt(lambda).g).norm() > allowed);
  });
}

/** Tells of any number of reductions whether they keep the response of a model. Nothing is sampled twice. */
export function responseCheck(model: ModelMatrices): (reduced: ModelMatrices) => boolean {
  let samples: Samples | undefined;
  let passed: Matrix | undefined;
  return (reduced) => {
    if (reduced.A.rows === model.A.rows || reduced.A === passed) return true;
    const keeps = agree(model, (samples ??= samplesOf(model)), reduced);
    if (keeps) passed = reduced.A;
    return keeps;
  };
}
