import { DescriptorError } from '../errors.js';

/** The most states, inputs or outputs of a model. Eight matrices of this order fill the core's 4 GiB. */
export const MAX_ORDER = 8192;

/** The most entries of a matrix. */
export const MAX_ENTRIES = 2 * MAX_ORDER ** 2;

/** Refuses a size that is not a count, or is past the limit, before anything is allocated. */
export function checkMatrixSize(rows: number, cols: number, name = 'a matrix'): void {
  if (!Number.isInteger(rows) || !Number.isInteger(cols) || rows < 0 || cols < 0) {
    throw new DescriptorError('dimension', `the size of ${name} must be two whole numbers, 0 or more`);
  }
  if (rows * cols > MAX_ENTRIES || rows > MAX_ENTRIES || cols > MAX_ENTRIES) {
    throw new DescriptorError('limit', `${name} is ${rows}×${cols}, past the limit of ${MAX_ENTRIES} entries`);
  }
}

/** Refuses a number of states, inputs or outputs that is past the limit. */
export function checkOrder(count: number, what = 'states'): void {
  if (count > MAX_ORDER) throw new DescriptorError('limit', `${count} ${what} are past the limit of ${MAX_ORDER}`);
}
