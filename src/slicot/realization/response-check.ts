/** A check, after a reduction, that what it dropped did not matter. It never takes part in computing a result. */
import { call, type Matrix } from '../../matrix/index.js';
import { EPS, RESPONSE_TOLERANCE } from '../../options/index.js';
import { type ModelMatrices, typicalFrequency } from './model.js';

/** Frequencies are this far apart. */
const STEP = 256;
const MOST_STEPS = 5;

/** The first frequency, relative to the typical one: a number that a model has no reason to have as a pole. */
const START = 0.739_085_133_2;

interface Sample {
  /** C·(λE − A)⁻¹·B. */
  g: Matrix;
  /** The norms of |C|·|X|, of X = (λE − A)⁻¹·B and of C·(λE − A)⁻¹; all infinite at a pole. */
  sizes: Float64Array;
}

function sampleAt({ A, E, B, C }: ModelMatrices, lambda: number): Sample {
  const [n, m, p] = [A.rows, B.cols, C.rows];
  return call('sample_response', { n, m, p, a: A, e: E, b: B, c: C, lambda, g: { rows: p, cols: m }, sizes: 3 });
}

/**
 * Whether two scaled models agree, from the typical frequency of the first down to its slowest pole. They may differ by a
 * small share of the terms that G is the sum of, and by what rounding errors in the data would cause anyway.
 */
export function keepsResponse(model: ModelMatrices, reduced: ModelMatrices): boolean {
  const [normA, normE, normC] = [model.A.maxAbs(), model.E.maxAbs(), model.C.norm()];
  const shift = model.D.sub(reduced.D);
  const compare = (lambda: number): { agree: boolean; states: number } => {
    const { g, sizes } = sampleAt(model, lambda);
    const [terms, states, costates] = sizes;
    // Terms that are small beside ‖C‖·‖X‖ carry errors of that size. If they are negligible, they are only such errors.
    const spill = (normC * states) / 1024;
    const size = terms <= RESPONSE_TOLERANCE * normC * states ? spill : Math.min(terms + spill, 16 * terms);
    const rounding = shift.rows * model.D.maxAbs() + costates * (normA + lambda * normE) * states;
    const allowed = RESPONSE_TOLERANCE * size + 4 * EPS * rounding;
    return { agree: !(g.add(shift).sub(sampleAt(reduced, lambda).g).norm() > allowed), states };
  };

  const start = START * typicalFrequency(model);
  let previous = 0;
  for (let k = 0, lambda = start; k <= MOST_STEPS; k++, lambda /= STEP) {
    const { agree, states } = compare(lambda);
    if (!agree) return false;
    // Below the slowest pole the states no longer change with λ.
    if (k > 1 && Math.abs(states - previous) <= previous / 4) break;
    previous = states;
  }
  return true;
}
