import { DescriptorError } from '../errors.js';
import { listOf, reader, readOptions } from '../options/index.js';
import { onAbort } from './abort.js';
import { type ArgumentsOf, checkArguments, operationNamed, type OperationName, type ResultOf } from './operations.js';
import { coreCount } from './platform.js';
import { type Job, Scheduler } from './scheduler.js';
import { TapeReader, TapeWriter } from './tape.js';
import { startThread } from './thread.js';

/** The options of {@link createPool}. */
export interface PoolOptions {
  /** The most workers, from 1 to 1024. They start as they are needed. Default: one for each core. */
  workers?: number;
}

/** The options of {@link Pool.call}. */
export interface CallOptions {
  /** Stops the work, running or waiting. What has not finished is rejected with the signal's `reason`. */
  signal?: AbortSignal;
}

/** How far {@link Pool.map} has come. */
export interface Progress {
  /** The jobs that have a result or an error. */
  done: number;
  /** Those of them that have an error. */
  failed: number;
  total: number;
}

/** The options of {@link Pool.map}. */
export interface MapOptions extends CallOptions {
  /** Called after each job, until the signal aborts. If it throws, `map` stops and rejects with that error. */
  onProgress?: (progress: Progress) => void;
}

/** Workers that run the functions of the main entry. Models, matrices and errors arrive as their own classes. */
export interface Pool {
  /** The most workers that run at once. */
  readonly workers: number;
  /** Calls an operation in a worker. The arguments are copied at once. */
  run<Name extends OperationName>(operation: Name, ...args: ArgumentsOf<Name>): Promise<ResultOf<Name>>;
  /** The same as `run`, with a signal. */
  call<Name extends OperationName>(
    operation: Name,
    args: ArgumentsOf<Name>,
    options?: CallOptions,
  ): Promise<ResultOf<Name>>;
  /**
   * Calls an operation on each list of arguments. The results come in order, in the form of `Promise.allSettled`, so
   * neither a bad model nor an abort loses the others. The arguments are not copied until their turn comes.
   *
   * A list of one argument may have the type of an array, as `models.map((G) => [G])` has.
   */
  map<Name extends OperationName>(
    operation: Name,
    jobs: Iterable<Readonly<ArgumentsOf<Name>> | ListOfOne<ArgumentsOf<Name>>>,
    options?: MapOptions,
  ): Promise<PromiseSettledResult<ResultOf<Name>>[]>;
  /** Waits for the jobs that were given, and ends the workers. An idle pool does not keep Node alive without this. */
  close(): Promise<void>;
  /** Ends the workers at once, and rejects the jobs that have not finished. */
  terminate(): Promise<void>;
}

/** An array of first arguments, where one argument is enough. */
export type ListOfOne<Args extends unknown[]> = Args extends unknown
  ? [Args[0]] extends Args
    ? Args[0][]
    : never
  : never;

const MAX_WORKERS = 1024;

const workerCount = reader<number>(
  `a whole number from 1 to ${MAX_WORKERS}`,
  (value) => Number.isInteger(value) && (value as number) >= 1 && (value as number) <= MAX_WORKERS,
);
const abortSignal = reader<AbortSignal>(
  'an AbortSignal',
  (value) => typeof Object(value).throwIfAborted === 'function',
);
const callback = reader<MapOptions['onProgress']>('a function', (value) => typeof value === 'function');
const iterable = reader<Iterable<unknown>>(
  'an array with one array of arguments for each job',
  (value) => typeof value === 'object' && value !== null && Symbol.iterator in value,
);
const argumentLists = listOf(checkArguments);

type Outcome = PromiseSettledResult<unknown>;

class WorkerPool implements Pool {
  private readonly scheduler: Scheduler;
  private readonly unfinished = new Set<Promise<unknown>>();
  private isClosed = false;

  constructor(readonly workers: number) {
    this.scheduler = new Scheduler(workers, startThread);
  }

  run<Name extends OperationName>(operation: Name, ...args: ArgumentsOf<Name>): Promise<ResultOf<Name>> {
    return this.call(operation, args);
  }

  async call<Name extends OperationName>(
    operation: Name,
    args: unknown,
    options?: CallOptions,
  ): Promise<ResultOf<Name>> {
    const given = readOptions('call', options, { signal: abortSignal });
    const copy = new TapeReader(new TapeWriter().append(checkArguments(args, 'call: args')).finish()).next();
    const [outcome] = await this.submit(operation, [copy as unknown[]], given);
    if (outcome.status === 'rejected') throw outcome.reason;
    return outcome.value as ResultOf<Name>;
  }

  async map<Name extends OperationName>(
    operation: Name,
    jobs: unknown,
    options?: MapOptions,
  ): Promise<PromiseSettledResult<ResultOf<Name>>[]> {
    const given = readOptions('map', options, { signal: abortSignal, onProgress: callback });
    const lists = argumentLists([...iterable(jobs, 'map: jobs')], 'map: jobs');
    return this.submit(operation, lists, given) as Promise<PromiseSettledResult<ResultOf<Name>>[]>;
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await Promise.allSettled(this.unfinished);
    await this.terminate();
  }

  terminate(): Promise<void> {
    this.isClosed = true;
    return this.scheduler.stop(new DOMException('the pool was terminated', 'AbortError'));
  }

  private submit(operation: string, lists: unknown[][], { signal, onProgress }: MapOptions): Promise<Outcome[]> {
    operationNamed(operation);
    if (this.isClosed) throw new DescriptorError('option', 'the pool is closed; make another with createPool');
    const total = lists.length;
    if (total === 0) return Promise.resolve([]);
    const finished: Promise<Outcome[]> = new Promise<Outcome[]>((resolve, reject) => {
      const outcomes = new Array<Outcome>(total);
      let [done, failed] = [0, 0];
      const abort = (): void => this.scheduler.cancel(jobs, signal?.reason);
      const onSettled = (isFulfilled: boolean, value: unknown, k: number): void => {
        outcomes[k] = isFulfilled ? { status: 'fulfilled', value } : { status: 'rejected', reason: value };
        done++;
        failed += Number(!isFulfilled);
        try {
          if (!signal?.aborted) onProgress?.({ done, failed, total });
        } catch (error) {
          onProgress = undefined;
          reject(error);
          this.scheduler.cancel(jobs, error);
        }
        if (done < total) return;
        stopListening?.();
        resolve(outcomes);
      };
      const jobs = lists.map((args, index): Job => ({
        operation,
        args,
        index,
        onSettled,
        isSettled: false,
        subject: undefined,
      }));
      const stopListening = signal && onAbort(signal, abort);
      if (signal?.aborted) abort();
      else this.scheduler.add(jobs);
    }).finally(() => this.unfinished.delete(finished));
    this.unfinished.add(finished);
    return finished;
  }
}

/**
 * Makes a pool of workers: `worker_threads` in Node, and Web Workers in a browser. Small jobs travel in batches. A worker
 * that dies is replaced, and only its own job fails.
 *
 * @example
 * ```ts
 * const pool = createPool({ workers: 2 });
 * const { finite } = await pool.run('gzero', tf`(s + 1)/(s + 2)`);
 * const ranks = await pool.map('gnrank', [1, 2, 3].map((seed) => [rss({ order: 4, seed })]));
 * await pool.close();
 * ```
 */
export function createPool(options: PoolOptions = {}): Pool {
  const { workers = Math.min(coreCount(), MAX_WORKERS) } = readOptions('createPool', options, { workers: workerCount });
  return new WorkerPool(workers);
}
