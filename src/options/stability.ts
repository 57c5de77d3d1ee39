/** The stability region: the open left half-plane for `ts` = 0, and the open unit disc otherwise. */
import { type Complex, modulus } from '../matrix/index.js';
import { DEFAULT_OFFSET } from './tolerances.js';

export type Side = 'stable' | 'boundary' | 'unstable';

/** How far a value lies outside the stability region; negative inside it. */
export function excess(ts: number, value: Complex): number {
  return ts === 0 ? value.re : modulus(value) - 1;
}

/** A value within `offset` of the boundary is on it. Infinity is on the imaginary axis, but outside the unit circle. */
export function sideOf(ts: number, value: Complex, offset = DEFAULT_OFFSET): Side {
  if (!Number.isFinite(value.re)) return ts === 0 ? 'boundary' : 'unstable';
  const distance = excess(ts, value);
  if (Math.abs(distance) <= offset) return 'boundary';
  return distance < 0 ? 'stable' : 'unstable';
}

/** The stability margin `smarg` that leaves out the strip along the boundary. */
export function defaultMargin(ts: number, offset = DEFAULT_OFFSET): number {
  return ts === 0 ? -offset : 1 - offset;
}

/** Whether a value is finite, with a real part (continuous time) or a modulus (discrete time) of at most `smarg`. */
export function withinMargin(ts: number, value: Complex, smarg = defaultMargin(ts)): boolean {
  return Number.isFinite(value.re) && (ts === 0 ? value.re : modulus(value)) <= smarg;
}

/** The frequency, in radians per time unit, of the point of the boundary that is nearest to a value. */
export function boundaryFrequency(ts: number, { re, im }: Complex): number {
  return ts === 0 ? Math.abs(im) : Math.atan2(Math.abs(im), re) / Math.abs(ts);
}
