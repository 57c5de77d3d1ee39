/** Node's threads, reached without an import, which a bundler would trip over on its way to a browser. */
import type * as Threads from 'node:worker_threads';
import type { Endpoint } from 'comlink';

const node = (globalThis as { process?: Partial<NodeJS.Process> }).process;

export const nodeThreads = (): typeof Threads | undefined => node?.getBuiltinModule?.('node:worker_threads');

export const coreCount = (): number =>
  node?.getBuiltinModule?.('node:os').availableParallelism() ?? globalThis.navigator?.hardwareConcurrency ?? 1;

/** A Node worker with the methods of a Web Worker, as comlink takes it. */
export function endpointOf(worker: Threads.Worker): Endpoint {
  return {
    postMessage: (message, transfer) => worker.postMessage(message, transfer as Threads.TransferListItem[]),
    addEventListener: (type, listener) =>
      worker.on(type, (data) => (listener as EventListener)({ data } as MessageEvent)),
    removeEventListener: (type) => worker.removeAllListeners(type),
  };
}
