/** Plots of poles, zeros and Hankel singular values. */
import { type Complex, ghanorm, gpole, gzero } from '../index.js';
import { modulus } from '../matrix/index.js';
import { readOptions } from '../options/index.js';
import { type AxisSpec, extentOf } from './axis.js';
import { drawFigure } from './figure.js';
import type { Mark } from './marks.js';
import { panelOf, type PlotOptions, plotSchema, type Plotted, readPlotted } from './plotted.js';

const CIRCLE = Array.from({ length: 121 }, (_, k) => (k * Math.PI) / 60);
const UNIT_CIRCLE: Mark = { shape: 'guide', series: 0, x: CIRCLE.map(Math.cos), y: CIRCLE.map(Math.sin) };

/**
 * The finite poles (×) and zeros (○) in the complex plane, with the stability boundary, as an SVG document. They are
 * those of {@link gpole} and {@link gzero}; the legend counts the infinite ones.
 *
 * @example
 * ```ts
 * const svg = poleZeroPlot(tf`(s - 1)/(s^2 + s + 4)`);
 * ```
 */
export function poleZeroPlot(plotted: Plotted, options: PlotOptions = {}): string {
  const { title = 'Poles (×) and zeros (○)', ...size } = readOptions('poleZeroPlot', options, plotSchema);
  const { systems, legend: labels, seriesCount } = readPlotted('poleZeroPlot', plotted);
  const spectra = systems.map((G) => ({ poles: gpole(G), zeros: gzero(G) }));
  const markOf = (shape: Mark['shape'], series: number, values: Complex[]): Mark => ({
    shape,
    series,
    x: values.map(({ re }) => re),
    y: values.map(({ im }) => im),
  });
  const marks = spectra.flatMap(({ poles, zeros }, k) => [
    markOf('crosses', k, poles.finite),
    markOf('circles', k, zeros.finite),
  ]);
  const legend = spectra.flatMap(({ poles, zeros }, k) => {
    const counts = Object.entries({ pole: poles.infinite, zero: zeros.infinite }).filter(([, count]) => count > 0);
    const infinite = counts.map(([noun, count]) => `${count} ${noun}${count > 1 ? 's' : ''}`).join(' and ');
    if (labels.length === 0) return infinite ? [`${infinite} at ∞`] : [];
    return [infinite ? `${labels[k]} (${infinite} at ∞)` : labels[k]];
  });

  const reach =
    extentOf(spectra.flatMap(({ poles, zeros }) => [...poles.finite, ...zeros.finite].map(modulus)))?.[1] || 1;
  // The origin is always in view, and parts that are only rounding errors do not fill an axis.
  const axisOver = (part: 'x' | 'y'): AxisSpec => {
    const [low, high] = extentOf([0, ...marks.flatMap((mark) => mark[part])]) ?? [0, 0];
    const margin = high - low > 1e-4 * reach ? 0.08 * (high - low) : reach / 2;
    return { kind: 'linear', range: [low - margin, high + margin] };
  };
  const isSquare = systems.some((G) => G.isDiscrete);
  const far = 2 * Math.max(reach, isSquare ? 10 : 0);
  const guides: Mark[] = [
    ...(isSquare ? [UNIT_CIRCLE] : []),
    ...(systems.some((G) => !G.isDiscrete) ? [{ shape: 'guide', series: 0, x: [0, 0], y: [-far, far] } as const] : []),
  ];
  const rows = [
    {
      label: 'Imaginary part',
      axis: axisOver('y'),
      panels: [panelOf([...guides, ...marks], 'no finite poles or zeros')],
    },
  ];
  return drawFigure({
    title,
    ...size,
    legend,
    seriesCount,
    hasLines: false,
    isSquare,
    x: { label: 'Real part', axis: axisOver('x') },
    rows,
  });
}

/**
 * The Hankel singular values of stable systems (see {@link ghanorm}) as bars on a log scale, as an SVG document. Where
 * they drop, `gbalmr` can cut the model at little cost.
 *
 * @example
 * ```ts
 * const svg = hankelPlot(rss({ order: 12, seed: 1 }));
 * ```
 */
export function hankelPlot(plotted: Plotted, options: PlotOptions = {}): string {
  const { title = 'Hankel singular values', ...size } = readOptions('hankelPlot', options, plotSchema);
  const { systems, ...series } = readPlotted('hankelPlot', plotted);
  const marks = systems.map((G, k): Mark => {
    const y = Array.from(ghanorm(G).hsv, (value) => value || NaN);
    return { shape: 'bars', series: k, x: y.map((_, index) => index + 1), y };
  });
  const count = Math.max(1, ...marks.map(({ x }) => x.length));
  const [low, high] = extentOf(marks.flatMap(({ y }) => y)) ?? [1, 1];
  // The smallest bar stays visible, unless it is rounding noise.
  const axis: AxisSpec = { kind: 'log', range: [Math.max(low / 5, high * 1e-18), 2 * high] };
  const rows = [{ label: 'Hankel singular value', axis, panels: [panelOf(marks, 'none')] }];
  return drawFigure({
    title,
    ...size,
    ...series,
    hasLines: false,
    x: { label: 'State', axis: { kind: 'count', range: [0.4, count + 0.6] } },
    rows,
  });
}
