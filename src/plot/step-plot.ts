import { step } from '../index.js';
import { positive, readOptions } from '../options/index.js';
import { drawFigure, type Row } from './figure.js';
import type { Mark } from './marks.js';
import { channelsOf, panelOf, type PlotOptions, plotSchema, type Plotted, readPlotted } from './plotted.js';

/** The options of {@link stepPlot}. */
export interface StepPlotOptions extends PlotOptions {
  /** The last time. Default: the latest that {@link step} chooses for one of the systems. */
  tfinal?: number;
}

/**
 * The step response from each input to each output (see {@link step}), as an SVG document. A discrete-time response is
 * drawn as stairs.
 *
 * @example
 * ```ts
 * const G = tf`1/(s^2 + 0.5s + 1)`;
 * const svg = stepPlot([G, c2d(G, 1)], { tfinal: 20 });
 * ```
 */
export function stepPlot(plotted: Plotted, options: StepPlotOptions = {}): string {
  const {
    tfinal,
    title = 'Step response',
    ...size
  } = readOptions('stepPlot', options, { ...plotSchema, tfinal: positive });
  const { systems, ...series } = readPlotted('stepPlot', plotted);
  const { outputs, inputs, columns } = channelsOf('stepPlot', systems);
  const own = systems.map((G) => step(G, { tfinal }));
  const ends = own.map(({ t }) => t[t.length - 1]);
  const dynamicEnds = ends.filter((_, k) => systems[k].order > 0);
  const end = tfinal ?? Math.max(...(dynamicEnds.length > 0 ? dynamicEnds : ends));
  const responses = systems.map((G, k) => (tfinal !== undefined || ends[k] >= end ? own[k] : step(G, end)));
  const rows = outputs.map((i): Row => ({
    label: columns.length > 0 ? `Output ${i + 1}` : 'Output',
    axis: { kind: 'linear' },
    panels: inputs.map((j) => {
      const marks = responses.flatMap(({ t, y }, k): Mark[] => {
        const G = systems[k];
        if (i >= G.outputs || j >= G.inputs) return [];
        const values = y.map((value) => value.get(i, j));
        // The last sample is held to the edge.
        return [
          {
            shape: G.isDiscrete ? 'stairs' : 'line',
            series: k,
            x: [...t, Math.max(end, t[t.length - 1])],
            y: [...values, values[values.length - 1]],
          },
        ];
      });
      return panelOf(marks, 'no channel');
    }),
  }));
  const label = `Time (${systems.every(({ ts }) => ts === -1) ? 'samples' : 's'})`;
  return drawFigure({
    title,
    ...size,
    ...series,
    hasLines: true,
    x: { label, axis: { kind: 'linear', range: [0, end] } },
    columns,
    rows,
  });
}
