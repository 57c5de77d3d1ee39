/** Plots over frequency. */
import { type ComplexMatrix, type DescriptorSystem, freqresp, Matrix } from '../index.js';
import { singularValues } from '../lapack/index.js';
import { EPS, flag, reader, readOptions } from '../options/index.js';
import type { AxisSpec } from './axis.js';
import { type Curve, curveOf, phaseBeside, type Sweep } from './curves.js';
import { drawFigure, type Figure, type Row } from './figure.js';
import { defaultRange, featuresOf, frequencyGrid, nyquistOf } from './frequency-grid.js';
import type { Mark } from './marks.js';
import { channelsOf, panelOf, type PlotOptions, plotSchema, type Plotted, readPlotted } from './plotted.js';

/** The options of {@link sigmaPlot}. */
export interface FrequencyPlotOptions extends PlotOptions {
  /** The lowest and highest frequency, in rad per time unit. Default: a decade or so past the poles and zeros. */
  range?: readonly [number, number];
}

/** The options of {@link bodePlot}. */
export interface BodePlotOptions extends FrequencyPlotOptions {
  /** Whether the phase is drawn below each magnitude. Default: `true`. */
  phase?: boolean;
}

const band = reader<[number, number]>(
  '[lowest, highest] with 0 < lowest < highest',
  (value) =>
    Array.isArray(value) && value.length === 2 && value.every(Number.isFinite) && value[0] > 0 && value[1] > value[0],
);

/** Below this span lies nothing but rounding noise. */
const DECIBELS: AxisSpec = { kind: 'linear', leastSpan: 2, mostSpan: 300 };

const decibels = (gain: number): number => 20 * Math.log10(gain);

function sweepsOf(
  systems: DescriptorSystem[],
  entrywise: boolean,
  given?: [number, number],
): { sweeps: Sweep[]; x: Figure['x'] } {
  const features = systems.map((G) => featuresOf(G, entrywise));
  const range = given ?? defaultRange(systems, features);
  const sweeps = systems.map((G, k) => {
    const frequencies = frequencyGrid(G, features[k], range);
    return { frequencies, values: freqresp(G, frequencies) };
  });
  const unit = systems.every(({ ts }) => ts === -1) ? 'rad/sample' : 'rad/s';
  return { sweeps, x: { label: `Frequency (${unit})`, axis: { kind: 'log', range } } };
}

const nyquistLines = (systems: DescriptorSystem[]): Mark[] =>
  systems
    .map(nyquistOf)
    .filter(Number.isFinite)
    .map((x) => ({ shape: 'guide', series: 0, x: [x, x], y: [-1e9, 1e9] }));

/**
 * The Bode plot, as an SVG document: the magnitude in dB and the phase in degrees of each entry of G(iω), or of
 * G(exp(iω·ts)) up to the Nyquist frequency. The frequencies gather around each lightly damped pole and zero, so no
 * resonance falls between them.
 *
 * @example
 * ```ts
 * const G = tf`1/(s^2 + 0.01s + 1)`;
 * const svg = bodePlot([{ system: G, label: 'plant' }, { system: c2d(G, 0.5), label: 'sampled' }]);
 * ```
 */
export function bodePlot(plotted: Plotted, options: BodePlotOptions = {}): string {
  const {
    range,
    phase = true,
    title = 'Bode plot',
    ...size
  } = readOptions('bodePlot', options, { ...plotSchema, range: band, phase: flag });
  const { systems, ...series } = readPlotted('bodePlot', plotted);
  const { outputs, inputs, columns } = channelsOf('bodePlot', systems);
  const { sweeps, x } = sweepsOf(systems, true, range);
  const rows = outputs.flatMap((i): Row[] => {
    const channels = inputs.map((j) => sweeps.flatMap((sweep, k) => curveOf(systems[k], k, sweep, i, j)));
    const rowOf = (
      label: string,
      unit: string,
      axis: AxisSpec,
      values: (curve: Curve, first: Curve) => number[],
    ): Row => ({
      label: `${columns.length > 0 ? `Output ${i + 1}` : label} (${unit})`,
      axis,
      panels: channels.map((curves) => {
        const marks = curves.map((curve): Mark => ({
          shape: 'line',
          series: curve.series,
          x: curve.frequencies,
          y: values(curve, curves[0]),
        }));
        return panelOf([...nyquistLines(systems), ...marks], 'zero');
      }),
    });
    const magnitudes = rowOf('Magnitude', 'dB', DECIBELS, ({ gains }) => gains.map(decibels));
    return phase ? [magnitudes, rowOf('Phase', 'deg', { kind: 'degrees', leastSpan: 2 }, phaseBeside)] : [magnitudes];
  });
  return drawFigure({ title, ...size, ...series, hasLines: true, x, columns, rows });
}

/** [Re −Im; Im Re] has each singular value twice. Those that are only rounding noise become 0. */
function gainsOf({ re, im }: ComplexMatrix): Float64Array {
  const values = singularValues(Matrix.vcat(Matrix.hcat(re, im.neg()), Matrix.hcat(im, re)));
  return values.filter((_, k) => k % 2 === 0).map((value) => (value > 8 * values.length * EPS * values[0] ? value : 0));
}

/**
 * The singular values of the frequency response in dB, as an SVG document, on the frequencies of {@link bodePlot}.
 *
 * @example
 * ```ts
 * const svg = sigmaPlot(tf`[1/(s + 1), 1; 0, 1/(s^2 + 0.1s + 4)]`, { range: [0.1, 100] });
 * ```
 */
export function sigmaPlot(plotted: Plotted, options: FrequencyPlotOptions = {}): string {
  const {
    range,
    title = 'Singular values',
    ...size
  } = readOptions('sigmaPlot', options, { ...plotSchema, range: band });
  const { systems, ...series } = readPlotted('sigmaPlot', plotted);
  const { sweeps, x } = sweepsOf(systems, false, range);
  const marks = sweeps.flatMap(({ frequencies, values }, k) => {
    const gains = values.map(gainsOf);
    return Array.from(gains[0] ?? [], (_, index): Mark => ({
      shape: 'line',
      series: k,
      x: frequencies,
      y: gains.map((all) => decibels(all[index])),
    }));
  });
  const rows = [
    { label: 'Singular value (dB)', axis: DECIBELS, panels: [panelOf([...nyquistLines(systems), ...marks], 'zero')] },
  ];
  return drawFigure({ title, ...size, ...series, hasLines: true, x, rows });
}
