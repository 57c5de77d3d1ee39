import { expect, test } from 'vitest';
import { oneOf, rankSchema, readOptions } from '../../src/options/index.js';
import { expectError } from '../support/ratios.js';

const read = (given: unknown) => readOptions('gir', given, { ...rankSchema, job: oneOf('finite', 'infinite') });

test('options that are left out or undefined are absent', () => {
  expect(read(undefined)).toEqual({});
  expect(Object.keys(read({ atol: undefined, job: 'finite' }))).toEqual(['job']);
});

test('an unknown option names the nearest known one', () => {
  expectError(() => read({ prescael: true }), 'option', /did you mean "prescale"/);
  expectError(() => read({ tol: 1e-9 }), 'option', /did you mean "rtol"/);
});

test('a wrong value names the option and what it takes', () => {
  expectError(() => read({ atol: -1 }), 'option', /gir: atol must be a finite number, 0 or more, not -1/);
  expectError(() => read({ job: 'all' }), 'option', /one of "finite", "infinite"/);
  expectError(() => read(1e-7), 'option', /must be an object/);
});
