/** The program of each worker, in Node and in a browser. */
import { type Endpoint, expose, transfer } from 'comlink';
import { type BatchResult, runBatch } from './batch.js';
import { nodeThreads } from './platform.js';
import type { Tape } from './tape.js';

let used: Tape | undefined;

function serve(jobs: Tape): BatchResult {
  const result = runBatch(jobs, used);
  used = jobs;
  return transfer(result, [result.outcomes.numbers.buffer]);
}

expose(serve, (nodeThreads()?.parentPort ?? globalThis) as Endpoint);
