import { beforeAll, expect, test, vi } from 'vitest';
import { dss, gminreal, gpole, gzero, hcat, Matrix, tf, vcat } from '../../src/index.js';
import { expectInner, expectProduct, expectStable, zerosOf } from '../support/factors.js';
import { boundaryPoints, expectIdentity, expectSameResponse, expectSameSet, valueAt } from '../support/responses.js';

const polesOf = (G) => gpole(gminreal(G).sys).finite;

beforeAll(() => {
  vi.spyOn(console, 'log').mockImplementation(() => undefined);
});

test('example 4: R has degree 1 and no zeros, and X has the zeros of G and the pole of R', async () => {
  const { G, R, X, info } = await import('../../examples/guide/04-range-basis.js');
  expectProduct(R, X, dss(G));
  expect([info.nrank, polesOf(R).length, polesOf(X).length]).toEqual([2, 1, 4]);
  expect(gzero(R)).toMatchObject({ finite: [], infinite: 0 });
  expectSameSet(gzero(X).finite, [1, 2, ...polesOf(R)]);
  expect(gzero(X).infinite).toBe(1);
});

test('example 5: the four Moore–Penrose conditions hold', async () => {
  const example = await import('../../examples/guide/05-pseudo-inverse.js');
  for (const at of boundaryPoints(0)) {
    const [G, X] = [dss(example.G), example.pseudoInverse].map((system) => valueAt(system, at));
    const [GX, XG] = [G.mul(X), X.mul(G)];
    const residuals = [GX.mul(G).sub(G), XG.mul(X).sub(X), GX.sub(GX.transpose()), XG.sub(XG.transpose())];
    for (const residual of residuals) expect(residual.norm()).toBeLessThan(1e-11);
  }
});

test('example 15: the printed factors, up to a constant in their first column', async () => {
  const { N, M } = await import('../../examples/guide/15-right-coprime-factors.js');
  const constant = Matrix.diagonal([-1 / 2, 1]);
  expectSameResponse(N.mul(constant), dss(tf`[-s^2/((s+1)(s+2)), s^2/((s+1)(s+3)); 0, 1/(s+3)]`));
  expectSameResponse(M.mul(constant), dss(tf`[-1/((s+1)(s+2)), 0; 0, s/(s+3)]`));
  expect(zerosOf(vcat(N, M))).toMatchObject({ finite: [], infinite: 0 });
});

test('example 16: M has degree 3, and [N M] has no zeros', async () => {
  const { G, N, M } = await import('../../examples/guide/16-left-coprime-factors.js');
  expectProduct(M, dss(G), N);
  expectSameSet(polesOf(M), [-1, -2, -3]);
  expect(zerosOf(hcat(N, M))).toMatchObject({ finite: [], infinite: 0 });
});

test('example 17: the printed factors', async () => {
  const { N, M } = await import('../../examples/guide/17-right-inner-denominator.js');
  expectSameResponse(N, dss(tf`[1, z/(2z-1); 0, (z-2)/(z(2z-1))]`));
  expectSameResponse(M, dss(tf`[1/z^2, 0; 0, (z-2)/(2z-1)]`));
  expect([polesOf(N).length, polesOf(M).length]).toEqual([2, 3]);
});

test('example 18: the printed factors', async () => {
  const { N, M } = await import('../../examples/guide/18-left-inner-denominator.js');
  expectSameResponse(N, dss(tf`[(z-2)/(2z-1), 1/(z(2z-1)); 0, 1/z]`));
  expectSameResponse(M, dss(tf`[(z-2)/(z^2 (2z-1)), 0; 0, 1]`));
  expect([polesOf(N).length, polesOf(M).length]).toEqual([2, 3]);
});

test('examples 19 and 20: the factors are stable and normalized', async () => {
  const right = await import('../../examples/guide/19-normalized-right-factors.js');
  const left = await import('../../examples/guide/20-normalized-left-factors.js');
  expectProduct(dss(right.G), right.M, right.N);
  expectProduct(left.M, dss(left.G), left.N);
  for (const stacked of [vcat(right.N, right.M), hcat(left.N, left.M).transpose()]) {
    expectStable(stacked);
    expectInner(stacked);
  }
});

test('example 21: Go keeps the infinite zero, and has no unstable one', async () => {
  const { G, Gi, Go, info, zeros } = await import('../../examples/guide/21-inner-outer.js');
  expect(info).toMatchObject({ nrank: 2, nfuz: 0, niuz: 1 });
  expectProduct(Gi.select(undefined, [0, 1]), Go, dss(G));
  expectInner(Gi);
  expectSameSet(zeros.finite, [-1, -Math.sqrt(3)]);
});

test('example 22: Go has one zero on the unit circle, and none outside it', async () => {
  const { G, Gi, Go, info } = await import('../../examples/guide/22-outer-inner.js');
  expect(info).toMatchObject({ nrank: 2, nfuz: 1, niuz: 0 });
  expectProduct(Go, Gi.select([0, 1]), dss(G));
  expectInner(Gi);
  expectSameSet(gzero(Go).finite, [0, 0.5, 1]);
});

test('examples 23 and 24: the norm is 10.4881, and F has two poles at 0 and zeros at −0.2908 and 0.4188', async () => {
  const right = await import('../../examples/guide/23-right-spectral-factor.js');
  const left = await import('../../examples/guide/24-left-spectral-factor.js');
  expect(right.norm).toBeCloseTo(10.4881, 4);
  const pairs = [
    [dss(right.G), right.F],
    [dss(left.G).transpose(), left.F.transpose()],
  ];
  for (const [G, F] of pairs) {
    const stacked = vcat(G, F);
    const square = Matrix.identity(6).scale((1.1 * right.norm) ** 2);
    expectIdentity((at) => [valueAt(stacked, at).transposeMul(valueAt(stacked, at)), square], {
      points: boundaryPoints(1),
    });
    expectSameSet(gpole(F).finite, [0, 0], 1e-7);
    expectSameSet(gzero(F).finite, [-0.2908, 0.4188], 5e-5);
  }
});
