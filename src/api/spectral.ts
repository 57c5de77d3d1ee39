export { evalfr } from '../analysis/evalfr.js';
export { gsorsf, type OrderedSchurForm, type OrderedSchurInfo, type OrderedSchurOptions } from '../pencil/gsorsf.js';
export type { SeparationJob } from '../slicot/spectral/sl-gsep.js';
export { type Decomposition, type DecompositionOptions, gsdec } from '../transform/gsdec.js';
