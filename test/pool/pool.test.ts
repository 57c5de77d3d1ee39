import * as library from 'descriptor-systems';
import {
  DescriptorError,
  DescriptorSystem,
  dss,
  gzero,
  Matrix,
  RationalMatrix,
  rdss,
  rss,
  tf,
} from 'descriptor-systems';
import { createPool, OPERATION_NAMES } from 'descriptor-systems/pool';
import { afterAll, expect, onTestFinished, test } from 'vitest';

const pool = createPool({ workers: 2 });
afterAll(() => pool.close());

const small = (seed) => rss({ order: 3, outputs: 2, inputs: 2, seed });

/** Arguments for `gpole` that keep a worker busy for many seconds. */
function slowJob() {
  const dense = (shift) => Matrix.build(1800, 1800, (i, j) => Math.sin(shift + i * i + 3 * j * j * i));
  return [{ A: dense(0), E: dense(1), B: Matrix.zeros(1800, 0), C: Matrix.zeros(0, 1800) }];
}

function watchWorkers() {
  const workers = [];
  const note = (worker) => workers.push(worker);
  process.on('worker', note);
  onTestFinished(() => void process.off('worker', note));
  return workers;
}

test('no jobs, and the empty system', async () => {
  expect(await pool.map('gzero', [])).toEqual([]);
  expect(await pool.run('gzero', dss([]))).toEqual(gzero(dss([])));
});

test('the operations are the functions of the main entry', () => {
  const classes = ['DescriptorError', 'DescriptorSystem', 'Matrix', 'RationalMatrix'];
  const functions = Object.keys(library).filter((name) => typeof library[name] === 'function');
  expect([...OPERATION_NAMES, ...classes].sort()).toEqual(functions.sort());
});

test('results have the same bits and classes as in this thread', async () => {
  const G = rdss({ order: 6, outputs: 2, inputs: 3, infinite: [2], seed: 1 });
  const reduced = await pool.run('gminreal', G, { atol: 1e-9 });
  expect(reduced).toStrictEqual(library.gminreal(G, { atol: 1e-9 }));
  expect(reduced.sys).toBeInstanceOf(DescriptorSystem);
  expect((await pool.run('evalfr', tf`1/(s + 1)`, [0, 1])).re).toStrictEqual(Matrix.from(0.5));
  const rational = await pool.run('tf', '(s + 1)^2/(s - 3)');
  expect(rational).toBeInstanceOf(RationalMatrix);
  expect(String(rational)).toBe('(s + 1)^2/(s - 3)');
  expect((await pool.run('dss', [new Float32Array([-0, 0.5])])).D.toArray()).toEqual([[-0, 0.5]]);
});

test('a system that an operation leaves as it is comes back as itself, even if its list has been reused', async () => {
  const [G, H] = [small(1), small(2)];
  const jobs = [[G], [H.sub(H)], [H]];
  const pending = pool.map('gminreal', jobs);
  jobs[0][0] = H;
  const [first, second, third] = (await pending).map(({ value }) => value.sys);
  expect(first).toBe(G);
  expect(second.order).toBe(0);
  expect(third).toBe(H);
});

test('run copies its arguments at once', async () => {
  const A = [[0]];
  const pending = [1, 2, 3, 4, 5].map((k) => ((A[0][0] = k), pool.run('gpole', { A, B: 1, C: 1 })));
  expect((await Promise.all(pending)).map(({ finite }) => finite[0].re)).toEqual([1, 2, 3, 4, 5]);
});

