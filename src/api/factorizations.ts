export { type CoprimeOptions, glcf, grcf } from '../factorization/grcf.js';
export { glcfid, grcfid, type InnerDenominatorOptions } from '../factorization/grcfid.js';
export type { CoprimeFactors, RecursiveFactorOptions } from '../factorization/recursive-factors.js';
export { type StateFeedback, type StateFeedbackOptions, gsfstab } from '../pencil/gsfstab.js';
export { gsklf, type SpecialKroneckerForm, type SpecialKroneckerOptions } from '../pencil/gsklf.js';
export type { PoleOptions } from '../pencil/pole-options.js';
export type { ZeroSelection } from '../pencil/special-kronecker-form.js';
