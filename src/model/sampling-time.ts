/** Reading, combining and describing sampling times. */
import { DescriptorError, describeValue } from '../errors.js';
import { formatNumber } from '../matrix/index.js';
import { EPS, type Reader } from '../options/index.js';

export const samplingTime: Reader<number> = (value, label) => {
  if (typeof value === 'number' && Number.isFinite(value) && (value >= 0 || value === -1)) return value + 0;
  const choices = '0 (continuous time), a positive sampling time, or -1 (discrete time, sampling time left open)';
  throw new DescriptorError('sampling-time', `${label} must be ${choices}, not ${describeValue(value)}`);
};

export function describeTime(ts: number): string {
  if (ts === 0) return 'continuous time';
  return `discrete time, ${ts === -1 ? 'sampling time left open' : `sampling time ${formatNumber(ts, 15)}`}`;
}

type Timed = { ts: number; order: number };

/** A static gain fits any system, an open sampling time fits any other, and a difference by rounding does not count. */
export function areCompatible(G: Timed, H: Timed): boolean {
  if (G.order === 0 || H.order === 0) return true;
  if (G.ts === -1 || H.ts === -1) return G.ts !== 0 && H.ts !== 0;
  return Math.abs(G.ts - H.ts) <= 4 * EPS * G.ts;
}

/** The sampling time of a combination of systems. Static gains and open sampling times give way to the others. */
export function commonSamplingTime(systems: readonly Timed[], names: readonly string[] = []): number {
  const dynamic = systems.filter(({ order }) => order > 0);
  const deciding = dynamic.length > 0 ? dynamic : systems;
  const leader = deciding.find(({ ts }) => ts > 0) ?? deciding.find(({ ts }) => ts < 0);
  if (leader === undefined) return 0;
  const misfit = dynamic.find((system) => !areCompatible(leader, system));
  if (misfit === undefined) return leader.ts;
  const [first, second] = [systems.indexOf(leader), systems.indexOf(misfit)]
    .sort((a, b) => a - b)
    .map((k) => `${names[k] ?? `system ${k + 1}`} (${describeTime(systems[k].ts)})`);
  throw new DescriptorError('sampling-time', `cannot combine ${first} and ${second}; convert one with c2d or d2c`);
}
