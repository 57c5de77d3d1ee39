export { giofac, goifac, type InnerOuterFactors, type InnerOuterOptions } from '../factorization/giofac.js';
export { gnlcf, gnrcf, type NormalizedCoprimeFactors, type NormalizedCoprimeOptions } from '../factorization/gnrcf.js';
export {
  type CoimageOptions,
  type FullRankFactors,
  gcrange,
  grange,
  type RangeInfo,
  type RangeOptions,
  type ZeroOptions,
} from '../factorization/grange.js';
export { type CoprimeOptions, glcf, grcf } from '../factorization/grcf.js';
export { glcfid, grcfid, type InnerDenominatorOptions } from '../factorization/grcfid.js';
export { glsfg, grsfg, type SpectralFactor, type SpectralFactorOptions } from '../factorization/grsfg.js';
export type { CoprimeFactors, RecursiveFactorOptions } from '../factorization/recursive-factors.js';
export { type StateFeedback, type StateFeedbackOptions, gsfstab } from '../pencil/gsfstab.js';
export { gsklf, type SpecialKroneckerForm, type SpecialKroneckerOptions } from '../pencil/gsklf.js';
export type { PoleOptions } from '../pencil/pole-options.js';
export type { ZeroSelection } from '../pencil/special-kronecker-form.js';
