import { afterEach, expect, test } from 'vitest';
import { solve } from '../../src/lapack/index.js';
import { call, Matrix, withMargin } from '../../src/matrix/index.js';
import { recordRankDecision } from '../../src/wasm/margin.js';
import { expectError } from '../support/ratios.js';

afterEach(() => {
  expect(solve(Matrix.diagonal([2, 4]), Matrix.from([[2], [2]])).toArray()).toEqual([[1], [0.5]]);
});

test("an illegal argument of LAPACK's is an error that names it, and the next call works", () => {
  const illegal = () => call('dgetrf', { m: 3, n: 3, a: Matrix.identity(3), lda: 2, ipiv: 3 });
  expectError(illegal, 'option', /DGETRF: argument 4 \(lda\)/);
  expect(illegal).toThrow(expect.objectContaining({ info: -4 }));
});

test('an exhausted heap is an error, and the next call works', () => {
  expectError(() => call('dgetrf', { m: 1, n: 1, a: { rows: 30000, cols: 30000 }, ipiv: 1 }), 'limit', /needs \d+ MiB/);
});

test('a trap is an error, and the next call works', () => {
  expectError(() => call('dgetrf', { m: 9, n: 9, a: [1], lda: 4e7, ipiv: 9 }), 'limit', /could not finish/);
});

test('writing past the end of an array is noticed', () => {
  expectError(() => call('dgetrf', { m: 3, n: 3, a: Matrix.identity(3), ipiv: 2 }), 'limit', /past the end of ipiv/);
});

test('a NaN anywhere in an output is an error, and infinities of both signs are none', () => {
  // With E = 0, MB04UD hands A back as it is.
  const passed = (entries) => {
    const [n, none] = [entries.length, { rows: 0, cols: 0 }];
    const pencil = { m: 1, n, a: new Matrix(1, n, entries), e: Matrix.zeros(1, n) };
    return call('mb04ud', { ...pencil, jobq: 'N', jobz: 'N', q: none, z: none, tol: 0, istair: 1 }).a;
  };
  for (let n = 1; n <= 11; n++) {
    const infinite = Array.from({ length: n }, (_, k) => (k % 3 ? Infinity : -Infinity));
    expect([...passed(infinite).data]).toEqual(infinite);
    for (let k = 0; k < n; k++) expectError(() => passed(infinite.with(k, NaN)), 'not-finite', /a has overflowed/);
  }
});

test('results are copies that outlive the growth of the memory', () => {
  const { a } = call('dgetrf', { m: 2, n: 2, a: Matrix.identity(2), ipiv: 2 });
  call('dgetrf', { m: 1, n: 1, a: { rows: 3000, cols: 3000 }, ipiv: 1 });
  expect(a.isIdentity()).toBe(true);
});

test('the margin is the closest call, of inner computations too', () => {
  const outer = withMargin(() => {
    recordRankDecision(1, 1e-16, 1e-8);
    return withMargin(() => recordRankDecision(1, 5e-9, 1e-8)).margin;
  });
  expect(outer.margin).toEqual({ kept: 1, dropped: 5e-9, tol: 1e-8 });
  expect(outer.result).toEqual(outer.margin);
});
