export { gnrank } from '../analysis/gnrank.js';
export { gpole, type PoleInfo, type Poles } from '../analysis/gpole.js';
export { gzero, type ZeroInfo, type Zeros } from '../analysis/gzero.js';
export { isregular } from '../analysis/isregular.js';
export type { SpectrumOptions, StructureInfo } from '../analysis/spectrum.js';
export { gklf, type KroneckerInfo, type KroneckerOptions, type KroneckerResult } from '../pencil/gklf.js';
export type { KroneckerJob } from '../pencil/kronecker-form.js';
