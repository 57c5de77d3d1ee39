/** What a worker does: runs the jobs of one message. */
import { inScratch } from '../wasm/index.js';
import { operationNamed } from './operations.js';
import { type Tape, TapeReader, TapeWriter } from './tape.js';

/** A batch is sized to take this long: much longer than a message takes, and short enough for smooth progress. */
export const BATCH_MS = 20;

export interface BatchResult {
  /** For each job that was run, `true` and its result, or `false` and its error. They are the first of the batch. */
  outcomes: Tape;
  count: number;
  ms: number;
}

/** Runs jobs, each an operation's name and then its arguments. If they take far longer than planned, the rest is left for other workers to share. */
export function runBatch(jobs: Tape, used?: Tape): BatchResult {
  const start = performance.now();
  const [reader, writer] = [new TapeReader(jobs, { sharesTape: true }), new TapeWriter(used)];
  let [count, ms] = [0, 0];
  while (!reader.isAtEnd && ms < 3 * BATCH_MS) {
    const name = reader.next();
    const args = reader.next() as unknown[];
    writer.known = args[0];
    try {
      inScratch(() => writer.append(true, operationNamed(name)(...args)));
    } catch (error) {
      writer.append(false, error);
    }
    count++;
    ms = performance.now() - start;
  }
  return { outcomes: writer.finish(), count, ms };
}
