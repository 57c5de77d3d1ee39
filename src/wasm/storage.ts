/** Memory for the entries of matrices. An array with a buffer of its own costs as much as a small routine does to run. */

/** Engines keep arrays of up to this many bytes on their own heap, at little cost. */
export const INLINE_BYTES = 64;

/** Arrays that come about together are views of one buffer, if it is no larger than this. */
export const SHARED_BYTES = 2 ** 15;

const SCRATCH_ENTRIES = 2 ** 19;

let scratch: Float64Array | undefined;
let scratchBuffer: ArrayBuffer;
/** How much of the scratch is taken: all of it, unless `inScratch` is running. */
let taken = SCRATCH_ENTRIES;

/** Runs `compute` with its matrices in memory that the next run reuses. Whatever is to last, `compute` must copy out. */
export function inScratch(compute: () => void): void {
  scratch ??= new Float64Array((scratchBuffer = new ArrayBuffer(8 * SCRATCH_ENTRIES)));
  taken = 0;
  try {
    compute();
  } finally {
    scratch.fill(0, 0, taken);
    taken = SCRATCH_ENTRIES;
  }
}

const fitsScratch = (length: number): boolean => taken + length < SCRATCH_ENTRIES;

/** An array of zeros. */
export function newReals(length: number): Float64Array {
  if (!fitsScratch(length)) return new Float64Array(length);
  taken += length;
  return new Float64Array(scratchBuffer, 8 * (taken - length), length);
}

export function copyOfReals(entries: Float64Array): Float64Array {
  if (!fitsScratch(entries.length)) return new Float64Array(entries);
  const copy = newReals(entries.length);
  copy.set(entries);
  return copy;
}
