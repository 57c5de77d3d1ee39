/** A worker reuses the memory of each job's matrices, which is safe only while no function keeps one between calls. */
import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as library from '../../src/index.js';
import { runBatch } from '../../src/pool/batch.js';
import { TapeReader, TapeWriter } from '../../src/pool/tape.js';
import { modelPairs } from '../robustness/arbitraries.js';
import { CALLS } from '../robustness/calls.js';

function inBatch(name, args) {
  const reader = new TapeReader(runBatch(new TapeWriter().append(name, args).finish()).outcomes);
  return [reader.next(), reader.next()];
}

function directly(name, args) {
  try {
    return [true, library[name](...args)];
  } catch (error) {
    return [false, error];
  }
}

test.each(Object.keys(CALLS))('%s gives the same bits in a batch', (name) => {
  const jobs = fc
    .sample(modelPairs('small'), { seed: 7, numRuns: 8 })
    .map(([G, H, choice]) => CALLS[name](G, H, (...choices) => choices[choice % choices.length]));
  const outcomes = jobs.map((args) => inBatch(name, args));
  expect(outcomes).toEqual(jobs.map((args) => directly(name, args)));
});

test('a job that outgrows the reused memory gives the same bits, and so does the next', () => {
  for (const order of [400, 5]) {
    const G = library.rss({ order, seed: 1 });
    const [, sum] = inBatch('parallel', [G, G]);
    expect(Buffer.from(sum.A.clone().data.buffer).equals(Buffer.from(G.add(G).A.data.buffer))).toBe(true);
  }
});

test('values on a tape keep their signs, types and keys', () => {
  const values = [-0, 2 ** 31, 0.5, { re: -0, im: 1 }, { im: 1, re: 2 }, { re: 'a', im: 1 }, new Float64Array(0)];
  const reader = new TapeReader(new TapeWriter().append(values, new Float64Array([1, 2])).finish());
  const copies = reader.next();
  expect(copies).toStrictEqual(values);
  expect(Object.keys(copies[4])).toEqual(['im', 're']);
  expect(reader.next()).toStrictEqual(new Float64Array([1, 2]));
});
