/**
 * Plots as complete SVG documents in strings, to be written to a file or put into a page. Each takes one system or a
 * list of them, with labels for the legend. Inputs and outputs are numbered from 1 in the pictures.
 *
 * @module descriptor-systems/plot
 */
export { bodePlot, type BodePlotOptions, type FrequencyPlotOptions, sigmaPlot } from './frequency-plots.js';
export type { LabelledSystem, PlotOptions, Plotted } from './plotted.js';
export { stepPlot, type StepPlotOptions } from './step-plot.js';
export { hankelPlot, poleZeroPlot } from './structure-plots.js';
