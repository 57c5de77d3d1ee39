export { type PencilStructure, slGzero, type SystemPencil } from './sl-gzero.js';
export { type KroneckerForm, type KroneckerJob, type PencilPart, slKlf, type SlKlfOptions } from './sl-klf.js';
