/** The arguments that all plots share. */
import { DescriptorError } from '../errors.js';
import { type DescriptorSystem, type SystemLike, toSystem } from '../model/index.js';
import { reader } from '../options/index.js';
import type { Figure, Panel } from './figure.js';

/** A system with the text that stands for it in the legend. */
export interface LabelledSystem {
  system: SystemLike;
  label?: string;
}

/** One system or a list of them, each with or without a label. An array of rows of numbers is one constant matrix. */
export type Plotted = SystemLike | LabelledSystem | readonly (SystemLike | LabelledSystem)[];

/** The options of every plot. */
export interface PlotOptions {
  /** Default: the kind of plot. */
  title?: string;
  /** In pixels. Default: `720`, and more for many inputs. */
  width?: number;
  /** In pixels. Default: about `440`, and more for many outputs. */
  height?: number;
}

/** The most inputs and outputs of a plot that has a panel for each pair. */
const MAX_CHANNELS = 12;

const string = reader<string>('a string', (value) => typeof value === 'string');
const length = reader<number>(
  'a number of pixels from 200 to 20000',
  (value) => typeof value === 'number' && value >= 200 && value <= 20000,
);

export const plotSchema = { title: string, width: length, height: length };

export function readPlotted(
  operation: string,
  plotted: Plotted,
): { systems: DescriptorSystem[] } & Pick<Figure, 'legend' | 'seriesCount'> {
  const isMany = Array.isArray(plotted) && !Array.isArray(plotted[0]) && !ArrayBuffer.isView(plotted[0]);
  const items = Array.from<unknown>(isMany ? plotted : [plotted]).map((item) =>
    typeof item === 'object' && item !== null && 'system' in item
      ? (item as LabelledSystem)
      : { system: item as SystemLike },
  );
  if (items.length === 0) throw new DescriptorError('dimension', `${operation}: the list is empty; give a system`);
  const systems = items.map(({ system }, k) => toSystem(system, isMany ? `G${k + 1}` : 'G'));
  const hasLegend = items.length > 1 || items[0].label !== undefined;
  const legend = hasLegend
    ? items.map(({ label = undefined }, k) => string(label ?? `G${k + 1}`, `${operation}: label`))
    : [];
  return { systems, legend, seriesCount: systems.length };
}

/** The outputs and inputs that get a panel, and the headings of the columns. A smaller system fills the upper left. */
export function channelsOf(
  operation: string,
  systems: readonly DescriptorSystem[],
): { outputs: number[]; inputs: number[]; columns: string[] } {
  const [outputs, inputs] = (['outputs', 'inputs'] as const).map((side) => {
    const count = Math.max(1, ...systems.map((G) => G[side]));
    if (count <= MAX_CHANNELS) return Array.from({ length: count }, (_, k) => k);
    const advice = 'choose some with G.select(rows, cols), or use sigmaPlot';
    throw new DescriptorError(
      'limit',
      `${operation}: ${count} ${side} are past the limit of ${MAX_CHANNELS}; ${advice}`,
    );
  });
  return {
    outputs,
    inputs,
    columns: outputs.length * inputs.length > 1 ? inputs.map((j) => `From input ${j + 1}`) : [],
  };
}

/** A panel that says why it is empty, if it is. */
export function panelOf(marks: Panel['marks'], note: string): Panel {
  const isEmpty = marks.every(({ shape, y }) => shape === 'guide' || !y.some(Number.isFinite));
  return isEmpty ? { marks, note } : { marks };
}
