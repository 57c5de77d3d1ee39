export * from './interconnect.js';
export type { JsonRows, SystemJson } from './json.js';
export type { Factored, Polynomial } from './polynomial.js';
export { type Coefficients, type RationalData, RationalMatrix } from './rational.js';
export type { Realization, SystemData } from './realization.js';
export { commonSamplingTime, samplingTime } from './sampling-time.js';
export { DescriptorSystem, dss, staticGain, type SystemLike, toSystem, toSystems } from './system.js';
export * from './tf.js';
