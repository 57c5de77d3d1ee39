import { expect, test } from 'vitest';
import { eigenvalues } from '../../src/lapack/schur.js';
import { sb01bd } from '../../src/slicot/index.js';
import { publishedData, publishedResults } from '../support/published.js';
import { expectEquivalent } from '../support/ratios.js';

test('SB01BD: orders exactly, eigenvalues to the printed digits, and a feedback no larger than the published one', () => {
  const data = publishedData('SB01BD');
  const [n, m, np, alpha, tol] = data.numbers(5);
  const dico = data.word() as 'C' | 'D';
  const [a, b, wanted] = [data.byRows(n, n), data.byRows(n, m), data.byRows(np, 2)];
  const result = sb01bd({ dico, alpha, a, b, wr: wanted.columnRange(0, 1).data, wi: wanted.columnRange(1).data, tol });

  const published = publishedResults('SB01BD');
  published.expectPrinted(/NAP =/, result.nap);
  published.expectPrinted(/NFP =/, result.nfp);
  published.expectPrinted(/NUP =/, result.nup);
  // With two inputs F is not unique. The published one is near the least, which is ours.
  const feedback = published.byRows(/matrix F is/, m, n);
  expect(result.f.norm()).toBeLessThanOrEqual(feedback.norm());
  expect(result.f.sub(feedback).norm()).toBeLessThan(0.1 * feedback.norm());
  const closed = a.add(b.mul(result.f));
  const values = eigenvalues(closed).sort((first, second) => first.re - second.re || second.im - first.im);
  published.expectPrinted(
    /closed-loop matrix A\+B\*F/,
    values.flatMap(({ re, im }) => [re, im]),
  );
  expectEquivalent(result.z, closed, result.z, result.a);
});