test('map keeps the order, reports progress, and loses nothing to bad jobs', async () => {
  const cyclic = { self: {} };
  cyclic.self = cyclic;
  const emptied = Matrix.identity(4);
  structuredClone(emptied, { transfer: [emptied.data.buffer] });
  const bad = new Map([
    [7, [[{ A: [[1, 2]], B: 1, C: 1 }], 'dimension']],
    [500, [[small(1), { atl: 1 }], 'option']],
    [501, [[() => 1], 'option']],
    [502, [[cyclic], 'limit']],
    [503, [[emptied], 'dimension']],
  ]);
  const jobs = Array.from({ length: 1000 }, (_, k) => bad.get(k)?.[0] ?? [small(k)]);
  const reports = [];
  const outcomes = await pool.map('gzero', jobs, { onProgress: (progress) => reports.push(progress) });
  outcomes.forEach((outcome, k) => {
    if (!bad.has(k)) return expect(outcome).toEqual({ status: 'fulfilled', value: gzero(...jobs[k]) });
    expect(outcome.reason).toBeInstanceOf(DescriptorError);
    expect(outcome.reason.code).toBe(bad.get(k)[1]);
  });
  expect(reports.map(({ done }) => done)).toEqual(jobs.map((_, k) => k + 1));
  expect(reports.at(-1)).toEqual({ done: 1000, failed: 5, total: 1000 });
});

test('bad calls are refused, and the pool works as before', async () => {
  await expect(pool.run('gzeros', small(1))).rejects.toThrow(/did you mean "gzero"/);
  await expect(pool.run('constructor')).rejects.toThrow(DescriptorError);
  await expect(pool.map('gzero', [small(1)])).rejects.toThrow(/jobs\[0\] must be an array of arguments/);
  await expect(pool.map('gzero', 3)).rejects.toThrow(/jobs must be an array/);
  await expect(pool.call('gzero', [small(1)], { signal: true })).rejects.toThrow(/AbortSignal/);
  expect(() => createPool({ workers: 0 })).toThrow(/workers must be a whole number from 1/);
  const onProgress = () => {
    throw new RangeError('from the callback');
  };
  await expect(pool.map('gnrank', [[1], [2], [3]], { onProgress })).rejects.toThrow(RangeError);
  expect(await pool.run('gnrank', small(1))).toBe(2);
});

test('a signal stops a running job, keeps finished results, and spares other work', async () => {
  const workers = watchWorkers();
  const own = createPool({ workers: 1 });
  const controller = new AbortController();
  const onProgress = () => setTimeout(() => controller.abort('enough'), 200);
  const pending = own.map('gpole', [[small(1)], slowJob(), [small(2)]], { signal: controller.signal, onProgress });
  const other = new Promise((resolve) =>
    controller.signal.addEventListener('abort', () => resolve(own.run('gnrank', 5))),
  );
  expect((await pending).map(({ status, reason }) => reason ?? status)).toEqual(['fulfilled', 'enough', 'enough']);
  expect(await other).toBe(1);
  await expect(own.call('gnrank', [1], { signal: controller.signal })).rejects.toBe('enough');
  await own.close();
  expect(workers.map(({ threadId }) => threadId)).toEqual([-1, -1]);
});

test('a worker that dies is replaced, and only its own job fails', async () => {
  const workers = watchWorkers();
  const own = createPool({ workers: 1 });
  const pending = own.map('gpole', [slowJob(), [small(1)], [small(2)]]);
  await expect.poll(() => workers.length).toBe(1);
  await workers[0].terminate();
  const [first, ...others] = await pending;
  expect(first.reason).toMatchObject({
    code: 'limit',
    message: expect.stringMatching(/worker died while it ran gpole/),
  });
  expect(others.map(({ value }) => value.finite.length)).toEqual([3, 3]);
  await own.close();
});

test('close waits for the jobs, and terminate rejects them', async () => {
  const [closed, terminated] = [createPool({ workers: 1 }), createPool({ workers: 1 })];
  const pending = Promise.allSettled(
    [closed, terminated].flatMap((each) => [each.run('gnrank', 1), each.run('gnrank', 0)]),
  );
  await Promise.all([closed.close(), terminated.terminate()]);
  expect((await pending).map(({ value, reason }) => value ?? reason.name)).toEqual([1, 0, 'AbortError', 'AbortError']);
  await expect(closed.run('gnrank', 1)).rejects.toThrow(/the pool is closed/);
});
