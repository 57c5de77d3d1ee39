/**
 * Runs operations in workers, or as plain JSON through a queue of your own.
 *
 * @module descriptor-systems/pool
 */
export {
  type ArgumentsOf,
  type Library,
  OPERATION_NAMES,
  type OperationName,
  type ResultOf,
  type Signatures,
} from './operations.js';
export { type Json, type PlainJob, type PlainOutcome, readOutcome, runJob, toJob } from './plain.js';
export {
  type CallOptions,
  createPool,
  type ListOfOne,
  type MapOptions,
  type Pool,
  type PoolOptions,
  type Progress,
} from './pool.js';
