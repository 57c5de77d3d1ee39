/** What is drawn inside a panel. */
import { element, pixels } from './svg.js';

/** Okabe and Ito's colours, which most colour-blind readers can tell apart. */
const COLOURS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#000000'];
const DASHES = [undefined, '7 3', '2 3', '9 3 2 3'];

export interface Mark {
  /** `'stairs'` holds each value until the next; `'guide'` is a dotted line that has no say in the limits. */
  shape: 'line' | 'stairs' | 'bars' | 'crosses' | 'circles' | 'guide';
  /** The index of the system, which gives the colour. */
  series: number;
  /** A point that is not finite breaks a line. */
  x: readonly number[];
  y: readonly number[];
}

export interface Canvas {
  x: (value: number) => number;
  y: (value: number) => number;
  height: number;
  /** The number of systems in the plot. */
  seriesCount: number;
}

/** Dashes keep curves apart that lie on each other. */
export const strokeOf = (series: number): Record<string, string | undefined> => ({
  stroke: COLOURS[series % COLOURS.length],
  'stroke-dasharray': DASHES[series % DASHES.length],
});

export const colourOf = (series: number): string => COLOURS[series % COLOURS.length];

/** Far outside the panel, but within what renderers handle. */
const bounded = (value: number): number => Math.max(-1e5, Math.min(value, 1e5));

/** The first, lowest, highest and last of each run of points within half a pixel: all of the run that can show. */
function thinned(points: readonly (readonly [number, number])[]): (readonly [number, number])[] {
  const kept: (readonly [number, number])[] = [];
  for (let [first, last] = [0, 0]; first < points.length; first = last = last + 1) {
    let [low, high] = [first, first];
    while (last + 1 < points.length && Math.abs(points[last + 1][0] - points[first][0]) < 0.5) {
      last++;
      if (points[last][1] < points[low][1]) low = last;
      if (points[last][1] > points[high][1]) high = last;
    }
    for (const k of new Set([first, Math.min(low, high), Math.max(low, high), last])) kept.push(points[k]);
  }
  return kept;
}

export function drawMark({ shape, series, x, y }: Mark, canvas: Canvas): string {
  const runs: [number, number][][] = [[]];
  x.forEach((_, k) => {
    const point: [number, number] = [canvas.x(x[k]), canvas.y(y[k])];
    if (Number.isFinite(y[k]) && point.every(Number.isFinite))
      runs[runs.length - 1].push([bounded(point[0]), bounded(point[1])]);
    else runs.push([]);
  });
  const at = ([left, top]: readonly [number, number]): string => `${pixels(left)} ${pixels(top)}`;
  const each = (draw: (point: [number, number]) => string): string => runs.flat().map(draw).join('');
  const style = { class: shape, fill: 'none', stroke: colourOf(series), 'stroke-width': 1.6 };
  if (shape === 'crosses')
    return element('path', { ...style, d: each((point) => `M${at(point)}m-4 -4l8 8m0 -8l-8 8`) });
  if (shape === 'circles') {
    return element('path', {
      ...style,
      d: each((point) => `M${at(point)}m-4.5 0a4.5 4.5 0 1 0 9 0a4.5 4.5 0 1 0 -9 0`),
    });
  }
  if (shape === 'bars') {
    const width = Math.min(0.8 * (canvas.x(1) - canvas.x(0)), 60) / canvas.seriesCount;
    const offset = (series - canvas.seriesCount / 2) * width;
    const bar = ([left, top]: [number, number]): string =>
      `M${at([left + offset, canvas.height])}V${pixels(top)}H${pixels(left + offset + width)}V${pixels(canvas.height)}z`;
    return element('path', { class: shape, fill: colourOf(series), d: each(bar) });
  }
  const segment = (point: readonly [number, number], k: number): string =>
    k === 0 ? `M${at(point)}` : shape === 'stairs' ? `H${pixels(point[0])}V${pixels(point[1])}` : `L${at(point)}`;
  const d = runs.map((run) => thinned(run).map(segment).join('')).join('');
  const stroke =
    shape === 'guide' ? { stroke: '#555', 'stroke-width': 1, 'stroke-dasharray': '2 3' } : strokeOf(series);
  return element('path', { ...style, ...stroke, 'stroke-linejoin': 'round', d });
}
