import { type Complex, type DescriptorSystem, grcf, rss, tf } from 'descriptor-systems';
import { readModel, writeModel } from 'descriptor-systems/io';
import { bodePlot } from 'descriptor-systems/plot';
import { createPool, readOutcome, runJob, toJob } from 'descriptor-systems/pool';
import { ab08nd } from 'descriptor-systems/slicot';

const G: DescriptorSystem = readModel(writeModel(tf`(s + 3)/(s - 1)`, 'npz'));
const pool = createPool({ workers: 1 });

async function main(): Promise<void> {
  const zeros: Complex[] = (await pool.run('gzero', G, { atol: 1e-9 })).finite;
  const models = [G, rss({ order: 2, seed: 1 })];
  const [first] = await pool.map(
    'gnrank',
    models.map((model) => [model]),
    { onProgress: ({ done }) => done },
  );
  await pool.map(
    'gnrank',
    models.map((model) => [model, { rtol: 1e-9 }]),
  );
  const rank: number = first?.status === 'fulfilled' ? first.value : ab08nd({ a: G.A, b: G.B, c: G.C, d: G.D }).rank;
  const solutions: DescriptorSystem[] = [(await pool.run('grsol', G, G)).X, (await pool.run('grsol', [[1, 2]], 1)).X];
  const queued: number = readOutcome<'gnrank'>(runJob(toJob('gnrank', grcf(G).N)));
  const svg: string = bodePlot(solutions);
  console.log(zeros[0]?.re.toFixed(9), rank, queued, svg.length > 0);
}

export async function mistakes(): Promise<number> {
  // @ts-expect-error There is no such operation.
  await pool.run('gzeros', G);
  // @ts-expect-error A class is no operation.
  await pool.run('Matrix', 1, 1);
  // @ts-expect-error There is no such option.
  await pool.run('gzero', G, { atol: 1, tolerance: 1 });
  // @ts-expect-error An argument is missing.
  await pool.map('evalfr', [[G]]);
  // @ts-expect-error There is no such format.
  writeModel(G, 'xls');
  // @ts-expect-error The result is no number.
  return pool.run('gzero', G);
}

void main();
