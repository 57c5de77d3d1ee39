/** The limits on a file, which are checked before anything of the declared size is allocated. */
import { DescriptorError } from '../errors.js';

/** The default of the option `maxBytes`: 512 MiB, which one dense matrix of the largest order takes. */
export const DEFAULT_MAX_BYTES = 2 ** 29;

/** The most bytes of a text file. With more, its numbers could outgrow the longest array that engines hold. */
export const MAX_TEXT_BYTES = 2 ** 27;

/** About what the engine takes for a parsed row, list or token. A text of little else must not exhaust its heap. */
export const OBJECT_BYTES = 256;

/** The deepest nesting of structs, of JSON objects, and of brackets in typed text. */
export const MAX_NESTING = 64;

/** The most variables and struct fields of a file. */
export const MAX_VARIABLES = 100_000;

export function checkNesting(depth: number, what: string): void {
  if (depth > MAX_NESTING) throw new DescriptorError('limit', `${what} nest past the limit of ${MAX_NESTING} levels`);
}

/** Holds the sizes that a file declares to `maxBytes`. */
export class Budget {
  private spent = 0;

  constructor(private readonly maxBytes: number) {}

  /** Refuses one item that is too large. */
  check(bytes: number, what: string): void {
    if (bytes <= this.maxBytes) return;
    throw new DescriptorError(
      'limit',
      `${what} takes ${bytes} bytes, past the limit of ${this.maxBytes}; raise the option maxBytes if you trust the file`,
    );
  }

  /** Counts bytes that are about to be unpacked or computed, and refuses them if the total is too large. */
  spend(bytes: number, what: string): void {
    this.spent += bytes;
    this.check(this.spent, what);
  }
}
