import { expect, test } from 'vitest';
import { onNative } from '../../bench/native/driver.js';
import { solve, upperTriangle } from '../../src/lapack/index.js';
import { Matrix, Random } from '../../src/matrix/index.js';
import { type RiccatiSchurForm, sb02od, sg02ad } from '../../src/slicot/index.js';
import { gram, relativeError, wellConditioned } from '../support/equations.js';
import { expectOrthogonal, expectSmall } from '../support/ratios.js';
import { expectSameSet } from '../support/responses.js';

/** SG02AD does not scale G, so a badly scaled G is for SB02OD only. */
function draw(seed: number, scalesG: boolean) {
  const random = new Random(seed);
  const n = seed % 60 === 59 ? 40 : random.integer(0, 6);
  const m = random.integer(Math.ceil(n / 2) || 1, n + 1);
  const modes = {
    ...{ dico: random.pick(['C', 'D'] as const), jobb: random.pick(['B', 'B', 'G'] as const) },
    ...{ fact: random.pick(['N', 'C', 'D', 'B'] as const), uplo: random.pick(['U', 'L'] as const) },
    ...{ jobl: random.pick(['Z', 'N'] as const), sort: random.pick(['S', 'S', 'U'] as const) },
  };
  const cost = seed % 5 === 4 && (scalesG || modes.jobb === 'B') ? 2 ** random.integer(-20, 20) : 1;
  const factors = wellConditioned(random, n + m).scale(cost);
  const [C, full] = [factors.columnRange(0, n), factors.columnRange(n)];
  // A discrete-time input may go without weight.
  const isFree = seed % 3 === 0 && n > 0 && modes.dico === 'D' && modes.jobb === 'B' && modes.sort === 'S';
  const D = isFree ? Matrix.hcat(Matrix.zeros(n + m, 1), full.columnRange(1)) : full;
  const [a, B] = [wellConditioned(random, n), random.matrix(n, m)];
  const stored = (M: Matrix) => (modes.uplo === 'U' ? upperTriangle(M) : upperTriangle(M).transpose());
  const input = {
    ...modes,
    a,
    b: modes.jobb === 'B' ? B : stored(B.mul(solve(gram(D), B.transpose()))),
    q: 'CB'.includes(modes.fact) ? C : stored(gram(C)),
    r: 'DB'.includes(modes.fact) ? D : stored(gram(D)),
    l: C.transposeMul(D),
  };
  return { random, n, input, unfactored: { fact: 'N', q: gram(C), r: gram(D) } as const };
}

/** On the Riemann sphere, where infinite eigenvalues are ordinary. */
function leadingEigenvalues({ alfar, alfai, beta }: RiccatiSchurForm) {
  return alfar.slice(0, alfar.length / 2).map((re, k) => {
    const size = re ** 2 + alfai[k] ** 2 + beta[k] ** 2;
    return { re: (re * beta[k]) / size, im: (alfai[k] * beta[k]) / size };
  });
}

function expectAgreement(ours: RiccatiSchurForm, native: RiccatiSchurForm, E: Matrix, seed: number) {
  const n = E.rows;
  expect(relativeError(ours.x, native.x), `seed ${seed}`).toBeLessThan(1e-8);
  expectSameSet(leadingEigenvalues(ours), leadingEigenvalues(native), 1e-6);
  expectOrthogonal(ours.u);
  expect(Matrix.hcat(ours.s.block(n, 2 * n, 0, n), ours.t.block(n, 2 * n, 0, n)).maxAbs()).toBe(0);
  const graph = ours.x.mul(E).mul(ours.u.block(0, n, 0, n));
  expect(relativeError(graph, ours.u.block(n, 2 * n, 0, n).scale(ours.scale)), `seed ${seed}`).toBeLessThan(1e-8);
  expectSmall(ours.x.sub(ours.x.transpose()), ours.x.norm());
}

test('sb02od beside the native library', () => {
  for (let seed = 0; seed < 240; seed++) {
    const { n, input } = draw(seed, true);
    expectAgreement(sb02od(input), onNative('sb02od', () => sb02od(input)).result, Matrix.identity(n), seed);
  }
});

test('sg02ad beside the native library', () => {
  for (let seed = 0; seed < 240; seed++) {
    const { random, n, input, unfactored } = draw(seed, false);
    const scal = seed % 5 === 4 ? 'G' : random.pick(['G', 'N'] as const);
    const given = { ...input, e: wellConditioned(random, n), scal, acc: random.pick(['R', 'N'] as const) };
    // The native routine solves another equation where it scales a factor; see below.
    const reference = scal === 'G' ? { ...given, ...unfactored } : given;
    const [ours, native] = [sg02ad(given), onNative('sg02ad', () => sg02ad(reference)).result];
    expectAgreement(ours, native, given.e, seed);
    expect(ours.iwarn).toBe(native.iwarn);
    if (scal === 'N' && input.jobb === 'B' && n > 0) expect(ours.rcondl).toBeCloseTo(native.rcondl ?? NaN, 8);
  }
});

test('sg02ad scales a factor of Q correctly, where SLICOT 5.0 does not', () => {
  // 9 − x² = 0.
  const input = { fact: 'C', scal: 'G', a: 0, e: 1, b: 1, q: 3, r: 1 } as const;
  expect(sg02ad(input).x.get(0, 0)).toBeCloseTo(3, 14);
  expect(onNative('sg02ad', () => sg02ad({ ...input, scal: 'N' })).result.x.get(0, 0)).toBeCloseTo(3, 14);
  expect(onNative('sg02ad', () => sg02ad(input)).result.x.get(0, 0)).not.toBeCloseTo(3, 1);
});

test.each([
  ['an input without weight or effect', { a: 1, b: 0, q: 1, r: 0 }, 1, 1],
  ['eigenvalues on the boundary', { a: 0, b: 1, q: 0, r: 1 }, 5, 5],
  ['an uncontrollable unstable mode', { a: 1, b: 0, q: 1, r: 1 }, 6, 7],
])('both refuse %s', (_, input, standard, general) => {
  for (const [name, compute, info] of [
    ['sb02od', () => sb02od(input), standard],
    ['sg02ad', () => sg02ad({ ...input, e: 1 }), general],
  ] as const) {
    expect(compute).toThrow(expect.objectContaining({ info }));
    expect(() => onNative<unknown>(name, compute)).toThrow(expect.objectContaining({ info }));
  }
});
