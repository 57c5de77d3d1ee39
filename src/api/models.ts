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
} from '../model/index.js';
export { isequal } from '../analysis/isequal.js';
export { tf } from '../analysis/tf.js';
export { type ZpkData, zpkdata } from '../analysis/zpkdata.js';
export {
  impulse,
  lsim,
  type Simulation,
  type SimulationOptions,
  step,
  type TimeOptions,
  type TimeResponse,
} from '../response/time.js';
export { c2d, type ContinuousOptions, d2c, type DiscretizationOptions } from '../transform/discretize.js';
export { type BilinearOptions, type BilinearResult, gbilin } from '../transform/gbilin.js';
export { type BilinearMapOptions, type BilinearType, gbilin1 } from '../transform/gbilin1.js';
