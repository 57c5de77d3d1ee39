export { gir, gminreal } from '../transform/gminreal.js';
export type { GirOptions, GminrealOptions, ReducedRealization } from '../transform/gminreal.js';
export type { ReductionJob, RemovedModes } from '../slicot/realization/sl-gminr.js';
export { gprescale, type PrescaledSystem } from '../transform/gprescale.js';
export { gss2ss, type Gss2ssOptions, type StateSpaceForm } from '../transform/gss2ss.js';
