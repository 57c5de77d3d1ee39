/** `dstools plot KIND FILE…`. */
import { Argument, type Command } from 'commander';
import { bodePlot, hankelPlot, type Plotted, poleZeroPlot, sigmaPlot, stepPlot } from '../plot/index.js';
import { usageError } from './failure.js';
import { inputsOf, modelOf } from './inputs.js';
import { checkWritable, writeWhole } from './output.js';
import { addReadingFlags, numberOption, type ReadingFlags, readingOf } from './shared-flags.js';
import { realOf } from './values.js';

const PLOTS: Record<string, (systems: Plotted, options: object) => string> = {
  bode: bodePlot,
  sigma: sigmaPlot,
  pzmap: poleZeroPlot,
  hankel: hankelPlot,
  step: stepPlot,
};

interface PlotFlags extends ReadingFlags {
  out?: string;
  label?: string[];
}

function draw(kind: string, files: string[], flags: PlotFlags): void {
  const { out, label: labels = [], variable, cFromB, modelTs, maxBytes, ...options } = flags;
  const inputs = inputsOf(files);
  if (labels.length > inputs.length) throw usageError(`there are ${labels.length} labels for ${inputs.length} models`);
  if (out !== undefined && /\.(png|jpe?g|pdf)$/i.test(out))
    throw usageError(`a plot is SVG, so ${out} should end in .svg`);
  if (out !== undefined) checkWritable(out);
  const systems = inputs.map((input, k) => ({
    system: modelOf(input, readingOf(flags)),
    label: labels[k] ?? input.name,
  }));
  const svg = PLOTS[kind](systems, options);
  if (out === undefined) console.log(svg);
  else writeWhole(out, svg);
}

export function addPlotCommand(program: Command): void {
  const command = program
    .command('plot')
    .description('Draw one or more models as SVG.')
    .addArgument(new Argument('<KIND>', 'the plot').choices(Object.keys(PLOTS)))
    .argument('<FILE...>', 'the models, which share the axes')
    .option('-o, --out <file>', 'the SVG file (default: standard output)')
    .option('--title <text>', 'the title (default: the kind of plot)')
    .option('--label <text>', 'the legend of each FILE in turn (default: its name)', (text, all: string[] = []) => [
      ...all,
      text,
    ])
    .addOption(numberOption('--width', 'in pixels'))
    .addOption(numberOption('--height', 'in pixels'))
    .option('--range <low,high>', 'bode, sigma: the frequencies, in rad per time unit', (word) =>
      word.split(',').map((end) => realOf(end.trim(), '--range')),
    )
    .option('--phase', 'bode: draw the phase (the default)')
    .option('--no-phase', 'bode: draw only the magnitude')
    .addOption(numberOption('--tfinal', 'step: the last time'));
  addReadingFlags(command).action(draw);
}
