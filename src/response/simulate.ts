/** Steps a standard model through time. In continuous time each step is exact for the held input. */
import { DescriptorError } from '../errors.js';
import { checkMatrixSize, formatNumber, Matrix } from '../matrix/index.js';
import type { DescriptorSystem } from '../model/index.js';
import { EPS, listOf, real } from '../options/index.js';
import { holdStep, type HoldStep } from '../transform/standard-form.js';

/** The most time points of a response. */
export const MAX_POINTS = 1_000_000;

/** How many steps of different lengths are kept for reuse. */
const KEPT_STEPS = 16;

export interface Experiment {
  /** Names the public function in an error. */
  operation: string;
  /** The state at the first time, with one column for each run. */
  start: Matrix;
  /** The input at the time with this index, with one column for each run. */
  input: (k: number) => Matrix;
  /** Whether the input is linear between the times, and not constant. */
  linear?: boolean;
}

export function checkPoints(count: number, operation: string): void {
  if (count <= MAX_POINTS) return;
  throw new DescriptorError('limit', `${operation}: ${count} time points are past the limit of ${MAX_POINTS}`);
}

/** The sampling time, with 1 for an open one. */
export const periodOf = (G: DescriptorSystem): number => Math.abs(G.ts);

/** Rising times; for a discrete-time system, one for each sample. */
export function readTimes(value: unknown, G: DescriptorSystem, operation: string): number[] {
  checkPoints((value as ArrayLike<number> | undefined)?.length ?? 0, operation);
  const t = listOf(real)(value, `${operation}: t`);
  for (let k = 1; k < t.length; k++) {
    const interval = t[k] - t[k - 1];
    if (!(interval > 0)) throw new DescriptorError('option', `${operation}: t must rise, but t[${k}] ≤ t[${k - 1}]`);
    if (G.ts > 0 && Math.abs(interval - G.ts) > 1e-6 * G.ts + 4 * EPS * Math.abs(t[k])) {
      const found = `t[${k}] − t[${k - 1}] is ${formatNumber(interval)}`;
      throw new DescriptorError('sampling-time', `${operation}: ${found}, but G has the sampling time ${G.ts}`);
    }
  }
  return t;
}

function stepsOf(
  G: DescriptorSystem,
  t: readonly number[],
  { operation, linear = false }: Experiment,
): (k: number) => HoldStep {
  if (G.isDiscrete) return () => ({ transition: G.A, constant: G.B, ramp: Matrix.zeros(G.order, 0) });
  const last = t.length - 1;
  const mean = (t[last] - t[0]) / last;
  // Intervals that differ only by the rounding of the times share one exponential.
  const noise = 4 * EPS * Math.max(Math.abs(t[0]), Math.abs(t[last]));
  const isEven = t.every((_, k) => k === 0 || Math.abs(t[k] - t[k - 1] - mean) <= noise);
  const kept: { h: number; step: HoldStep }[] = [];
  return (k) => {
    const h = isEven ? mean : t[k + 1] - t[k];
    const known = kept.find((other) => Math.abs(other.h - h) <= 4 * EPS * Math.abs(t[k + 1]));
    if (known) return known.step;
    const step = holdStep(G.A, G.B, h, linear, operation);
    if (kept.unshift({ h, step }) > KEPT_STEPS) kept.pop();
    return step;
  };
}

/** The outputs at each time. */
export function simulate(G: DescriptorSystem, t: readonly number[], experiment: Experiment): Matrix[] {
  const { operation, start, input } = experiment;
  checkMatrixSize(t.length, G.outputs * start.cols, `${operation}: the response`);
  const stepAfter = stepsOf(G, t, experiment);
  let x = start;
  return t.map((time, k) => {
    const u = input(k);
    const y = G.C.mul(x).add(G.D.mul(u));
    if (!y.data.every(Number.isFinite)) {
      const cause = `the response overflows at t = ${formatNumber(time)}`;
      throw new DescriptorError('no-solution', `${operation}: ${cause}; take a shorter time`);
    }
    if (k + 1 < t.length) {
      const { transition, constant, ramp } = stepAfter(k);
      x = transition.mul(x).add(constant.mul(u));
      if (ramp.cols > 0) x = x.add(ramp.mul(input(k + 1).sub(u)));
    }
    return y;
  });
}
