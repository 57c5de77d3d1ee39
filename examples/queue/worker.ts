/** Takes jobs from a BullMQ queue until it is told to stop. Start one for each core, on any number of machines. */
import { Worker } from 'bullmq';
import { type PlainJob, type PlainOutcome, runJob } from 'descriptor-systems/pool';
import { connect, QUEUE } from './connection.js';

const connection = connect();

// A running job blocks this thread, so its lock cannot be renewed, and must outlast the longest job.
const worker = new Worker<PlainJob, PlainOutcome>(QUEUE, async ({ data }) => runJob(data), {
  connection,
  lockDuration: 10 * 60_000,
});

worker.on('completed', ({ id }) => console.log(`finished job ${id}`));
await worker.waitUntilReady();
console.log('ready');

process.once('SIGTERM', async () => {
  await worker.close();
  connection.disconnect();
});
