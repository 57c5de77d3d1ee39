/** Axes with ticks at numbers that are easy to read. */
import { formatNumber } from '../matrix/index.js';

export interface AxisSpec {
  /** `'log'` takes the values as they are and shows their decades; `'degrees'` and `'count'` choose their own steps. */
  kind: 'linear' | 'log' | 'degrees' | 'count';
  /** The limits. Default: around the values. */
  range?: readonly [number, number];
  /** The least span of the default limits. */
  leastSpan?: number;
  /** Values further than this below the largest are left outside the default limits; in decades on a log axis. */
  mostSpan?: number;
}

export interface Axis {
  /** From 0 at the lower limit to 1 at the upper one. */
  share: (value: number) => number;
  ticks: { value: number; label: string }[];
  minorTicks: number[];
}

const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹';

/** Spans below this cannot be divided into ticks. */
const TINY = 1e-300;

const within = (value: number, bound: number): number => Math.max(-bound, Math.min(value, bound));

const decade = (exponent: number): number => Number(`1e${exponent}`);

function decadeLabel(exponent: number): string {
  if (Math.abs(exponent) <= 3) return String(decade(exponent));
  return `10${String(exponent).replace(/./g, (digit) => (digit === '-' ? '⁻' : SUPERSCRIPTS[Number(digit)]))}`;
}

function stepFor(kind: AxisSpec['kind'], least: number): number {
  if (kind === 'degrees' && least > 10)
    return [15, 30, 45].find((step) => step >= least) ?? 90 * 2 ** Math.ceil(Math.log2(least / 90));
  const unit = decade(Math.floor(Math.log10(least)));
  const step = unit * ([1, 2, 5].find((factor) => factor * unit >= least) ?? 10);
  return kind === 'count' || kind === 'log' ? Math.max(1, step) : step;
}

function multiples(step: number, low: number, high: number): number[] {
  const first = Math.ceil(low / step - 1e-9);
  return Array.from({ length: Math.floor(high / step + 1e-9) - first + 1 }, (_, k) => (first + k) * step);
}

/** The smallest and largest finite value, or `undefined` where there is none. */
export function extentOf(values: readonly number[]): [number, number] | undefined {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) if (Number.isFinite(value)) [low, high] = [Math.min(low, value), Math.max(high, value)];
  return low <= high ? [low, high] : undefined;
}

/** An axis for the values, with at most about `count` intervals between its ticks. */
export function axisFor(
  { kind, range, leastSpan = 0, mostSpan = Infinity }: AxisSpec,
  values: readonly number[],
  count: number,
): Axis {
  const place = (value: number): number => (kind === 'log' ? within(Math.log10(value), 300) : within(value, 1e307));
  let [low, high] = extentOf((range ?? values).filter(Number.isFinite).map((value) => place(value))) ?? [0, 1];
  if (range === undefined) low = Math.max(low, high - mostSpan);
  const size = kind === 'log' ? 2 : Math.max(Math.abs(low), Math.abs(high));
  const isFlat = high - low <= Math.max(1e-9 * size, TINY);
  const wanted = isFlat ? leastSpan || (size > TINY ? size : 2) : range ? 0 : leastSpan;
  const missing = Math.max(0, wanted - (high - low));
  [low, high] = [low - missing / 2, high + missing / 2];
  const step = stepFor(kind, (high - low) / Math.max(count, 2));
  if (range === undefined) {
    const margin = 0.02 * (high - low);
    [low, high] = [
      Math.min(step * Math.floor(low / step + 0.02), low - margin),
      Math.max(step * Math.ceil(high / step - 0.02), high + margin),
    ];
  }
  const share = (value: number): number => (place(value) - low) / (high - low);
  const labelled = (value: number): Axis['ticks'][number] => ({
    value,
    label: formatNumber(value, 12).replace('e+', 'e').replace(/^-/, '−'),
  });
  const major = multiples(step, low, high);
  if (kind !== 'log') return { share, ticks: major.map(labelled), minorTicks: [] };

  const isShown = (value: number): boolean => share(value) >= 0 && share(value) <= 1;
  const inDecades = (factors: number[]): number[] =>
    multiples(1, low - 1, high).flatMap((exponent) =>
      factors.map((factor) => factor * decade(exponent)).filter(isShown),
    );
  if (high - low < 1)
    return {
      share,
      ticks: multiples(stepFor('linear', (10 ** high - 10 ** low) / Math.max(count, 2)), 10 ** low, 10 ** high).map(
        labelled,
      ),
      minorTicks: [],
    };
  const minorTicks = step === 1 ? inDecades([2, 3, 4, 5, 6, 7, 8, 9]) : [];
  if (major.length < 2) return { share, ticks: inDecades([1, 2, 5]).map(labelled), minorTicks };
  return {
    share,
    ticks: major.map((exponent) => ({ value: decade(exponent), label: decadeLabel(exponent) })),
    minorTicks,
  };
}
