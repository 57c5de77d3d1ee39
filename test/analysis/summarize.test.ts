import { rdss, summarize, tf } from 'descriptor-systems';
import { expect, test } from 'vitest';

test('the empty system', () => {
  expect(summarize([])).toMatchObject({ order: 0, outputs: 0, inputs: 0, nrank: 0, minimal: { order: 0 } });
});

test('an improper matrix of rank one', () => {
  expect(summarize(tf`[s, s/(s + 1); 2*s, 2*s/(s + 1)]`)).toMatchObject({
    nrank: 1,
    poles: { finite: [{ re: expect.closeTo(-1, 12) }], infinite: 1 },
    zeros: { finite: [{ re: expect.closeTo(0, 12) }], infinite: 0, info: { kr: [1], kl: [0] } },
  });
});

test('hidden states are counted by kind', () => {
  const { order, minimal } = summarize(rdss({ order: 3, infinite: [1], uncontrollable: 2, unobservable: 1, seed: 2 }));
  expect(minimal).toEqual({ order: order - 4, uncontrollable: 2, unobservable: 1, nondynamic: 1 });
});

test('a singular pencil has a structure, but no rank or minimal order', () => {
  const summary = summarize({ A: 0, E: 0, B: 1, C: 1 });
  expect(summary).toMatchObject({ nrank: null, minimal: null, poles: { info: { regular: false, kr: [0], kl: [0] } } });
});
