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
import { bareThreads } from './bare-threads.js';

const built = (entry: string) => import(new URL(`../dist/${entry}.js`, import.meta.url).href);
const library: typeof Library = await built('index');
const { createPool }: typeof Pools = await built('pool');

const { values } = parseArgs({
  options: { workers: { type: 'string' }, seconds: { type: 'string', default: '0.5' } },
});
const pool = createPool({ workers: Number(values.workers ?? availableParallelism()) });
const bare = bareThreads(pool.workers);

const CASES = [
  ['gzero', 4],
  ['gzero', 10],
  ['gminreal', 10],
  ['gbalmr', 10],
  ['glinfnorm', 10],
  ['gzero', 30],
  ['gzero', 100],
] as const;
const [WARM_UP_ROUNDS, ROUNDS] = [3, 24];

type Job = [Library.DescriptorSystem];

function jobsOf(order: number, count: number): Job[] {
  const models = Array.from({ length: 50 }, (_, seed) => library.rss({ order, outputs: 2, inputs: 2, seed }));
  return Array.from({ length: count }, (_, k) => [models[k % models.length]]);
}

async function milliseconds(run: () => unknown): Promise<number> {
  const start = performance.now();
  await run();
  return performance.now() - start;
}

async function inPool(operation: (typeof CASES)[number][0], jobs: Job[]): Promise<void> {
  for (const outcome of await pool.map(operation, jobs)) if (outcome.status === 'rejected') throw outcome.reason;
}

console.log(
  `${cpus()[0].model}, ${pool.workers} workers, Node ${process.version}; jobs per second, over ${ROUNDS} rounds\n`,
);
console.log('| operation | order | one thread | pool | ratio | ratio of bare threads |\n|---|--:|--:|--:|--:|--:|');
for (const [operation, order] of CASES) {
  const alone = (jobs: Job[]) => milliseconds(() => jobs.map(([G]) => library[operation](G)));
  const sample = jobsOf(order, Math.ceil(10_000 / order));
  await alone(sample);
  const jobs = jobsOf(order, Math.ceil((1000 * Number(values.seconds) * sample.length) / (await alone(sample))));
  // They take turns, and all rounds count: the best one would be whichever met a fast spell of the machine.
  const totals = [0, 0, 0];
  for (let round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
    const times = [
      await alone(jobs),
      await milliseconds(() => inPool(operation, jobs)),
      await milliseconds(() => bare.run(operation, order, jobs.length)),
    ];
    if (round >= 0) times.forEach((ms, k) => (totals[k] += ms));
  }
  const [single, pooled, most] = totals.map((ms) => (1000 * ROUNDS * jobs.length) / ms);
  const figures = [single.toFixed(0), pooled.toFixed(0), (pooled / single).toFixed(2), (most / single).toFixed(2)];
  console.log(`| ${[operation, order, ...figures].join(' | ')} |`);
}
await bare.close();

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
