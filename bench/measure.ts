/** Timing, and the check that both sides of a comparison got the same answer. */
import type { Complex } from '../src/index.js';

export interface Cell {
  name: string;
  order: number;
  peer: 'slicot' | 'octave' | 'lapack';
  ours_ms: number;
  peer_ms: number;
  /** A test has shown that the peer did not compute what was asked. */
  peer_wrong?: true;
}

export interface Plan {
  orders: number[];
  /** How long each side of a cell is repeated. */
  budgetMs: number;
  quick: boolean;
}

export const TURNS = 4;

/** The best time of as many runs as fit the budget, after one that lets the engine compile the code. */
export function bestTime<T>(compute: () => T, budgetMs: number): { result: T; ms: number; repeats: number } {
  const result = compute();
  let [ms, spent, repeats] = [Infinity, 0, 0];
  do {
    const start = performance.now();
    compute();
    const elapsed = performance.now() - start;
    [ms, spent, repeats] = [Math.min(ms, elapsed), spent + elapsed, repeats + 1];
  } while (spent < budgetMs);
  return { result, ms, repeats };
}

/** Ours and a native peer in turns, so that a slow spell of the machine does not fall on one side alone. */
export function sideBySide<T, Native extends { ms: number }>(
  ours: () => T,
  peer: (repeats: number) => Native,
  budgetMs: number,
): { result: T; ms: number; native: Native } {
  const turn = () => {
    const { result, ms, repeats } = bestTime(ours, budgetMs / TURNS);
    return { result, ms, native: peer(Math.min(repeats + 1, 2000)) };
  };
  const best = turn();
  // Long runs average over such spells by themselves.
  for (let k = 1; k < TURNS && best.ms < budgetMs; k++) {
    const next = turn();
    best.ms = Math.min(best.ms, next.ms);
    if (next.native.ms < best.native.ms) best.native = next.native;
  }
  return best;
}

export type Values = readonly (number | Complex)[];

export const asComplex = (value: number | Complex): Complex =>
  typeof value === 'number' ? { re: value, im: 0 } : value;
const distance = (a: Complex, b: Complex): number => Math.hypot(a.re - b.re, a.im - b.im);

/** The largest difference between two lists, relative to the largest expected value. */
export function listError(actual: Values, expected: Values): number {
  if (actual.length !== expected.length) return Infinity;
  const exact = expected.map(asComplex);
  const largest = (values: number[]): number => values.reduce((most, value) => Math.max(most, value), 0);
  const difference = largest(exact.map((value, k) => distance(value, asComplex(actual[k]))));
  return difference === 0 ? 0 : difference / largest(exact.map(({ re, im }) => Math.hypot(re, im)));
}

/** The largest distance from an expected value to the nearest one left, relative to its modulus or to `floor`. */
export function setError(actual: Values, expected: Values, floor = 0): number {
  if (actual.length !== expected.length) return Infinity;
  const left = actual.map(asComplex);
  return expected.map(asComplex).reduce((worst, value) => {
    const distances = left.map((other) => distance(other, value));
    const nearest = Math.min(...distances);
    left.splice(distances.indexOf(nearest), 1);
    return Math.max(worst, nearest / Math.max(floor, Math.hypot(value.re, value.im)));
  }, 0);
}

/** A time counts only for a right answer, so a disagreement fails the run. */
export function checkAgreement(name: string, order: number, error: number, tolerance = 1e-6): void {
  if (error <= tolerance) return;
  console.error(`${name} at order ${order}: the results differ by ${error.toExponential(1)}`);
  process.exitCode = 1;
}

export const geometricMean = (values: number[]): number =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
