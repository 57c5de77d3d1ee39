/** What a worker does: runs the jobs of one message. */
import { operationNamed } from './operations.js';
import { type Tape, TapeReader, TapeWriter } from './tape.js';

/** A batch is sized to take this long: much longer than a message takes, and short enough for smooth progress. */
export const BATCH_MS = 20;

export interface BatchResult {
  /** For each job that was run, `[true, result]` or `[false, error]`. They are the first of the batch. */
  outcomes: Tape;
  count: number;
  ms: number;
}

/** Runs jobs `[operation, args]`. If they take far longer than planned, the rest is left for other workers to share. */
export function runBatch(jobs: Tape, used?: Tape): BatchResult {
  const start = performance.now();
  const [reader, writer] = [new TapeReader(jobs, 'subarray'), new TapeWriter(used)];
  let [count, ms] = [0, 0];
  while (!reader.isAtEnd && ms < 3 * BATCH_MS) {
    const [name, args] = reader.next() as [string, unknown[]];
    try {
      writer.append([true, operationNamed(name)(...args)]);
    } catch (error) {
      writer.append([false, error]);
    }
    count++;
    ms = performance.now() - start;
  }
  return { outcomes: writer.finish(), count, ms };
}
