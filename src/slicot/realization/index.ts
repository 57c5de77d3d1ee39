export type { ModelData } from './gateway-arguments.js';
export type { ModelMatrices } from './model.js';
export { type ReductionJob, type RemovedModes, slGminr, type SlGminrOptions } from './sl-gminr.js';
export type { TransformedModel } from './coordinate-forms.js';
export { slGstra, type SlGstraOptions, type SlGstraResult } from './sl-gstra.js';
