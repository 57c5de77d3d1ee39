/** Responses in time, for proper systems in standard or descriptor form. */
import { DescriptorError } from '../errors.js';
import { eigenvalues } from '../lapack/schur.js';
import { isList, Matrix, type MatrixLike } from '../matrix/index.js';
import { type DescriptorSystem, type SystemLike, toSystem } from '../model/index.js';
import { oneOf, positive, reader, readOptions } from '../options/index.js';
import { excess } from '../options/stability.js';
import { gminreal } from '../transform/gminreal.js';
import { standardForm } from '../transform/standard-form.js';
import { continuousEquivalents, defaultEnd, defaultPoints, evenTimes } from './horizon.js';
import { periodOf, readTimes, simulate } from './simulate.js';

/** The options of {@link step} and {@link impulse}. */
export interface TimeOptions {
  /** The last time. Default: until the response has settled, or for a few periods or e-foldings if it does not. */
  tfinal?: number;
  /** The number of evenly spaced times; in discrete time, of samples. Default: enough for the oscillations. */
  points?: number;
}

/** The result of {@link step} and {@link impulse}. */
export interface TimeResponse {
  t: number[];
  /** `y[k].get(i, j)` is output i at the time `t[k]`, when input j is driven. */
  y: Matrix[];
}

/** The options of {@link lsim}. */
export interface SimulationOptions {
  /** The state at the first time. Only E·x0 counts, as the algebraic equations fix the rest. Default: zero. */
  x0?: ArrayLike<number> | MatrixLike;
  /** In continuous time, whether the input is linear (`'foh'`) or constant (`'zoh'`) between the times. Default: `'foh'`. */
  method?: 'zoh' | 'foh';
}

/** The result of {@link lsim}. */
export interface Simulation {
  t: number[];
  /** One row for each time, and one column for each output. */
  y: Matrix;
}

function properForm(G: DescriptorSystem, operation: string): DescriptorSystem {
  const standard = standardForm(G);
  if (standard) return standard;
  const cause = G.isDiscrete ? 'its output depends on future inputs' : 'its output holds derivatives of the input';
  throw new DescriptorError('no-solution', `${operation}: G is improper, so ${cause}; take its proper part with gsdec`);
}

/** Rounding errors would excite a hidden mode that does not decay, so then the hidden modes are removed. */
function withoutHiddenGrowth(G: DescriptorSystem): DescriptorSystem {
  return eigenvalues(G.A).every((pole) => excess(G.ts, pole) < 0) ? G : gminreal(G).sys;
}

/** A matrix, where a plain list of numbers is one column. */
function readColumns(value: unknown, name: string): Matrix {
  const rows = isList(value) && !isList(value[0]) ? Array.from(value, (entry) => [entry]) : value;
  return Matrix.from(rows as MatrixLike, name);
}

const pointCount = reader<number>('a whole number, 2 or more', (n) => Number.isInteger(n) && (n as number) >= 2);

function standardResponse(operation: 'step' | 'impulse', system: SystemLike, times: unknown): TimeResponse {
  const given = typeof times === 'number' ? { tfinal: times } : isList(times) ? {} : times;
  const { tfinal, points } = readOptions(operation, given, { tfinal: positive, points: pointCount });
  const G = withoutHiddenGrowth(properForm(toSystem(system), operation));
  const [period, unit, none] = [periodOf(G), Matrix.identity(G.inputs), Matrix.zeros(G.inputs)];
  const start = operation === 'impulse' && !G.isDiscrete ? G.B : Matrix.zeros(G.order, G.inputs);
  const input = (k: number): Matrix =>
    operation === 'step' ? unit : G.isDiscrete && k === 0 ? unit.scale(1 / period) : none;
  const respond = (t: number[]): Matrix[] => simulate(G, t, { operation, start, input });

  if (isList(times)) {
    const t = readTimes(times, G, operation);
    if (t[0] < 0 || (G.isDiscrete && t[0] > 0)) {
      throw new DescriptorError('option', `${operation}: t must start at 0${G.isDiscrete ? '' : ' or later'}`);
    }
    return { t, y: t[0] > 0 ? respond([0, ...t]).slice(1) : respond(t) };
  }
  if (G.isDiscrete && tfinal !== undefined && points !== undefined) {
    throw new DescriptorError('option', `${operation}: give tfinal or points, as the sampling time fixes the other`);
  }
  const poles = continuousEquivalents(eigenvalues(G.A), period);
  const grid = (end: number, count: number): number[] => evenTimes(end, count, period, operation);
  const end =
    tfinal ??
    (G.isDiscrete && points !== undefined
      ? (points - 1) * period
      : defaultEnd(poles, { order: G.order, period }, (until, count) => respond(grid(until, count))));
  const t = grid(end, points ?? defaultPoints(poles, end));
  return { t, y: respond(t) };
}

