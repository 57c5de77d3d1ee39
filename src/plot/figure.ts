/** Lays out a grid of panels, with a title, a legend and labelled axes. */
import { type Axis, axisFor, type AxisSpec, extentOf } from './axis.js';
import { colourOf, drawMark, type Mark, strokeOf } from './marks.js';
import { element, escaped, text, widthOf } from './svg.js';

export interface Panel {
  marks: Mark[];
  /** Shown in the middle of the panel, to say why it is empty. */
  note?: string;
}

/** The panels of a row share their vertical axis, and all panels their horizontal one. */
export interface Row {
  label: string;
  axis: AxisSpec;
  panels: Panel[];
}

export interface Figure {
  title: string;
  width?: number;
  height?: number;
  /** The label of each system; none gives no legend. */
  legend: string[];
  /** Whether the legend shows lines, and not colours alone. */
  hasLines: boolean;
  seriesCount: number;
  x: { label: string; axis: AxisSpec };
  /** A heading for each column. */
  columns?: string[];
  rows: Row[];
  /** Whether a unit is as long on both axes. */
  isSquare?: boolean;
}

const MARGIN = { top: 36, right: 22, bottom: 46 };
const GAP = { x: 46, y: 18 };
const LINE = 18;
const LEAST_PANEL = 24;

const clipped = (label: string, room: number): string =>
  widthOf(label) <= room ? label : `${label.slice(0, Math.max(1, Math.floor(room / widthOf(' ')) - 1))}…`;

/** The entries flow from left to right, over as many lines as they need. */
function drawLegend({ legend, hasLines }: Figure, width: number): { markup: string; height: number } {
  const room = width - 2 * MARGIN.right;
  const lines: { label: string; series: number; left: number }[][] = [];
  const used: number[] = [];
  legend.forEach((full, series) => {
    const label = clipped(full, room - 46);
    const size = widthOf(label) + 46;
    if (lines.length === 0 || used[used.length - 1] + size > room) [lines[lines.length], used[used.length]] = [[], 0];
    lines[lines.length - 1].push({ label, series, left: used[used.length - 1] });
    used[used.length - 1] += size;
  });
  const entries = lines.flatMap((line, k) =>
    line.map(({ label, series, left }) => {
      const [x, y] = [(width - used[k]) / 2 + left + 8, MARGIN.top + 4 + k * LINE];
      const sample = hasLines
        ? element('line', { x1: x, x2: x + 24, y1: y, y2: y, 'stroke-width': 2, ...strokeOf(series) })
        : element('rect', { x: x + 14, y: y - 5, width: 10, height: 10, fill: colourOf(series) });
      return sample + text(x + 30, y + 4, label);
    }),
  );
  return { markup: entries.join(''), height: lines.length * LINE };
}

/** A nested `svg` clips its content without an id, which could clash with that of another plot in the page. */
function drawPanel(
  panel: Panel,
  [x, y]: [Axis, Axis],
  box: Record<'x' | 'y' | 'width' | 'height', number>,
  seriesCount: number,
): string {
  const { width, height } = box;
  const canvas = {
    x: (value: number) => x.share(value) * width,
    y: (value: number) => (1 - y.share(value)) * height,
    height,
    seriesCount,
  };
  const grid = (across: number[], up: number[], stroke: string): string => {
    const lines = [
      ...across.map((value) => `M${canvas.x(value).toFixed(1)} 0v${Math.ceil(height)}`),
      ...up.map((value) => `M0 ${canvas.y(value).toFixed(1)}h${Math.ceil(width)}`),
    ];
    return lines.length > 0 ? element('path', { d: lines.join(''), stroke }) : '';
  };
  const major = ({ ticks }: Axis): number[] => ticks.map(({ value }) => value);
  const content = [
    grid(x.minorTicks, y.minorTicks, '#f0f0f0'),
    grid(major(x), major(y), '#dadada'),
    ...panel.marks.map((mark) => drawMark(mark, canvas)),
    panel.note === undefined
      ? ''
      : text(width / 2, height / 2 + 4, panel.note, { 'text-anchor': 'middle', fill: '#666' }),
  ];
  return element('svg', box, content.join('')) + element('rect', { ...box, fill: 'none', stroke: '#777' });
}

