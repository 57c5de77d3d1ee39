/** Lays out one call's arguments in a block of memory, and reads the results back as copies. */
import type { Argument, Parameter, Shaped, Signature } from './signature.js';

export type Arguments = Readonly<Record<string, Argument>>;
export type Results = Record<string, Float64Array | Int32Array | number | boolean | string>;

/** Our own routines allocate what they need; some put a few results at the start of SLICOT's workspace arrays. */
const DEFAULT_WORKSPACE = 16;

/** Follows every array, to show when a routine has written past its end. */
const GUARD = 0x5afe_c0de;
const SLOT_BYTES = 16;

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
const holdsReals = ({ type }: Parameter): boolean => type === 'real' || type === 'complex';

function lengthOf(value: Argument): number {
  if (value === undefined) return DEFAULT_WORKSPACE;
  if (typeof value === 'number') return Math.max(0, value);
  return isShaped(value) ? value.rows * value.cols : (value as ArrayLike<unknown>).length;
}

/** A leading dimension or the length of a workspace, where the caller left it out. */
function inferred({ name, describes }: Parameter, args: Arguments): number {
  if (describes === undefined) return 0;
  const array = args[describes];
  if (name.endsWith('work') && name === `l${describes}`) return lengthOf(array);
  return isShaped(array) ? Math.max(1, array.rows) : 1;
}

export class Frame {
  /** Where each argument starts, in bytes from the start of the block. */
  readonly offsets: number[] = [];
  /** Fortran passes the length of each character argument after all the others. */
  readonly characterLengths: number[] = [];
  readonly size: number;
  private readonly lengths: number[] = [];

  constructor(
    private readonly signature: Signature,
    private readonly args: Arguments,
  ) {
    let size = 0;
    for (const parameter of signature.parameters) {
      const value = args[parameter.name];
      const isText = parameter.type === 'character';
      const length = parameter.isArray ? lengthOf(value) : isText ? String(value ?? ' ').length : 1;
      if (isText) this.characterLengths.push(length);
      this.offsets.push(size);
      this.lengths.push(length);
      size += (Math.floor((length * (holdsReals(parameter) ? 8 : 4)) / SLOT_BYTES) + 1) * SLOT_BYTES;
    }
    this.size = size;
  }

  write({ bytes, integers, reals }: Memory, base: number): void {
    const { parameters } = this.signature;
    for (let k = 0; k < parameters.length; k++) {
      const parameter = parameters[k];
      const value = this.args[parameter.name];
      const address = base + this.offsets[k];
      const view = holdsReals(parameter) ? reals : integers;
      const start = address / view.BYTES_PER_ELEMENT;
      if (parameter.isArray) {
        const end = start + this.lengths[k];
        const entries = isShaped(value) ? value.data : value;
        if (typeof entries === 'object') view.set(entries, start);
        else view.fill(0, start, end);
        integers[(end * view.BYTES_PER_ELEMENT) / 4] = GUARD;
      } else if (parameter.type === 'character') {
        const text = String(value ?? ' ');
        bytes[address] = 32;
        for (let i = 0; i < text.length; i++) bytes[address + i] = Math.min(text.charCodeAt(i), 127);
      } else {
        view[start] = value === undefined ? inferred(parameter, this.args) : Number(value);
      }
    }
  }

  /** The name of an array whose end the routine has overrun, if there is one. */
  overrun({ integers }: Memory, base: number): string | undefined {
    const damaged = (parameter: Parameter, k: number): boolean =>
      parameter.isArray &&
      integers[(base + this.offsets[k]) / 4 + this.lengths[k] * (holdsReals(parameter) ? 2 : 1)] !== GUARD;
    return this.signature.parameters.find(damaged)?.name;
  }

  /** Reads the outputs, or the parameters that `wanted` picks. */
  read(
    { bytes, integers, reals }: Memory,
    base: number,
    wanted = ({ isReturned }: Parameter): boolean => isReturned,
  ): Results {
    const results: Results = {};
    const { parameters } = this.signature;
    for (let k = 0; k < parameters.length; k++) {
      const parameter = parameters[k];
      if (!wanted(parameter)) continue;
      const address = base + this.offsets[k];
      const view = holdsReals(parameter) ? reals : integers;
      const start = address / view.BYTES_PER_ELEMENT;
      if (parameter.isArray) results[parameter.name] = view.slice(start, start + this.lengths[k]);
      else if (parameter.type === 'character') results[parameter.name] = String.fromCharCode(bytes[address]);
      else results[parameter.name] = parameter.type === 'logical' ? view[start] !== 0 : view[start];
    }
    return results;
  }
}
