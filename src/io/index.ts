/**
 * Reads and writes model files. Bytes and text go in and out, so it works in a browser too.
 *
 * @module descriptor-systems/io
 */
export type { FileContent, ModelSource } from './detect.js';
export {
  type FileOptions,
  type MatricesOptions,
  readMatrices,
  readMatrix,
  readModel,
  type ReadOptions,
} from './read.js';
export { formatSummary, type ReportOptions } from './report.js';
export {
  type MatrixFormat,
  MODEL_FORMATS,
  type ModelFormat,
  type NamedMatrices,
  writeMatrices,
  writeModel,
  type WriteOptions,
} from './write.js';
