/** The queue that the producer and the workers share. REDIS_URL names the server. */
import { Redis } from 'ioredis';

export const QUEUE = 'descriptor-systems';

export function connect(): Redis {
  const url = process.env.REDIS_URL;
  if (!url) throw new Error('set REDIS_URL to the address of your Redis server');
  // BullMQ's workers wait on the server for as long as it takes.
  return new Redis(url, { maxRetriesPerRequest: null });
}