/**
 * The response from rest to a unit step at each input in turn. In place of the options, give the last time or a list
 * of times. G must be proper; E may be singular.
 *
 * In continuous time the values are exact but for rounding, however stiff G is: each step is taken by the matrix
 * exponential (Van Loan, IEEE Trans. Automat. Control 23, 1978).
 *
 * @example
 * ```ts
 * const { t, y } = step(tf`1/(s^2 + s + 1)`);
 * const overshoot = Math.max(...y.map((value) => value.get(0, 0))) - 1; // 0.163
 * ```
 */
export function step(system: SystemLike, options: TimeOptions | number | ArrayLike<number> = {}): TimeResponse {
  return standardResponse('step', system, options);
}

/**
 * The response from rest to an impulse of unit area at each input in turn, with the options and the method of
 * {@link step}. In continuous time it is C·exp(A·t)·B, without the impulse that D passes on at t = 0. In discrete time
 * the input is 1/ts for one sample, as in MATLAB.
 *
 * @example
 * ```ts
 * impulse(tf`1/(s + 1)`, [0, 1]).y[1].get(0, 0); // exp(-1)
 * ```
 */
export function impulse(system: SystemLike, options: TimeOptions | number | ArrayLike<number> = {}): TimeResponse {
  return standardResponse('impulse', system, options);
}

/** A standard form of G, and x0 in its coordinates. The initial state acts as an impulse through E·x0 does. */
function withInitialState(G: DescriptorSystem, x0: Matrix): { model: DescriptorSystem; start: Matrix } {
  const driven = standardForm(
    G.with({ B: Matrix.hcat(G.B, G.E.mul(x0)), D: Matrix.hcat(G.D, Matrix.zeros(G.outputs, 1)) }),
  );
  if (driven === undefined) {
    properForm(G, 'lsim');
    const cause = 'x0 breaks the constraints of G, which puts an impulse into the output';
    throw new DescriptorError('no-solution', `lsim: ${cause}; give a consistent x0`);
  }
  const { B, D } = driven;
  return {
    model: driven.with({ B: B.columnRange(0, G.inputs), D: D.columnRange(0, G.inputs) }),
    start: B.columnRange(G.inputs),
  };
}

/**
 * The response to the input u at the times t, which must rise but need not be evenly spaced. `u` has one row for each
 * time, or is a plain list for a single input. In discrete time, t steps by the sampling time and may be left out.
 * G must be proper; E may be singular.
 *
 * Each step is exact for an input that is linear, or constant, between the times (see {@link step}).
 *
 * @example
 * ```ts
 * const t = [0, 1, 2, 4];
 * lsim(tf`1/s`, t, t).y.toArray(); // [[0], [0.5], [2], [8]], the integral of a ramp
 * ```
 */
export function lsim(
  system: SystemLike,
  u: ArrayLike<number> | MatrixLike,
  t?: ArrayLike<number>,
  options: SimulationOptions = {},
): Simulation {
  const { x0, method = 'foh' } = readOptions('lsim', options, { x0: readColumns, method: oneOf('zoh', 'foh') });
  const [G, U] = [toSystem(system), readColumns(u, 'lsim: u')];
  const samples = (): number[] => evenTimes((U.rows - 1) * periodOf(G), U.rows, periodOf(G), 'lsim');
  const times = t === undefined && G.isDiscrete ? samples() : readTimes(t, G, 'lsim');
  if (times.length + U.rows > 0) U.checkSize(times.length, G.inputs, 'lsim: u, with one row for each time,');
  const { model, start } =
    x0 === undefined || G.order + x0.rows === 0
      ? { model: withoutHiddenGrowth(properForm(G, 'lsim')), start: undefined }
      : withInitialState(G, x0.checkSize(G.order, 1, 'lsim: x0'));
  const byTime = U.transpose();
  const outputs = simulate(model, times, {
    operation: 'lsim',
    start: start ?? Matrix.zeros(model.order, 1),
    input: (k) => byTime.columnRange(k, k + 1),
    linear: method === 'foh',
  });
  return { t: times, y: Matrix.build(times.length, G.outputs, (k, i) => outputs[k].data[i]) };
}
