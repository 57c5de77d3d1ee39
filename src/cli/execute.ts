/** Runs one job in this thread or many on the pool, and delivers the results. */
import { DescriptorError } from '../errors.js';
import type { ModelFormat } from '../io/index.js';
import { type ArgumentsOf, createPool, type OperationName } from '../pool/index.js';
import { operationNamed } from '../pool/operations.js';
import { EXIT, exitCodeOf, messageOf, usageError } from './failure.js';
import type { Job } from './jobs.js';
import { bytesOf, checkWritable, formatOf, writeWhole } from './output.js';
import { ProgressBar } from './progress.js';
import { pick, toJson, toText } from './render.js';

export interface Delivery {
  out?: string;
  format?: ModelFormat;
  sparse?: boolean;
  json?: boolean;
  pick?: string;
  workers?: number;
  progress?: boolean;
  /** The text for a whole result, and the time that it took if that is known. */
  describe?: (result: unknown, ms?: number) => string;
}

const PLACEHOLDER = '{name}';

const pathFor = (pattern: string, { input }: Job): string =>
  pattern.replaceAll(PLACEHOLDER, () => input?.stem ?? 'result');

const textOf = (result: unknown, { describe, pick: path }: Delivery, ms?: number): string =>
  describe && path === undefined ? describe(result, ms) : toText(result);

/** Checks the place of the results, and gives a function that writes one of them there. */
function writerFor(
  out: string,
  jobs: Job[],
  { format = formatOf(out), sparse }: Delivery,
): (job: Job, result: unknown) => void {
  const paths = new Set<string>();
  for (const path of jobs.map((job) => pathFor(out, job))) {
    if (paths.has(path))
      throw usageError(
        `several results would go to ${path}; put ${PLACEHOLDER} in -o, and give files of distinct names`,
      );
    paths.add(path);
    checkWritable(path);
  }
  return (job, result) => writeWhole(pathFor(out, job), bytesOf(result, format, sparse));
}

function runOne(operation: string, job: Job, delivery: Delivery): number {
  const write = delivery.out === undefined ? undefined : writerFor(delivery.out, [job], delivery);
  const args = job.args();
  const start = performance.now();
  const result = pick(operationNamed(operation)(...args), delivery.pick);
  const ms = performance.now() - start;
  write?.(job, result);
  if (delivery.json) console.log(toJson(result));
  else if (!write) console.log(textOf(result, delivery, ms));
  return EXIT.ok;
}

/** A file that fails, or Ctrl-C, loses none of the results of the others. */
async function runMany(operation: string, jobs: Job[], delivery: Delivery): Promise<number> {
  const { out, json, workers, progress = process.stderr.isTTY } = delivery;
  const isOneList = out !== undefined && !out.includes(PLACEHOLDER) && (delivery.format ?? formatOf(out)) === 'json';
  if (isOneList) checkWritable(out);
  const write = out === undefined || isOneList ? undefined : writerFor(out, jobs, delivery);
  const pool = createPool({ workers });
  const interruption = new AbortController();
  const { signal } = interruption;
  process.once('SIGINT', () => interruption.abort());
  const bar = new ProgressBar(jobs.length, progress);
  const records: string[] = [];
  const texts: string[] = [];
  let [started, done, printed] = [0, 0, 0];
  let exitCode: number = EXIT.ok;

  const runJob = async (job: Job, k: number): Promise<void> => {
    const file = job.input?.name ?? '';
    try {
      signal.throwIfAborted();
      const args = job.args() as ArgumentsOf<OperationName>;
      const result = pick(await pool.call(operation as OperationName, args, { signal }), delivery.pick);
      write?.(job, result);
      if (json || isOneList) records[k] = toJson({ file, result });
      texts[k] = json || out !== undefined ? '' : `${file}\n${textOf(result, delivery).replace(/^/gm, '  ')}\n\n`;
    } catch (error) {
      const message = messageOf(error);
      const code = error instanceof DescriptorError ? error.code : signal.aborted ? 'interrupted' : 'failed';
      [records[k], texts[k]] = [toJson({ file, error: { code, message } }), ''];
      exitCode = Math.max(exitCode, exitCodeOf(error));
      bar.clear();
      if (code !== 'interrupted') console.error(`dstools: ${message.includes(file) ? '' : `${file}: `}${message}`);
    }
  };
  // Only a few files are in memory at once: enough that no worker waits for the next to be read.
  const runLane = async (): Promise<void> => {
    while (started < jobs.length) {
      await runJob(jobs[started], started++);
      bar.clear();
      for (; texts[printed] !== undefined; texts[printed++] = '') process.stdout.write(texts[printed]);
      if (!signal.aborted) bar.show(++done);
    }
  };
  await Promise.all(Array.from({ length: 2 * pool.workers }, runLane));
  await pool.close();
  bar.clear();

  const list = `[\n${records.join(',\n')}\n]\n`;
  if (isOneList) writeWhole(out, list);
  if (json) process.stdout.write(list);
  if (signal.aborted) console.error(`dstools: interrupted after ${done} of ${jobs.length} files`);
  return exitCode;
}

/** Gives the exit code. */
export async function execute(operation: string, jobs: Job[], delivery: Delivery): Promise<number> {
  if (delivery.out === undefined && (delivery.format || delivery.sparse))
    throw usageError('--format and --sparse need -o');
  return jobs.length === 1 ? runOne(operation, jobs[0], delivery) : runMany(operation, jobs, delivery);
}
