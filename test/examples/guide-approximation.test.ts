import { expect, test, vi } from 'vitest';
import { type DescriptorSystem, dss, glinfnorm, gpole, isstable, Matrix, tf } from '../../src/index.js';
import { expectSameResponse, expectSameSet } from '../support/responses.js';

vi.spyOn(console, 'log').mockImplementation(() => undefined);

const OPTIMAL = dss(tf`2.3144(s^2+s+1)/((s+3.095)(s+1))`);
const SUBOPTIMAL = dss(tf`2.2731(s+0.4732)(s+2.183)(s^2+s+1)/((s+3.108)(s+2.189)(s+1)(s+0.4569))`);

/** The guide's figures for Francis's problem; it prints the coefficients of X to four digits. */
function expectFrancis(solutions: { X: DescriptorSystem; error: number }[]) {
  expect(solutions[0].error.toFixed(4)).toBe('0.2521');
  // The guide gives 0.2536 for the suboptimal error, but the X that it prints leaves 0.2555.
  const G = dss(tf`[-(s-1)/(s^2+s+1), (s^2-2s)/(s^2+s+1)]`);
  const printed = glinfnorm(
    SUBOPTIMAL.mul(G)
      .sub([[1, 0]])
      .mul(tf`(s+1)/(10s+1)`),
  ).value;
  expect(solutions[1].error).toBeCloseTo(printed, 4);
  expectSameResponse(solutions[0].X, OPTIMAL, { tol: 5e-4 });
  expectSameResponse(solutions[1].X, SUBOPTIMAL, { tol: 5e-4 });
}

test('example 25: the Nehari distances 8.6622 and 9.8207', async () => {
  const { X, Xsub, s1, error, suboptimalError } = await import('../../examples/guide/25-nehari.js');
  expect([s1, error, suboptimalError].map((value) => value.toFixed(4))).toEqual(['8.6622', '8.6622', '9.8207']);
  expect([X.order, Xsub.order, isstable(X), isstable(Xsub)]).toEqual([1, 2, true, true]);
});

test('example 26: the least distance 0.2521', async () => {
  const { optimal, suboptimal } = await import('../../examples/guide/26-least-distance.js');
  expectFrancis([optimal, suboptimal]);
  for (const { mindist, error } of [optimal, suboptimal]) expect(mindist).toBeCloseTo(error, 8);
});

test('example 27: an exact solution of order 2', async () => {
  const { G, F, X, info } = await import('../../examples/guide/27-exact-matching.js');
  expectSameResponse(dss(G).mul(X), dss(F));
  expectSameSet(gpole(X).finite, [-3, -4]);
  expect(info).toMatchObject({ nrank: 1, mindist: 0, nonstandard: true });
});

test('examples 28 and 30: the model-matching optimum 0.2521', async () => {
  const right = await import('../../examples/guide/28-right-matching.js');
  const left = await import('../../examples/guide/30-left-matching.js');
  for (const { optimal, suboptimal } of [right, left]) {
    expectFrancis([optimal, suboptimal].map(({ X, info }) => ({ X, error: info.mindist })));
  }
});

test('example 29: a left inverse with the poles −1, −2 and −3', async () => {
  const { G, X } = await import('../../examples/guide/29-stable-left-inverse.js');
  expectSameResponse(X.mul(G), dss(Matrix.identity(2)));
  expectSameSet(gpole(X).finite, [-1, -2, -3], 1e-8);
});
