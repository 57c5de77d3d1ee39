/** Synchronous tests in a row would keep a worker from answering Vitest, which gives up on it after a minute. */
import { setImmediate } from 'node:timers/promises';
import { afterEach } from 'vitest';

afterEach(() => setImmediate());
