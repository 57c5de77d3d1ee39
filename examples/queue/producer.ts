/** Puts a batch on a BullMQ queue, and collects its results in the form that `pool.map` gives them. */
import { Queue, QueueEvents } from 'bullmq';
import { type ArgumentsOf, type OperationName, readOutcome, type ResultOf, toJob } from 'descriptor-systems/pool';
import { connect, QUEUE } from './connection.js';

export async function mapOnQueue<Name extends OperationName>(
  operation: Name,
  jobs: ArgumentsOf<Name>[],
): Promise<PromiseSettledResult<ResultOf<Name>>[]> {
  const connection = connect();
  const queue = new Queue(QUEUE, { connection, defaultJobOptions: { removeOnComplete: { age: 3600 } } });
  const events = new QueueEvents(QUEUE, { connection });
  try {
    // Each job that is waited for listens to both.
    for (const emitter of [queue, events]) emitter.setMaxListeners(0);
    await events.waitUntilReady();
    const added = await queue.addBulk(jobs.map((args) => ({ name: operation, data: toJob(operation, ...args) })));
    return await Promise.allSettled(added.map(async (job) => readOutcome<Name>(await job.waitUntilFinished(events))));
  } finally {
    await Promise.all([events.close(), queue.close()]);
    connection.disconnect();
  }
}