const valuesOf = (panels: readonly Panel[], part: 'x' | 'y'): number[] =>
  panels.flatMap(({ marks }) => marks.flatMap((mark) => (mark.shape === 'guide' ? [] : mark[part])));

/** Limits around the unit circle and the values, in the proportions of the panel. */
function squareRanges(panels: readonly Panel[], width: number, height: number): [number, number][] {
  const extents = (['x', 'y'] as const).map((part) => extentOf([-1, 1, ...valuesOf(panels, part)]) ?? [-1, 1]);
  const unit = 1.1 * Math.max(...extents.map(([low, high], k) => (high - low) / [width, height][k]));
  return extents.map(([low, high], k) => [
    (low + high - unit * [width, height][k]) / 2,
    (low + high + unit * [width, height][k]) / 2,
  ]);
}

export function drawFigure(figure: Figure): string {
  const { title, rows, columns = [], seriesCount } = figure;
  const across = rows[0].panels.length;
  const width = figure.width ?? Math.max(720, 100 + 250 * across);
  const legend = drawLegend(figure, width);
  const top = MARGIN.top + legend.height + (columns.length > 0 ? LINE : 0);
  const height = figure.height ?? top + MARGIN.bottom + Math.max(360, 160 * rows.length);
  const sizeWithin = (room: number, count: number, gap: number): number =>
    Math.max(LEAST_PANEL, (room + gap) / count - gap);
  const panelHeight = sizeWithin(height - top - MARGIN.bottom, rows.length, GAP.y);
  const verticalAxis = ({ axis, panels }: Row, range = axis.range): Axis =>
    axisFor({ ...axis, range }, valuesOf(panels, 'y'), Math.floor(panelHeight / 30));
  const left = 38 + Math.max(24, ...rows.flatMap((row) => verticalAxis(row).ticks.map(({ label }) => widthOf(label))));
  const panelWidth = sizeWithin(width - left - MARGIN.right, across, GAP.x);

  const allPanels = rows.flatMap(({ panels }) => panels);
  const ranges = figure.isSquare ? squareRanges(allPanels, panelWidth, panelHeight) : [figure.x.axis.range];
  const x = axisFor(
    { ...figure.x.axis, range: ranges[0] },
    valuesOf(allPanels, 'x'),
    Math.floor(panelWidth / (figure.x.axis.kind === 'log' ? 40 : 55)),
  );
  const leftOf = (j: number): number => left + j * (panelWidth + GAP.x);
  const bottom = top + rows.length * (panelHeight + GAP.y) - GAP.y;
  const centred = { 'text-anchor': 'middle' };
  const body = rows.flatMap((row, i) => {
    const [y, upper] = [verticalAxis(row, ranges[1]), top + i * (panelHeight + GAP.y)];
    return [
      ...row.panels.map((panel, j) =>
        drawPanel(panel, [x, y], { x: leftOf(j), y: upper, width: panelWidth, height: panelHeight }, seriesCount),
      ),
      ...y.ticks.map(({ value, label }) =>
        text(left - 6, upper + (1 - y.share(value)) * panelHeight + 4, label, { 'text-anchor': 'end' }),
      ),
      text(-(upper + panelHeight / 2), 20, row.label, { ...centred, transform: 'rotate(-90)' }),
    ];
  });
  const ticks = rows[0].panels.flatMap((_, j) =>
    x.ticks.map(({ value, label }) => text(leftOf(j) + x.share(value) * panelWidth, bottom + 17, label, centred)),
  );
  const content = [
    element('title', {}, escaped(title)),
    element('rect', { width, height, fill: '#fff' }),
    text(width / 2, 22, clipped(title, 0.75 * width), { ...centred, 'font-size': 15, 'font-weight': 'bold' }),
    legend.markup,
    ...columns.map((heading, j) => text(leftOf(j) + panelWidth / 2, top - 6, heading, centred)),
    ...body,
    ...ticks,
    text((left + width - MARGIN.right) / 2, bottom + 37, figure.x.label, centred),
  ];
  const frame = { xmlns: 'http://www.w3.org/2000/svg', width, height, viewBox: `0 0 ${width} ${height}`, role: 'img' };
  return element(
    'svg',
    { ...frame, 'font-family': 'sans-serif', 'font-size': 12, fill: '#222' },
    `\n${content.join('\n')}\n`,
  );
}
