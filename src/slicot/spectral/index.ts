export { type Separation, type SeparationJob, slGsep, type SlGsepOptions } from './sl-gsep.js';
