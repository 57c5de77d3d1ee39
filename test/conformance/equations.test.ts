import { expect, test } from 'vitest';
import { Matrix } from '../../src/matrix/index.js';
import { sb02od, sb03md, sb03od, sb04md, sb04od, sb04qd, sg02ad, sg03ad, sg03bd } from '../../src/slicot/index.js';
import { publishedData, publishedResults } from '../support/published.js';

/** The named items at the head of a data file: numbers, and then mode letters. */
function header(routine: string, numbers: string[], modes: string[] = []) {
  const data = publishedData(routine);
  const sizes = Object.fromEntries(numbers.map((name) => [name, data.number()]));
  return {
    data,
    sizes,
    modes: Object.fromEntries(modes.map((name) => [name, data.word()])),
    results: publishedResults(routine),
  };
}

/** Schur vectors are unique up to their signs. */
function expectColumnsUpToSign(results: ReturnType<typeof publishedResults>, label: RegExp, actual: Matrix) {
  const overlaps = results.byRows(label, actual.rows, actual.cols).transposeMul(actual);
  const signs = Array.from({ length: actual.cols }, (_, j) => Math.sign(overlaps.get(j, j)));
  results.expectPrinted(label, actual.mul(Matrix.diagonal(signs)));
}

test('SB03MD: the solution to the printed digits', () => {
  const {
    data,
    sizes: { n },
    modes,
    results,
  } = header('SB03MD', ['n'], ['dico', 'fact', 'job', 'trana']);
  const { c, scale } = sb03md({ ...modes, a: data.byRows(n, n), c: data.byRows(n, n) });
  results.expectPrinted(/matrix X is/, c);
  results.expectPrinted(/Scaling factor =/, scale);
});

test('SB03OD: the factor and the solution to the printed digits', () => {
  const {
    data,
    sizes: { n, m },
    modes,
    results,
  } = header('SB03OD', ['n', 'm'], ['dico', 'fact', 'trans']);
  const { b, scale } = sb03od({ ...modes, a: data.byRows(n, n), b: data.byRows(m, n) });
  const lowerTriangle = b
    .transpose()
    .toArray()
    .flatMap((row, i) => row.slice(0, i + 1));
  results.expectPrinted(/factor U is/, lowerTriangle);
  results.expectPrinted(/op\(U\) is/, b.transposeMul(b));
  results.expectPrinted(/Scaling factor =/, scale);
});

for (const [routine, solver] of [
  ['SB04MD', sb04md],
  ['SB04QD', sb04qd],
] as const) {
  test(`${routine}: the solution to the printed digits, Z up to signs`, () => {
    const {
      data,
      sizes: { n, m },
      results,
    } = header(routine, ['n', 'm']);
    const { c, z } = solver({ a: data.byRows(n, n), b: data.byRows(m, m), c: data.byRows(n, m) });
    results.expectPrinted(/matrix X is/, c);
    expectColumnsUpToSign(results, /matrix Z is/, z);
  });
}

test('SB04OD: the solution and Dif to the printed digits, the transformations up to signs', () => {
  const {
    data,
    sizes: { m, n },
    modes,
    results,
  } = header('SB04OD', ['m', 'n'], ['reduce', 'trans', 'jobd']);
  const [a, b, c, d, e, f] = [0, 1].flatMap(() => [data.byRows(m, m), data.byRows(n, n), data.byRows(m, n)]);
  const result = sb04od({ ...modes, a, b, c, d, e, f });
  results.expectPrinted(/matrix L is/, result.f);
  results.expectPrinted(/matrix R is/, result.c);
  for (const name of ['p', 'q', 'u', 'v'] as const) {
    expectColumnsUpToSign(results, new RegExp(`matrix ${name} is`, 'i'), result[name]);
  }
  results.expectPrinted(/DIF =/, result.dif ?? NaN);
});

test('SG03AD: the solution, SEP and FERR to the printed digits', () => {
  const {
    data,
    sizes: { n },
    modes,
    results,
  } = header('SG03AD', ['n'], ['job', 'dico', 'fact', 'trans', 'uplo']);
  const [a, e, y] = [0, 1, 2].map(() => data.byRows(n, n));
  const { x, scale, sep = NaN, ferr = NaN, iwarn } = sg03ad({ ...modes, a, e, x: y });
  results.expectPrinted(/matrix X is/, x);
  results.expectPrinted(/SCALE =/, scale);
  results.expectPrinted(/SEP =/, sep);
  results.expectPrinted(/FERR =/, ferr);
  expect(iwarn).toBe(0);
});

test('SG03BD: the factor to the printed digits', () => {
  const {
    data,
    sizes: { n, m },
    modes,
    results,
  } = header('SG03BD', ['n', 'm'], ['dico', 'fact', 'trans']);
  const { b, scale } = sg03bd({ ...modes, a: data.byRows(n, n), e: data.byRows(n, n), b: data.byRows(m, n) });
  results.expectPrinted(/solution matrix is/, b);
  results.expectPrinted(/SCALE =/, scale);
});

test('SB02OD: the solution to the printed digits', () => {
  const names = ['dico', 'jobb', 'fact', 'uplo', 'jobl', 'sort'];
  const {
    data,
    sizes: { n, m, p, tol },
    modes,
    results,
  } = header('SB02OD', ['n', 'm', 'p', 'tol'], names);
  const matrices = { a: data.byRows(n, n), b: data.byRows(n, m), q: data.byRows(p, n), r: data.byRows(p, m) };
  results.expectPrinted(/matrix X is/, sb02od({ ...modes, ...matrices, tol }).x);
});

test('SG02AD: the solution to the printed digits', () => {
  const names = ['dico', 'jobb', 'fact', 'uplo', 'jobl', 'scal', 'sort', 'acc'];
  const {
    data,
    sizes: { n, m, p, tol },
    modes,
    results,
  } = header('SG02AD', ['n', 'm', 'p', 'tol'], names);
  const pencil = { a: data.byRows(n, n), e: data.byRows(n, n) };
  const matrices = { ...pencil, b: data.byRows(n, m), q: data.byRows(p, n), r: data.byRows(p, m) };
  results.expectPrinted(/matrix X is/, sg02ad({ ...modes, ...matrices, tol }).x);
});
