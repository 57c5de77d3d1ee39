/** Scaling by powers of two, so that rank decisions do not depend on units. */
import { call, Matrix, newReals } from '../../matrix/index.js';
import { absoluteTolerance, type RankOptions } from '../../options/index.js';
import { completeModel, isStandard, type ModelMatrices, type PartialModel } from './model.js';

/**
 * The factors in Â = L·A·R, Ê = time·L·E·R, B̂ = L·B·In, Ĉ = Out·C·R and D̂ = Out·D·In, all powers of two.
 * The scaled transfer function matrix is Ĝ(μ) = Out·G(time·μ)·In.
 */
export interface Scaling {
  left: Float64Array;
  right: Float64Array;
  input: Float64Array;
  output: Float64Array;
  time: number;
}

export type ScaledModel = ModelMatrices & { scaling: Scaling };

const MAX_EXPONENT = 1022;

/** 2⁻¹⁰²² to 2¹⁰²², by exact doubling. */
const POWERS_OF_TWO = new Float64Array(2 * MAX_EXPONENT + 1).fill(1);
for (let k = 1; k <= MAX_EXPONENT; k++) {
  POWERS_OF_TWO[MAX_EXPONENT + k] = 2 * POWERS_OF_TWO[MAX_EXPONENT + k - 1];
  POWERS_OF_TWO[MAX_EXPONENT - k] = POWERS_OF_TWO[MAX_EXPONENT - k + 1] / 2;
}

const ones = (length: number): Float64Array => newReals(length).fill(1);
export const isOne = (factor: number): boolean => factor === 1;
const reciprocals = (factors: Float64Array): Float64Array => factors.map((factor) => 1 / factor);

/** diag(rows)·M·diag(cols). An entry up to `floor` that would be lifted above it becomes zero. */
function scaled(M: Matrix, rows: ArrayLike<number>, cols: ArrayLike<number>, floor = 0): Matrix {
  const result = Matrix.zeros(M.rows, M.cols);
  const [from, to] = [M.data, result.data];
  for (let j = 0, k = 0; j < M.cols; j++) {
    const column = cols[j];
    for (let i = 0; i < M.rows; i++, k++) to[k] = from[k] * (rows[i] * column);
  }
  if (floor > 0) {
    for (let k = 0; k < to.length; k++) if (Math.abs(from[k]) <= floor && Math.abs(to[k]) > floor) to[k] = 0;
  }
  return result;
}

/** diag(factors)·M. */
export function scaleRows(M: Matrix, factors: ArrayLike<number>): Matrix {
  return scaled(M, factors, ones(M.cols));
}

/** M·diag(factors). */
export function scaleColumns(M: Matrix, factors: ArrayLike<number>): Matrix {
  return scaled(M, ones(M.rows), factors);
}

function unscaled(model: ModelMatrices): ScaledModel {
  const { A, D } = model;
  const scaling = { left: ones(A.rows), right: ones(A.cols), input: ones(D.cols), output: ones(D.rows), time: 1 };
  return { ...model, scaling };
}

/**
 * Scales states, equations, inputs, outputs and time. E = I stays so, a well-scaled model comes back as it is, and
 * rounding noise is not magnified. With `time` and `signals` false the result realizes the same transfer function.
 *
 * An absolute tolerance is stated in the user's units: time, signals and the overall size of the pencil then keep
 * theirs, and no entry at or below the tolerance is lifted above it.
 */
export function prescale(
  given: PartialModel,
  options: RankOptions = {},
  { time = true, signals = true } = {},
): ScaledModel {
  const model = completeModel(given);
  if (options.prescale === false) return unscaled(model);
  const { A, E, B, C, D } = model;
  const [l, n, m, p] = [A.rows, A.cols, D.cols, D.rows];
  const [floorA, floorE] = [absoluteTolerance(options, 'A'), absoluteTolerance(options, 'E')];
  const isRelative = floorA === 0 && floorE === 0;
  const standard = isStandard(model);
  const { x } = call('scaling_exponents', {
    standard,
    scale_time: time && isRelative,
    scale_signals: signals && isRelative,
    l,
    n,
    m,
    p,
    a: A,
    e: standard ? 0 : E,
    b: B,
    c: C,
    d: D,
    a_floor: floorA,
    e_floor: floorE,
    x: l + p + n + m + 1,
  });
  let widest = 0;
  for (let k = 0; k < x.length; k++) widest = Math.max(widest, Math.abs(x[k]));
  if (widest === 0 || widest > MAX_EXPONENT) return unscaled(model);

  const factors = newReals(x.length);
  for (let k = 0; k < x.length; k++) factors[k] = POWERS_OF_TWO[MAX_EXPONENT + x[k]];
  const [left, output] = [factors.slice(0, l), factors.slice(l, l + p)];
  const [right, input] = [factors.slice(l + p, l + p + n), factors.slice(l + p + n, -1)];
  const scaling = { left, right, input, output, time: factors[factors.length - 1] };
  const result = {
    A: scaled(A, left, right, floorA),
    E: standard
      ? E
      : scaled(
          E,
          left.map((factor) => factor * scaling.time),
          right,
          floorE,
        ),
    B: scaled(B, left, input, floorA),
    C: scaled(C, output, right, floorA),
    D: scaled(D, output, input, floorA),
  };
  // Entries that span nearly the whole range of numbers may ask for factors whose products overflow.
  const overflows = (M: Matrix): boolean => M !== E && !M.data.every(Number.isFinite);
  const isExtreme = widest > MAX_EXPONENT / 4;
  return isExtreme && Object.values(result).some(overflows) ? unscaled(model) : { ...result, scaling };
}

/** Takes a model of any order back to the units of time, inputs and outputs that `scaling` left. E = I stays so. */
export function unscale(model: ModelMatrices, { input, output, time }: Scaling): ModelMatrices {
  const { A, E, B, C, D } = model;
  if (time === 1 && input.every(isOne) && output.every(isOne)) return { A, E, B, C, D };
  const [inputs, outputs] = [reciprocals(input), reciprocals(output)];
  return {
    A: A.scale(time),
    E,
    B: scaled(B, ones(B.rows).fill(time), inputs),
    C: scaleRows(C, outputs),
    D: scaled(D, outputs, inputs),
  };
}
