/**
 * The pool's throughput against one thread, and its memory over 100,000 jobs. It measures the built package:
 * `npm run bench:pool -- [--workers N] [--seconds S]`.
 */
import { availableParallelism, cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import type * as Library from 'descriptor-systems';
import type * as Pools from 'descriptor-systems/pool';

const built = (entry: string) => import(new URL(`../dist/${entry}.js`, import.meta.url).href);
const library: typeof Library = await built('index');
const { createPool }: typeof Pools = await built('pool');

const { values } = parseArgs({ options: { workers: { type: 'string' }, seconds: { type: 'string', default: '1' } } });
const pool = createPool({ workers: Number(values.workers ?? availableParallelism()) });

const CASES = [
  ['gzero', 4],
  ['gzero', 10],
  ['gminreal', 10],
  ['glinfnorm', 10],
  ['gzero', 30],
  ['gzero', 100],
] as const;
const ROUNDS = 5;

type Job = [Library.DescriptorSystem];

function jobsOf(order: number, count: number): Job[] {
  const models = Array.from({ length: 50 }, (_, seed) => library.rss({ order, outputs: 2, inputs: 2, seed }));
  return Array.from({ length: count }, (_, k) => [models[k % models.length]]);
}

async function jobsPerSecond(count: number, run: () => unknown): Promise<number> {
  const start = performance.now();
  await run();
  return (1000 * count) / (performance.now() - start);
}

async function inPool(operation: (typeof CASES)[number][0], jobs: Job[]): Promise<void> {
  for (const outcome of await pool.map(operation, jobs)) if (outcome.status === 'rejected') throw outcome.reason;
}

console.log(
  `${cpus()[0].model}, ${pool.workers} workers, Node ${process.version}; jobs per second, best of ${ROUNDS}\n`,
);
console.log('| operation | order | one thread | pool | ratio |\n|---|--:|--:|--:|--:|');
for (const [operation, order] of CASES) {
  const alone = (jobs: Job[]) => jobsPerSecond(jobs.length, () => jobs.map(([G]) => library[operation](G)));
  const sample = jobsOf(order, Math.ceil(10_000 / order));
  await alone(sample);
  const jobs = jobsOf(order, Math.ceil(Number(values.seconds) * (await alone(sample))));
  let [single, pooled] = [0, 0];
  for (let round = 0; round < ROUNDS; round++) {
    single = Math.max(single, await alone(jobs));
    pooled = Math.max(pooled, await jobsPerSecond(jobs.length, () => inPool(operation, jobs)));
  }
  console.log(
    `| ${operation} | ${order} | ${single.toFixed(0)} | ${pooled.toFixed(0)} | ${(pooled / single).toFixed(2)} |`,
  );
}

setFlagsFromString('--expose-gc');
const collectGarbage = runInNewContext('gc') as () => void;
const megabytes = (bytes: number): string => (bytes / 1e6).toFixed(1);

console.log('\n| jobs | whole process, MB | main heap, MB |\n|--:|--:|--:|');
const thousand = jobsOf(10, 1000);
for (let done = 1000; done <= 100_000; done += 1000) {
  await inPool('gminreal', thousand);
  if (done % 20_000 !== 0) continue;
  collectGarbage();
  const { rss, heapUsed } = process.memoryUsage();
  console.log(`| ${done} | ${megabytes(rss)} | ${megabytes(heapUsed)} |`);
}
await pool.close();
