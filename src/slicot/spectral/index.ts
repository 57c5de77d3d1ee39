export { ab13bd, type Ab13bdInput, type Ab13bdResult } from './ab13bd.js';
export { ab13dd, type Ab13ddInput, type Ab13ddResult } from './ab13dd.js';
export * from './hankel.js';
export * from './schur-models.js';
export { type Separation, type SeparationJob, slGsep, type SlGsepOptions } from './sl-gsep.js';
export { tb05ad, type Tb05adInput, type Tb05adResult } from './tb05ad.js';
