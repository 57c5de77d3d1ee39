/** Threads that hold their own models and drop their results. They show what the machine allows any pool. */
import { once } from 'node:events';
import { Worker } from 'node:worker_threads';

const PROGRAM = `
  const { parentPort, workerData: { url, taken } } = require('node:worker_threads');
  import(url).then((library) => {
    const models = {};
    parentPort.on('message', ({ operation, order, count }) => {
      models[order] ??= Array.from({ length: 50 }, (_, seed) => library.rss({ order, outputs: 2, inputs: 2, seed }));
      for (let k; (k = Atomics.add(taken, 0, 1)) < count; ) library[operation](models[order][k % 50]);
      parentPort.postMessage(0);
    });
  });`;

export function bareThreads(size: number) {
  const taken = new Int32Array(new SharedArrayBuffer(4));
  const workerData = { url: new URL('../dist/index.js', import.meta.url).href, taken };
  const workers = Array.from({ length: size }, () => new Worker(PROGRAM, { eval: true, execArgv: [], workerData }));
  return {
    async run(operation: string, order: number, count: number): Promise<void> {
      taken[0] = 0;
      for (const worker of workers) worker.postMessage({ operation, order, count });
      await Promise.all(workers.map((worker) => once(worker, 'message')));
    },
    close: () => Promise.all(workers.map((worker) => worker.terminate())),
  };
}
