export { gir, gminreal } from '../transform/gminreal.js';
export type { GirOptions, GminrealOptions, ReducedRealization } from '../transform/gminreal.js';
export type { ReductionJob, RemovedModes } from '../slicot/realization/sl-gminr.js';
