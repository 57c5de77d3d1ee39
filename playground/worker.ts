/** Reads and analyses the model, so that the page stays responsive. */
import { expose } from 'comlink';
import { type DescriptorSystem, summarize } from 'descriptor-systems';
import { formatSummary, readModel, type ReadOptions } from 'descriptor-systems/io';
import { bodePlot, hankelPlot, poleZeroPlot, sigmaPlot, stepPlot } from 'descriptor-systems/plot';

const PLOTS = {
  'Bode diagram': bodePlot,
  'Singular values': sigmaPlot,
  'Poles and zeros': poleZeroPlot,
  'Step response': stepPlot,
  'Hankel singular values': hankelPlot,
};

let model: DescriptorSystem;

async function read(source: string | File[], options: ReadOptions): Promise<DescriptorSystem> {
  if (typeof source === 'string') return readModel(source, options);
  const files = await Promise.all(source.map(async (file) => [file.name, await file.arrayBuffer()] as const));
  if (files.length > 1) return readModel(Object.fromEntries(files), options);
  const [[name, content]] = files;
  return readModel(content, { ...options, name });
}

const analyst = {
  /** The report on a new model, and the names of its plots. */
  async load(source: string | File[], options: ReadOptions) {
    model = await read(source, options);
    const start = performance.now();
    const summary = summarize(model);
    const report = formatSummary(summary, { ms: performance.now() - start });
    return { report, plots: Object.keys(PLOTS) as (keyof typeof PLOTS)[] };
  },
  plot: (name: keyof typeof PLOTS) => PLOTS[name](model),
};

export type Analyst = typeof analyst;

expose(analyst);
