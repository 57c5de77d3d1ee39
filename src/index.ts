/**
 * Linear descriptor systems E·λx = A·x + B·u, y = C·x + D·u, and the rational matrices that they realize.
 *
 * @module descriptor-systems
 */
export { DescriptorError, type ErrorCode } from './errors.js';
export {
  type Complex,
  type ComplexLike,
  type ComplexMatrix,
  type Margin,
  Matrix,
  type MatrixLike,
} from './matrix/index.js';
export type { RankOptions } from './options/index.js';

// Models
export {
  blockDiagonal,
  type Coefficients,
  DescriptorSystem,
  dss,
  type Factored,
  feedback,
  type FeedbackOptions,
  hcat,
  type JsonRows,
  parallel,
  type Polynomial,
  type RationalData,
  RationalMatrix,
  type RationalOptions,
  type Realization,
  series,
  type SystemData,
  type SystemJson,
  type SystemLike,
  vcat,
  xperm,
  zpk,
  rss,
  rdss,
  type RootLists,
  type RandomModelOptions,
  type RandomDescriptorOptions,
} from './model/index.js';
export { isequal } from './analysis/isequal.js';
export { tf } from './analysis/tf.js';
export { type ZpkData, zpkdata } from './analysis/zpkdata.js';
export {
  impulse,
  lsim,
  type Simulation,
  type SimulationOptions,
  step,
  type TimeOptions,
  type TimeResponse,
} from './response/time.js';
export { c2d, type ContinuousOptions, d2c, type DiscretizationOptions } from './transform/discretize.js';
export { type BilinearOptions, type BilinearResult, gbilin } from './transform/gbilin.js';
export { type BilinearMapOptions, type BilinearType, gbilin1 } from './transform/gbilin1.js';

// Structure
export { gnrank } from './analysis/gnrank.js';
export { gpole, type PoleInfo, type Poles } from './analysis/gpole.js';
export { gzero, type ZeroInfo, type Zeros } from './analysis/gzero.js';
export { isregular } from './analysis/isregular.js';
export type { SpectrumOptions, StructureInfo } from './analysis/spectrum.js';
export { gklf, type KroneckerInfo, type KroneckerOptions, type KroneckerResult } from './pencil/gklf.js';
export type { KroneckerJob } from './pencil/kronecker-form.js';
export { summarize, type Summary } from './analysis/summarize.js';

// Realizations
export { gir, gminreal } from './transform/gminreal.js';
export type { GirOptions, GminrealOptions, ReducedRealization } from './transform/gminreal.js';
export type { ReductionJob, RemovedModes } from './slicot/realization/sl-gminr.js';
export { gprescale, type PrescaledSystem } from './transform/gprescale.js';
export { gss2ss, type Gss2ssOptions, type StateSpaceForm } from './transform/gss2ss.js';

// Norms, responses and decompositions
export { dcgain } from './analysis/dcgain.js';
export { evalfr } from './analysis/evalfr.js';
export { gh2norm, gl2norm } from './analysis/gh2norm.js';
export { ghanorm, type HankelNorm } from './analysis/ghanorm.js';
export { ghinfnorm, glinfnorm, type PeakGain, type PeakGainOptions } from './analysis/glinfnorm.js';
export { isproper } from './analysis/isproper.js';
export { isstable, type StabilityOptions } from './analysis/isstable.js';
export { gsorsf, type OrderedSchurForm, type OrderedSchurInfo, type OrderedSchurOptions } from './pencil/gsorsf.js';
export { freqresp } from './response/freqresp.js';
export type { SeparationJob } from './slicot/spectral/sl-gsep.js';
export { type BalancedReduction, type BalancedReductionOptions, gbalmr } from './transform/gbalmr.js';
export { type Decomposition, type DecompositionOptions, gsdec } from './transform/gsdec.js';
export type { BoundaryOptions } from './transform/located-poles.js';

// Matrix equations
export * from './equations/lyap.js';
export { care, dare, type RiccatiOptions, type RiccatiSolution } from './equations/riccati.js';
export * from './equations/sylvester.js';

// Factorizations
export { giofac, goifac, type InnerOuterFactors, type InnerOuterOptions } from './factorization/giofac.js';
export { gnlcf, gnrcf, type NormalizedCoprimeFactors, type NormalizedCoprimeOptions } from './factorization/gnrcf.js';
export {
  type CoimageOptions,
  type FullRankFactors,
  gcrange,
  grange,
  type RangeInfo,
  type RangeOptions,
  type ZeroOptions,
} from './factorization/grange.js';
export { type CoprimeOptions, glcf, grcf } from './factorization/grcf.js';
export { glcfid, grcfid, type InnerDenominatorOptions } from './factorization/grcfid.js';
export { glsfg, grsfg, type SpectralFactor, type SpectralFactorOptions } from './factorization/grsfg.js';
export type { CoprimeFactors, RecursiveFactorOptions } from './factorization/recursive-factors.js';
export { type StateFeedback, type StateFeedbackOptions, gsfstab } from './pencil/gsfstab.js';
export { gsklf, type SpecialKroneckerForm, type SpecialKroneckerOptions } from './pencil/gsklf.js';
export type { PoleOptions } from './pencil/pole-options.js';
export type { ZeroSelection } from './pencil/special-kronecker-form.js';

// Operations on rational matrices
export type { ConditionInfo } from './rational/conditioning.js';
export { type CoverInfo, type CoverResult, glmcover1, glmcover2, grmcover1, grmcover2 } from './rational/covers.js';
export { type GeneralizedInverse, ginv, type InverseInfo, type InverseOptions } from './rational/ginv.js';
export {
  glnull,
  grnull,
  type LeftNullspaceOptions,
  type Nullspace,
  type NullspaceInfo,
  type NullspaceOptions,
  type RightNullspaceOptions,
} from './rational/grnull.js';
export {
  glsol,
  grsol,
  type LeftSolution,
  type RightSolution,
  type SolutionInfo,
  type SolutionOptions,
} from './rational/grsol.js';

// Approximation
export * from './approximation/glinfldp.js';
export * from './approximation/gnehari.js';
export * from './approximation/gnugap.js';
export * from './approximation/grasol.js';
export type { DistanceOptions } from './approximation/least-distance.js';
