import { DescriptorError, dss, gklf, gzero, Matrix, rdss, tf } from 'descriptor-systems';
import { readOutcome, runJob, toJob } from 'descriptor-systems/pool';
import fc from 'fast-check';
import { expect, test } from 'vitest';

const overWire = (value) => JSON.parse(JSON.stringify(value));
const remotely = (...call) => readOutcome(overWire(runJob(overWire(toJob(...call)))));

test('models, matrices, infinities and negative zeros pass through JSON', () => {
  const G = rdss({ order: 4, outputs: 2, inputs: 3, infinite: [2], seed: 3 });
  expect(remotely('dss', Matrix.zeros(0, 3))).toStrictEqual(dss(Matrix.zeros(0, 3)));
  expect(remotely('dss', [[-0, 5e-324]])).toStrictEqual(dss([[-0, 5e-324]]));
  expect(remotely('gklf', G.A, G.E, undefined)).toStrictEqual(gklf(G.A, G.E));
  expect(remotely('tf', tf`(z - 1)^2/z`)).toStrictEqual(tf`(z - 1)^2/z`);
  expect(gzero([]).info.margin.kept).toBe(Infinity);
  expect(remotely('gzero', [])).toStrictEqual(gzero([]));
});

test('an error is an outcome, and is thrown as its own class', () => {
  expect(runJob(toJob('gzero', [[NaN]]))).toMatchObject({ status: 'rejected', reason: { code: 'not-finite' } });
  expect(() => remotely('gzero', 1, { atol: -1 })).toThrow(DescriptorError);
  expect(() => remotely('gzero', 1, { atol: -1 })).toThrow(/gzero: atol must be/);
});

test('a job may be written by hand', () => {
  expect(runJob({ operation: 'gnrank', args: [{ A: [[-1]], B: [[1]], C: [[1]] }] })).toEqual({
    status: 'fulfilled',
    value: 1,
  });
});

test('any JSON as a job gives a result or a DescriptorError', () => {
  const type = fc.constantFrom('Matrix', 'DescriptorSystem', 'RationalMatrix', 'Float64Array', 'number', 'other');
  const fields = fc.dictionary(
    fc.constantFrom('rows', 'cols', 'data', 'values', 'A', 'num', 'den'),
    fc.jsonValue({ maxDepth: 1 }),
  );
  const job = fc.tuple(type, fields).map(([$type, rest]) => ({ operation: 'gnrank', args: [{ $type, ...rest }] }));
  fc.assert(
    fc.property(fc.oneof(fc.jsonValue(), job), (given) => {
      const { status, reason } = runJob(given);
      expect(status === 'fulfilled' || reason.$type === 'DescriptorError').toBe(true);
    }),
    { seed: 1, numRuns: 500 },
  );
});
