/** One WebAssembly module of Fortran routines, instantiated on first use. */
import { DescriptorError } from '../errors.js';
import { type Arguments, Frame, type Memory, type Reshape, type Results, SMALL_ORDER, viewsOf } from './frame.js';
import { recordRankDecision } from './margin.js';
import type { Signature } from './signature.js';

/** WebAssembly memory never shrinks, so an instance that has grown past this is dropped after its call. */
const RETAINED_BYTES = 256 * 2 ** 20;

interface Instance {
  readonly memory: WebAssembly.Memory;
  readonly routines: Record<string, (...args: number[]) => number>;
  views: Memory;
}

export class Core {
  private module?: WebAssembly.Module;
  private instance?: Instance;
  private running?: Signature;
  private readonly frames = new Map<Signature, Frame>();

  constructor(private readonly loadBytes: () => Uint8Array<ArrayBuffer>) {}

  /** The present size of the core's memory. */
  get heapBytes(): number {
    return this.instance?.memory.buffer.byteLength ?? 0;
  }

  /** Calls a routine. LAPACK's workspace is sized by a query where the caller gives none. */
  call(signature: Signature, args: Arguments, reshape?: Reshape): Results {
    const isSized = !signature.answersQuery || args.work !== undefined || isSmall(signature, args);
    if (isSized) return this.invoke(signature, args, reshape);
    const sizes = this.invoke(signature, queryOf(signature, args), undefined, true);
    const sized = { ...args };
    for (const { name, describes } of signature.parameters) {
      if (describes && name.endsWith('work')) sized[describes] = Math.max(1, sizes[describes] as number);
    }
    return this.invoke(signature, sized, reshape);
  }

  private invoke(signature: Signature, args: Arguments, reshape?: Reshape, isQuery = false): Results {
    const instance = (this.instance ??= this.instantiate());
    let frame = this.frames.get(signature);
    if (!frame) this.frames.set(signature, (frame = new Frame(signature)));
    this.running = signature;
    try {
      const base = instance.routines.arena_open(frame.layOut(args)) >>> 0;
      frame.write(currentViews(instance), base);
      const value = instance.routines[signature.symbol](...frame.words);
      const views = currentViews(instance);
      const overrun = frame.overrun(views);
      if (overrun) throw new Error(`it wrote past the end of ${overrun}`);
      const results = isQuery ? frame.readWorkspaces(views) : frame.readOutputs(views, reshape);
      if (signature.returns) results.value = signature.returns === 'logical' ? value !== 0 : value;
      // Finite arguments give NaN only through overflow.
      const spoilt =
        signature.isPublic &&
        !results.info &&
        (Number.isNaN(value) ? 'value' : frame.notANumber(instance.routines.holds_nan));
      if (spoilt) {
        const message = `${signature.name}: ${spoilt} has overflowed; scale the arguments nearer to 1`;
        throw new DescriptorError('not-finite', message);
      }
      if (views.bytes.length > RETAINED_BYTES) this.instance = undefined;
      return results;
    } catch (error) {
      // The stack and the arena were left in mid-call, so the next call starts on a new instance.
      this.instance = undefined;
      this.frames.delete(signature);
      if (error instanceof DescriptorError) throw error;
      const message = `${signature.name.toUpperCase()} could not finish: ${(error as Error).message}`;
      throw new DescriptorError('limit', message, { cause: error });
    }
  }

  private instantiate(): Instance {
    const text = (address: number, length: number): string =>
      String.fromCharCode(...new Uint8Array(memory.buffer, address >>> 0, length)).trim();
    const host = {
      rankDecision: recordRankDecision,
      illegalArgument: (address: number, length: number, position: number): never => {
        const routine = text(address, length).toUpperCase();
        const isEntry = routine === this.running?.name.toUpperCase();
        const name = isEntry ? ` (${this.running?.parameters[position - 1]?.name})` : '';
        throw new DescriptorError('option', `${routine}: argument ${position}${name} has an illegal value`, {
          info: -position,
        });
      },
      outOfMemory: (bytes: number): never => {
        const needed = `${this.running?.name.toUpperCase()} needs ${Math.ceil(bytes / 2 ** 20)} MiB`;
        throw new DescriptorError(
          'limit',
          `${needed}, more than WebAssembly's memory can hold here; try a smaller model`,
        );
      },
      fatalError: (address: number, length: number): never => {
        throw new Error(text(address, length));
      },
    };
    this.module ??= new WebAssembly.Module(this.loadBytes());
    const { exports } = new WebAssembly.Instance(this.module, { host });
    const memory = exports.memory as WebAssembly.Memory;
    return { memory, routines: exports as Instance['routines'], views: viewsOf(memory.buffer) };
  }
}

/** Views die when the memory grows. */
function currentViews(instance: Instance): Memory {
  if (instance.views.bytes.length === 0) instance.views = viewsOf(instance.memory.buffer);
  return instance.views;
}

/** Whether the default workspace is ample, which saves the query. */
function isSmall({ parameters }: Signature, args: Arguments): boolean {
  for (const { name, type, isArray } of parameters) {
    if (type === 'integer' && !isArray && (args[name] as number) > SMALL_ORDER) return false;
  }
  return true;
}

/** The arguments of a workspace query. It reads no matrix, so none is copied. */
function queryOf({ parameters }: Signature, args: Arguments): Arguments {
  const query = { ...args };
  for (const { name, describes } of parameters) {
    if (!describes) continue;
    const array = args[describes];
    if (name.endsWith('work')) query[name] = -1;
    else if (typeof array === 'object' && 'rows' in array) query[describes] = { rows: array.rows, cols: 0 };
  }
  return query;
}
