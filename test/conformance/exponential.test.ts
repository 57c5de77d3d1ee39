import { expect, it } from 'vitest';
import { mb05od } from '../../src/slicot/index.js';
import { publishedData, publishedResults } from '../support/published.js';

it('MB05OD: the exponential to the printed digits, the estimates of its accuracy to within a digit', () => {
  const [data, results] = [publishedData('MB05OD'), publishedResults('MB05OD')];
  const [n, delta, balanc] = [data.number(), data.number(), data.word()];
  const { a, mdig, idig, iwarn } = mb05od({ balanc, delta, a: data.byRows(n, n) });
  results.expectPrinted(/DELTA\) is/, a);
  expect(mdig).toBe(results.number(/Minimal number.*=/));
  // The estimates depend on how the rounding errors are counted: Debian's own library gives 12 and 15.
  expect(Math.abs(idig - results.number(/interval =/))).toBeLessThanOrEqual(1);
  expect(iwarn).toBe(0);
});
