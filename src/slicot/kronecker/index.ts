export { ab08md, ab08nd, type Ab08ndInput, type Ab08ndResult } from './ab08nd.js';
export { ag08bd, type Ag08bdInput, type Ag08bdResult } from './ag08bd.js';
export type { FactorMode } from './factors.js';
export { mb03od, type Mb03odInput, type Mb03odResult } from './mb03od.js';
export { mb04ud, type Mb04udInput, type Mb04udResult } from './mb04ud.js';
export { mb04vd, type Mb04vdInput, type Mb04vdResult } from './mb04vd.js';
export { type PencilStructure, slGzero, type SystemPencil } from './sl-gzero.js';
export { type KroneckerForm, type KroneckerJob, type PencilPart, slKlf, type SlKlfOptions } from './sl-klf.js';
export { tg01fd, type Tg01fdInput, type Tg01fdResult } from './tg01fd.js';
