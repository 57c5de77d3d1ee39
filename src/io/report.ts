import type { Summary } from '../analysis/summarize.js';
import { type Complex, formatComplex, formatNumber, type Margin, modulus } from '../matrix/index.js';
import { describeTime } from '../model/sampling-time.js';
import { nonNegative, reader, readOptions } from '../options/index.js';

/** The options of {@link formatSummary}. */
export interface ReportOptions {
  /** The time that the computation took, for the last line. Default: no such line. */
  ms?: number;
}

/** The most poles or zeros that are listed, a conjugate pair counting as one. */
const LISTED = 6;

/** A margin within this factor of the tolerance is called close. */
const CLOSE = 100;

const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

/** The parts whose count is not zero, in parentheses. */
function breakdown(parts: Record<string, number>): string {
  const present = Object.entries(parts).filter(([, count]) => count > 0);
  return present.length > 0 ? ` (${present.map(([name, count]) => `${count} ${name}`).join(', ')})` : '';
}

/** An ascending list, with a long run as a count. */
function runs(values: readonly number[]): string {
  const parts = [...new Set(values)].map((value) => {
    const run = values.filter((other) => other === value);
    return run.length > 3 ? `${value} (${run.length} times)` : run.join(', ');
  });
  return parts.join(', ') || 'none';
}

function spectrumLines({ finite, infinite }: { finite: Complex[]; infinite: number }, sides: number[]): string[] {
  const [stable, onBoundary, unstable] = sides;
  const heading = `${finite.length} finite${breakdown({ stable, 'on the boundary': onBoundary, unstable })}, ${infinite} infinite`;
  const sorted = finite.filter(({ im }) => im >= 0).sort((x, y) => modulus(x) - modulus(y));
  const shown = sorted.slice(0, LISTED);
  const more = finite.length - shown.reduce((count, { im }) => count + (im > 0 ? 2 : 1), 0);
  const lines = shown.map((value) => `  ${formatComplex(value).replace(' + ', ' ± ')}`);
  return [heading, ...lines, ...(more > 0 ? [`  and ${more} of larger modulus`] : [])];
}

function marginLines({ kept, dropped, tol }: Margin): string[] {
  if (kept === Infinity && dropped === 0) return ['no rank decision was in doubt'];
  const [shownKept, shownDropped, shownTol] = [kept, dropped, tol].map((value) => formatNumber(value, 2));
  const line = `kept ${kept === Infinity ? 'nothing' : shownKept}, dropped ${shownDropped}, at the tolerance ${shownTol}`;
  const isClose = kept < CLOSE * tol || CLOSE * dropped > tol;
  return isClose ? [line, 'a close call: another tolerance may give another structure'] : [line];
}

const summaryReader = reader<Summary>(
  'what summarize returns',
  (value) =>
    Array.isArray((value as Partial<Summary> | undefined)?.poles?.finite) &&
    'zeros' in Object(value) &&
    'margin' in Object(value),
);

/**
 * The report that `dstools info` prints.
 *
 * @example
 * ```ts
 * console.log(formatSummary(summarize(tf`[s^2, s/(s+1); 0, 1/s]`)));
 * ```
 */
export function formatSummary(summary: Summary, options: ReportOptions = {}): string {
  const { ms } = readOptions('formatSummary', options, { ms: nonNegative });
  const { order, outputs, inputs, ts, isStandard, poles, zeros, nrank, minimal, margin } = summaryReader(
    summary,
    'formatSummary: summary',
  );
  const [p, z] = [poles.info, zeros.info];
  const kind = p.regular
    ? `${isStandard ? 'standard (E = I)' : 'descriptor'}, ${p.proper ? 'proper' : 'improper'}, ${p.stable ? 'stable' : 'not stable'}`
    : `A − λE is singular, with right indices ${runs(p.kr)} and left indices ${runs(p.kl)}`;
  const rows: [string, ...string[]][] = [
    [
      'size',
      `${counted(order, 'state')}, ${counted(outputs, 'output')}, ${counted(inputs, 'input')}; ${describeTime(ts)}`,
    ],
    ['realization', kind],
    ['poles', ...spectrumLines(poles, [p.nfsev, p.nfsbev, p.nfuev])],
    ['zeros', ...spectrumLines(zeros, [z.nfsz, z.nfsbz, z.nfuz])],
    ['normal rank', String(nrank ?? 'none, as there is no transfer function matrix')],
    ['right indices', runs(z.kr)],
    ['left indices', runs(z.kl)],
    ['infinite blocks', `of A − λE: ${runs(p.miev)}`, `of the system pencil: ${runs(z.miev)}`],
  ];
  if (minimal) {
    const { uncontrollable, unobservable, nondynamic } = minimal;
    rows.push([
      'minimal order',
      minimal.order + breakdown({ uncontrollable, unobservable, 'non-dynamic': nondynamic }),
    ]);
  }
  rows.push(['margin', ...marginLines(margin)]);
  if (ms !== undefined) rows.push(['time', `${formatNumber(ms, 3)} ms`]);
  return rows
    .flatMap(([label, ...lines]) => lines.map((line, k) => (k === 0 ? label : '').padEnd(17) + line))
    .join('\n');
}
