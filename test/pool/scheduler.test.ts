import { expect, test } from 'vitest';
import { Scheduler } from '../../src/pool/scheduler.js';
import { TapeReader, TapeWriter } from '../../src/pool/tape.js';

/** Runs jobs on threads that answer each with its argument, take at most `most` of a batch, and die of the `fatal`. */
async function simulate(count, { fatal = [], most = Infinity, msPerJob = 0.01 } = {}) {
  const batches = [];
  let [started, mostUnanswered] = [0, 0];
  const scheduler = new Scheduler(2, (onDeath) => {
    started++;
    let unanswered = 0;
    const run = (tape) =>
      new Promise((resolve) => {
        const [reader, writer, numbers] = [new TapeReader(tape), new TapeWriter(), []];
        while (!reader.isAtEnd && numbers.length < most) numbers.push([reader.next(), reader.next()][1][0]);
        batches.push(numbers);
        for (const k of numbers) writer.append(true, k);
        const result = { outcomes: writer.finish(), count: numbers.length, ms: msPerJob * numbers.length };
        mostUnanswered = Math.max(mostUnanswered, ++unanswered);
        setImmediate(() => {
          unanswered--;
          if (numbers.some((k) => fatal.includes(k))) onDeath('killed');
          else resolve(result);
        });
      });
    return { run, stop: async () => onDeath('stopped') };
  });
  const jobs = [];
  const results = Array.from(
    { length: count },
    (_, k) =>
      new Promise((resolve) =>
        jobs.push({
          operation: 'echo',
          args: [k],
          onSettled: (isFulfilled, value) => resolve(isFulfilled ? value : value.code),
        }),
      ),
  );
  scheduler.add(jobs);
  return { results: await Promise.all(results), batches, started, mostUnanswered };
}

const upTo = (count) => Array.from({ length: count }, (_, k) => k);

test('small jobs share messages, and large ones do not', async () => {
  const { results, batches, started } = await simulate(10_000);
  expect(results).toEqual(upTo(10_000));
  expect(batches.length).toBeLessThan(50);
  expect(started).toBe(2);
  expect((await simulate(50, { msPerJob: 30 })).batches).toHaveLength(50);
});

test('short jobs wait in the mailbox of a busy thread, and long ones do not', async () => {
  expect((await simulate(10_000)).mostUnanswered).toBe(2);
  expect((await simulate(50, { msPerJob: 30 })).mostUnanswered).toBe(1);
});

test('the rest of a batch that was cut short is run once', async () => {
  const { results, batches } = await simulate(500, { most: 7 });
  expect(results).toEqual(upTo(500));
  expect(batches.flat()).toHaveLength(500);
});

test('of a batch that kills its thread, only the guilty job fails', async () => {
  const fatal = [300, 301, 900];
  const { results, batches } = await simulate(1000, { fatal });
  expect(batches.some((batch) => batch.includes(300) && batch.length > 10)).toBe(true);
  expect(results).toEqual(upTo(1000).map((k) => (fatal.includes(k) ? 'limit' : k)));
});

test('if no thread ever works, every job fails and none waits', async () => {
  expect((await simulate(20, { fatal: upTo(20) })).results).toEqual(Array(20).fill('limit'));
});
