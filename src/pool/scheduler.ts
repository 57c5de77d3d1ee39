/** Deals jobs out to threads in batches. Operations have no side effects, so a job that was interrupted is run again. */
import { DescriptorError } from '../errors.js';
import { BATCH_MS, type BatchResult } from './batch.js';
import { type Tape, TapeReader, TapeWriter } from './tape.js';
import type { StartThread, Thread } from './thread.js';

export interface Job {
  readonly operation: string;
  readonly args: unknown[];
  /** Its place in its call, whose jobs share one `onSettled`. */
  readonly index: number;
  /** Called once, with the result or the error. */
  readonly onSettled: (isFulfilled: boolean, value: unknown, index: number) => void;
  isSettled: boolean;
  /** It was in a batch whose thread died, so it now runs alone, to show whether it is the cause. */
  isSuspect?: boolean;
  /** Its first argument as it was sent. An operation that has nothing to change returns that. */
  subject?: unknown;
}

interface Slot {
  readonly thread: Thread;
  /** The batch that runs, and one that waits in the thread's mailbox. None while the thread is idle. */
  readonly batches: Job[][];
  /** How many jobs its next batch may have. */
  capacity: number;
  /** Its last answer, whose memory carries the next batch. */
  used?: Tape;
}

/** A batch is closed once it holds this many numbers. Beyond that, a message's fixed cost does not count. */
const BATCH_NUMBERS = 2 ** 18;

function settle(job: Job, isFulfilled: boolean, value: unknown): void {
  if (job.isSettled) return;
  job.isSettled = true;
  job.onSettled(isFulfilled, value, job.index);
}

export class Scheduler {
  private readonly slots = new Set<Slot>();
  private readonly stopping = new Set<Promise<unknown>>();
  /** The queue is two stacks: jobs arrive on one, and leave from the other, whose top is the oldest. */
  private arriving: Job[] = [];
  private leaving: Job[] = [];

  constructor(
    private readonly size: number,
    private readonly startThread: StartThread,
  ) {}

  add(jobs: readonly Job[]): void {
    for (const job of jobs) this.arriving.push(job);
    this.dispatch();
  }

  /** Fails those of the jobs that have not settled, and stops the threads that are running them. */
  cancel(jobs: readonly Job[], reason: unknown): void {
    for (const job of jobs) settle(job, false, reason);
    for (const slot of [...this.slots]) {
      if (slot.batches.flat().some((job) => job.isSettled)) this.putBack(this.retire(slot));
    }
    // Other jobs may be cancelled by the same signal, and should not be started in between.
    queueMicrotask(() => this.dispatch());
  }

  /** Fails all jobs that have not settled, and ends all threads. */
  async stop(reason: unknown): Promise<void> {
    const jobs = [...[...this.slots].flatMap((slot) => this.retire(slot)), ...this.leaving, ...this.arriving];
    [this.leaving, this.arriving] = [[], []];
    for (const job of jobs) settle(job, false, reason);
    await Promise.all(this.stopping);
  }

  private oldest(): Job | undefined {
    while (this.waiting > 0) {
      if (this.leaving.length === 0) [this.leaving, this.arriving] = [this.arriving.reverse(), []];
      const job = this.leaving[this.leaving.length - 1];
      if (!job.isSettled) return job;
      this.leaving.pop();
    }
    return undefined;
  }

  private putBack(jobs: Job[]): void {
    for (let k = jobs.length - 1; k >= 0; k--) this.leaving.push(jobs[k]);
  }

  /** Ends a slot's thread, and gives the jobs that it had. */
  private retire(slot: Slot): Job[] {
    this.slots.delete(slot);
    const stopped = slot.thread.stop().finally(() => this.stopping.delete(stopped));
    this.stopping.add(stopped);
    return slot.batches.flat();
  }

  private dispatch(): void {
    for (let job = this.oldest(); job; job = this.oldest()) {
      const slots = [...this.slots];
      let slot = slots.find(({ batches }) => batches.length === 0);
      if (!slot && slots.length === this.size) {
        slot = slots.find((busy) => this.takesSecondBatch(busy, job));
        if (!slot) return;
      }
      try {
        slot ??= this.startSlot();
      } catch (error) {
        // The threads that there are will get to it.
        if (this.slots.size > 0) return;
        settle(job, false, error);
        continue;
      }
      this.send(slot);
    }
  }

  private get waiting(): number {
    return this.leaving.length + this.arriving.length;
  }

  /**
   * A thread with short jobs gets its next batch early, so that it does not wait for this thread to be given a core.
   * The last jobs are held back for whichever thread is free first.
   */
  private takesSecondBatch({ batches, capacity }: Slot, next: Job): boolean {
    const isShort = batches.length === 1 && batches[0].length > 1 && capacity > 1;
    return isShort && !next.isSuspect && this.waiting > this.size * batches[0].length;
  }

  private startSlot(): Slot {
    const slot: Slot = { thread: this.startThread((cause) => this.bury(slot, cause)), batches: [], capacity: 1 };
    this.slots.add(slot);
    return slot;
  }

  private send(slot: Slot): void {
    // Batches shrink towards the end of the queue, so that all threads finish together.
    const share = Math.ceil(this.waiting / (2 * this.size));
    const limit = Math.min(slot.capacity, share);
    const writer = new TapeWriter(slot.used);
    slot.used = undefined;
    const batch: Job[] = [];
    const refused: [Job, unknown][] = [];
    for (let job = this.oldest(); job && batch.length < limit && writer.length < BATCH_NUMBERS; job = this.oldest()) {
      if (batch.length > 0 && (job.isSuspect || batch[0].isSuspect)) break;
      this.leaving.pop();
      try {
        writer.append(job.operation, job.args);
        job.subject = job.args[0];
        batch.push(job);
      } catch (error) {
        refused.push([job, error]);
      }
    }
    if (batch.length > 0) {
      slot.batches.push(batch);
      slot.thread.run(writer.finish()).then(
        (result) => this.receive(slot, result),
        (error: Error) => this.bury(slot, error.message),
      );
    }
    for (const [job, error] of refused) settle(job, false, error);
  }

  private receive(slot: Slot, { outcomes, count, ms }: BatchResult): void {
    if (!this.slots.has(slot)) return;
    const batch = slot.batches.shift() ?? [];
    slot.capacity = Math.max(1, Math.min(4 * slot.capacity, Math.floor((count * BATCH_MS) / ms), BATCH_NUMBERS));
    this.putBack(batch.slice(count));
    const reader = new TapeReader(outcomes);
    for (let k = 0; k < count; k++) {
      reader.known = batch[k].subject;
      settle(batch[k], reader.next() as boolean, reader.next());
    }
    slot.used = outcomes;
    this.dispatch();
  }

  private bury(slot: Slot, cause: string): void {
    if (!this.slots.has(slot)) return;
    const batch = this.retire(slot);
    if (batch.length === 1) {
      const message = `the worker died while it ran ${batch[0].operation} (${cause}); if memory ran out, try fewer workers`;
      settle(batch[0], false, new DescriptorError('limit', message));
    }
    for (const job of batch) job.isSuspect = true;
    this.putBack(batch);
    this.dispatch();
  }
}
