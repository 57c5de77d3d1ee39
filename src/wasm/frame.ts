/** Lays out one call's arguments in a block of memory, and reads the results back as copies. */
import type { Argument, Parameter, Shaped, Signature } from './signature.js';

export type Arguments = Readonly<Record<string, Argument>>;
export type Results = Record<string, Float64Array | Int32Array | number | boolean | string>;

/** Our own routines allocate what they need; some put a few results at the start of SLICOT's workspace arrays. */
const DEFAULT_WORKSPACE = 8;

/** Up to this order, the default length of LAPACK's workspace is ample for all of its routines. */
export const SMALL_ORDER = 50;
const LAPACK_WORKSPACE = 10 * SMALL_ORDER ** 2;

/** Follows every array, to show when a routine has written past its end. */
const GUARD = 0x5afe_c0de;
const SLOT_BYTES = 16;

/** A buffer costs more to allocate than a small routine does to run, so the real outputs of a small call share one. */
const SHARED_ENTRIES = 4096;
/** Engines keep shorter arrays on their own heap, at little cost. */
const INLINE_ENTRIES = 8;

export interface Memory {
  readonly bytes: Uint8Array;
  readonly integers: Int32Array;
  readonly reals: Float64Array;
}

export const viewsOf = (buffer: ArrayBuffer): Memory => ({
  bytes: new Uint8Array(buffer),
  integers: new Int32Array(buffer),
  reals: new Float64Array(buffer),
});

const isShaped = (value: Argument): value is Shaped => typeof value === 'object' && 'rows' in value;

function lengthOf(value: Argument, fallback: number): number {
  if (value === undefined) return fallback;
  if (typeof value === 'number') return Math.max(0, value);
  return isShaped(value) ? value.rows * value.cols : (value as ArrayLike<unknown>).length;
}

export class Frame {
  /** Where each argument starts, in bytes from the start of the block. */
  readonly offsets: number[] = [];
  /** Fortran passes the length of each character argument after all the others. */
  readonly characterLengths: number[] = [];
  readonly size: number;
  private readonly parameters: readonly Parameter[];
  private readonly values: Argument[] = [];
  private readonly lengths: number[] = [];
  private returnedReals = 0;

  constructor({ parameters, answersQuery }: Signature, args: Arguments) {
    const workspace = answersQuery ? LAPACK_WORKSPACE : DEFAULT_WORKSPACE;
    let size = 0;
    for (const { name, type, isArray, holdsReals, isReturned } of parameters) {
      const value = args[name];
      const length = isArray ? lengthOf(value, workspace) : typeof value === 'string' ? value.length : 1;
      if (type === 'character') this.characterLengths.push(length);
      if (isReturned && holdsReals && length > INLINE_ENTRIES) this.returnedReals += length;
      this.values.push(value);
      this.offsets.push(size);
      this.lengths.push(length);
      size += (Math.floor((length * (holdsReals ? 8 : 4)) / SLOT_BYTES) + 1) * SLOT_BYTES;
    }
    this.parameters = parameters;
    this.size = size;
  }

  /** A leading dimension or the length of a workspace, where the caller left it out. */
  private inferred({ describedIndex }: Parameter): number {
    if (describedIndex < 0) return 0;
    const array = this.values[describedIndex];
    if (isShaped(array)) return Math.max(1, array.rows);
    return this.parameters[describedIndex].isWorkspace ? this.lengths[describedIndex] : 1;
  }

  /** The index of the 32-bit word that follows an array. */
  private guardIndex(k: number, base: number): number {
    return ((base + this.offsets[k]) >>> 2) + this.lengths[k] * (this.parameters[k].holdsReals ? 2 : 1);
  }

  write({ bytes, integers, reals }: Memory, base: number): void {
    for (let k = 0; k < this.parameters.length; k++) {
      const parameter = this.parameters[k];
      const value = this.values[k];
      const address = base + this.offsets[k];
      if (parameter.isArray) {
        const guard = this.guardIndex(k, base);
        const entries = isShaped(value) ? value.data : value;
        if (typeof entries !== 'object') {
          if (parameter.isReturned || !parameter.isWorkspace) integers.fill(0, address >>> 2, guard);
        } else if (parameter.holdsReals) reals.set(entries, address >>> 3);
        else integers.set(entries, address >>> 2);
        integers[guard] = GUARD;
      } else if (parameter.type === 'character') {
        const text = typeof value === 'string' ? value : '';
        bytes[address] = 32;
        for (let i = 0; i < text.length; i++) bytes[address + i] = Math.min(text.charCodeAt(i), 127);
      } else if (parameter.holdsReals) {
        reals[address >>> 3] = (value as number | undefined) ?? 0;
      } else {
        integers[address >>> 2] = (value as number | undefined) ?? this.inferred(parameter);
      }
    }
  }

  /** The name of an array whose end the routine has overrun, if there is one. */
  overrun({ integers }: Memory, base: number): string | undefined {
    return this.parameters.find(({ isArray }, k) => isArray && integers[this.guardIndex(k, base)] !== GUARD)?.name;
  }

  /** Reads the outputs, or the parameters that `wanted` picks. */
  read({ bytes, integers, reals }: Memory, base: number, wanted?: (parameter: Parameter) => boolean): Results {
    const results: Results = {};
    const shared = !wanted && this.returnedReals <= SHARED_ENTRIES ? new Float64Array(this.returnedReals) : undefined;
    let used = 0;
    for (let k = 0; k < this.parameters.length; k++) {
      const parameter = this.parameters[k];
      if (!(wanted ? wanted(parameter) : parameter.isReturned)) continue;
      const { name, type, isArray, holdsReals } = parameter;
      const address = base + this.offsets[k];
      const start = address >>> (holdsReals ? 3 : 2);
      const length = this.lengths[k];
      if (shared && holdsReals && length > INLINE_ENTRIES) {
        shared.set(new Float64Array(reals.buffer, address, length), used);
        results[name] = new Float64Array(shared.buffer, 8 * used, length);
        used += length;
      } else if (isArray) results[name] = (holdsReals ? reals : integers).slice(start, start + length);
      else if (holdsReals) results[name] = reals[start];
      else if (type === 'character') results[name] = String.fromCharCode(bytes[address]);
      else results[name] = type === 'logical' ? integers[start] !== 0 : integers[start];
    }
    return results;
  }
}
