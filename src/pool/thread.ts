/** A worker of `worker_threads` or a Web Worker, behind one interface. */
import { type Endpoint, transfer, wrap } from 'comlink';
import { DescriptorError } from '../errors.js';
import type { BatchResult } from './batch.js';
import { endpointOf, nodeThreads } from './platform.js';
import type { Tape } from './tape.js';
import { workerScript } from './worker-script.js';

export interface Thread {
  /** Batches run in order. Never settles if the thread dies or is stopped. Only while it runs does the thread keep Node alive. */
  run(jobs: Tape): Promise<BatchResult>;
  stop(): Promise<unknown>;
}

/** Starts a thread. `onDeath` is told the cause when it ends, perhaps more than once. */
export type StartThread = (onDeath: (cause: string) => void) => Thread;

function caller(endpoint: Endpoint): Thread['run'] {
  const serve = wrap<(jobs: Tape) => BatchResult>(endpoint);
  return (jobs) => serve(transfer(jobs, [jobs.numbers.buffer]));
}

let scriptUrl: string | undefined;

const startWebWorker: StartThread = (onDeath) => {
  scriptUrl ??= URL.createObjectURL(new Blob([workerScript()], { type: 'text/javascript' }));
  const worker = new Worker(scriptUrl);
  worker.addEventListener('error', ({ message }) =>
    onDeath(
      message ?? "it did not start; a Content-Security-Policy must allow worker-src blob: and 'wasm-unsafe-eval'",
    ),
  );
  return { run: caller(worker), stop: async () => worker.terminate() };
};

export const startThread: StartThread = (onDeath) => {
  const threads = nodeThreads();
  if (!threads) {
    if (typeof Worker === 'function') return startWebWorker(onDeath);
    throw new DescriptorError(
      'limit',
      'the pool needs Web Workers or Node 20.16 or later; call the operation directly',
    );
  }
  // The program's own flags, such as --input-type and --inspect-brk, are not meant for this script.
  const worker = new threads.Worker(workerScript(), { eval: true, execArgv: [] });
  worker.on('error', (error) => onDeath(error.message));
  worker.on('exit', (code) => onDeath(`exit code ${code}`));
  const call = caller(endpointOf(worker));
  let unanswered = 0;
  worker.unref();
  return {
    run: (jobs) => {
      if (unanswered++ === 0) worker.ref();
      return call(jobs).finally(() => --unanswered === 0 && worker.unref());
    },
    stop: () => {
      // Neither a late answer nor an idle worker may let Node exit while this is awaited.
      worker.removeAllListeners('message').ref();
      return worker.terminate();
    },
  };
};
