import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { DescriptorError, rdss } from 'descriptor-systems';
import { createPool } from 'descriptor-systems/pool';
import { expect, onTestFinished, test, vi } from 'vitest';
import { mapOnQueue } from '../../examples/queue/producer.js';
import { ROOT, scratchFolder } from '../support/programs.js';

const folder = scratchFolder();

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** Starts a program that ends with the test, and waits until it prints `ready`. */
async function start(program, args, ready) {
  const child = spawn(program, args, { cwd: ROOT, stdio: ['ignore', 'pipe', 'inherit'] });
  const closed = once(child, 'close');
  const stop = () => (child.kill(), closed);
  onTestFinished(stop);
  const running = { output: '', stop };
  await new Promise((resolve, reject) => {
    child.stdout.on('data', (chunk) => (running.output += chunk).includes(ready) && resolve());
    closed.then(() => reject(new Error(`${program} ended early: ${running.output}`)), reject);
  });
  return running;
}

test('BullMQ with two worker processes gives what the pool gives', async () => {
  const port = await freePort();
  await start(
    'redis-server',
    ['--bind', '127.0.0.1', '--port', `${port}`, '--save', '', '--dir', folder],
    'Ready to accept',
  );
  vi.stubEnv('REDIS_URL', `redis://127.0.0.1:${port}`);
  const workers = await Promise.all(
    [0, 1].map(() => start(process.execPath, ['--import', 'tsx', 'examples/queue/worker.ts'], 'ready')),
  );

  const jobs = Array.from({ length: 200 }, (_, seed) => [
    rdss({ order: 5, infinite: [1, 2], uncontrollable: 2, seed }),
  ]);
  jobs[17] = [jobs[17][0], { atol: -1 }];
  const pool = createPool({ workers: 1 });
  const [queued, pooled] = await Promise.all([mapOnQueue('gminreal', jobs), pool.map('gminreal', jobs)]);
  await pool.close();

  expect(queued).toStrictEqual(pooled);
  expect(queued.filter(({ status }) => status === 'fulfilled')).toHaveLength(199);
  expect(queued[17].reason).toBeInstanceOf(DescriptorError);
  expect(await Promise.all(workers.map(({ stop }) => stop()))).toEqual([
    [0, null],
    [0, null],
  ]);
  const counts = workers.map(({ output }) => output.split('finished job').length - 1);
  expect(counts[0] + counts[1]).toBe(200);
  expect(Math.min(...counts)).toBeGreaterThan(0);
});
