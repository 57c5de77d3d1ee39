/** The times over which a step or impulse response is shown by default. */
import { type Complex, type Matrix, modulus } from '../matrix/index.js';
import { DEFAULT_OFFSET } from '../options/index.js';
import { checkPoints } from './simulate.js';

/** A response has settled once it stays within this share of its whole swing. */
const SETTLED = 0.005;
const PROBE_POINTS = 250;
const MAX_PROBES = 8;
/** The fewest and the most points of a default grid. */
const [FEWEST, MOST] = [501, 10_001];
const POINTS_PER_PERIOD = 16;

/** The continuous-time poles that behave as these do. Those at z = 0 are gone after a step, and are left out. */
export function continuousEquivalents(poles: readonly Complex[], period: number): Complex[] {
  if (period === 0) return [...poles];
  return poles
    .filter((z) => modulus(z) > DEFAULT_OFFSET)
    .map((z) => ({ re: Math.log(modulus(z)) / period, im: Math.atan2(z.im, z.re) / period }));
}

/** The next number up that is easy to read. */
function roundedUp(time: number): number {
  const [mantissa, exponent] = time.toExponential(3).split('e');
  return Number(`${[1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8].find((nice) => nice >= Number(mantissa)) ?? 10}e${exponent}`);
}

/** The share of the time after which every channel stays near its last value. */
function settlingShare(y: readonly Matrix[]): number {
  const final = y[y.length - 1].data;
  const swings = final.map((value, channel) =>
    y.reduce((swing, { data }) => Math.max(swing, Math.abs(data[channel] - value)), 0),
  );
  const noise = DEFAULT_OFFSET * swings.reduce((largest, swing) => Math.max(largest, swing), 0);
  const isAway = ({ data }: Matrix): boolean =>
    data.some((value, channel) => Math.abs(value - final[channel]) > Math.max(SETTLED * swings[channel], noise));
  return (y.findLastIndex(isAway) + 1) / (y.length - 1);
}

/** Even times from 0 to `end`; in discrete time, the samples. */
export function evenTimes(end: number, points: number, period: number, operation: string): number[] {
  const count = period > 0 ? Math.floor(end / period + 1e-9) + 1 : points;
  checkPoints(count, operation);
  return Array.from({ length: count }, (_, k) => (period > 0 ? k * period : end * (k / (count - 1))));
}

/** Enough points for the fastest oscillation that lasts for more than a moment. */
export function defaultPoints(poles: readonly Complex[], end: number): number {
  const fastest = Math.max(0, ...poles.filter(({ re }) => -re * end < FEWEST).map(({ im }) => im));
  const intervals = (POINTS_PER_PERIOD * fastest * end) / (2 * Math.PI);
  return Math.min(MOST, Math.max(FEWEST, 500 * Math.ceil(intervals / 500) + 1));
}

/**
 * A stable response is shown until it has settled: the slowest pole gives a first guess, and coarse runs correct it,
 * since that pole may hardly show, or be repeated. Otherwise a few e-foldings or periods are shown.
 */
export function defaultEnd(
  poles: readonly Complex[],
  { order, period }: { order: number; period: number },
  respond: (end: number, points: number) => Matrix[],
): number {
  const bounded = (end: number): number =>
    period > 0 ? Math.min(Math.max(end, 10 * period), (MOST - 1) * period) : Math.min(Math.max(end, 1e-300), 1e300);
  // Rounding moves a pole off the boundary in proportion to the largest, and a double pole by the root of that.
  const largest = period > 0 ? 1 / period : Math.max(0, ...poles.map(modulus));
  const isAtOrigin = (pole: Complex): boolean =>
    modulus(pole) <= 1e-12 * largest || (pole.re >= 0 && modulus(pole) <= 1e-7 * largest);
  const moving = poles.filter((pole) => !isAtOrigin(pole));
  const isUndamped = (pole: Complex): boolean => Math.abs(pole.re) <= DEFAULT_OFFSET * modulus(pole);
  const growth = Math.max(0, ...moving.filter((pole) => !isUndamped(pole)).map(({ re }) => re));
  if (growth > 0) return roundedUp(bounded(4 / growth));
  const spans = moving.map((pole) => (isUndamped(pole) ? (10 * Math.PI) / modulus(pole) : 8 / -pole.re));
  let end = bounded((spans.length > 0 ? Math.max(...spans) : 10 * (period || 1)) + order * period);
  if (moving.length < poles.length || moving.some(isUndamped)) return roundedUp(end);

  for (let probe = 0; probe < MAX_PROBES; probe++) {
    const share = settlingShare(respond(end, PROBE_POINTS));
    if (share === 0) break;
    const isTelling = share >= 0.1 && share <= 0.8;
    const next = bounded(end * (share > 0.8 ? 2 : isTelling ? 1.2 * share : 3 * share));
    if (next === end) break;
    end = next;
    if (isTelling) break;
  }
  return roundedUp(end);
}
