import { describe, expect, test } from 'vitest';
import { onNative } from '../../bench/native/driver.js';
import { randomOrthogonal } from '../../src/lapack/index.js';
import { asSchurForm, eigenvalues } from '../../src/lapack/schur.js';
import { Matrix, modulus, Random } from '../../src/matrix/index.js';
import { sb01bd } from '../../src/slicot/index.js';
import { expectError, expectOrthogonal, expectSmall } from '../support/ratios.js';
import { expectSameSet } from '../support/responses.js';

/** A pair with `hidden` uncontrollable states, and as many wanted values as eigenvalues can move. */
function problem(seed: number) {
  const random = new Random(seed);
  const [n, m] = [random.integer(0, 8), random.integer(1, 4)];
  const hidden = seed % 3 === 0 ? random.integer(0, Math.min(n, 3)) : 0;
  const dico = random.pick(['C', 'D'] as const);
  const unit = seed % 5 === 0 ? random.pick([1e-6, 1e6]) : 1;
  const A = random.matrix(n).setBlock(n - hidden, 0, Matrix.zeros(hidden, n - hidden));
  const rank = seed % 4 === 0 ? 1 : m;
  const B = random.matrix(n, rank).mul(random.matrix(rank, m));
  B.setBlock(n - hidden, 0, Matrix.zeros(hidden, m));
  const U = randomOrthogonal(random, n);
  const alpha = dico === 'C' ? random.pick([-100, -0.3]) : random.pick([0, 0.7]);
  const [moving, stuck] = [A.block(0, n - hidden, 0, n - hidden), A.block(n - hidden, n, n - hidden, n)].map(
    (part) => eigenvalues(part).filter((value) => (dico === 'C' ? value.re : modulus(value)) >= alpha).length,
  );
  const wanted = [];
  while (wanted.length < moving) {
    const re = unit * (-1 - 0.4 * wanted.length - random.uniform(0, 0.2));
    const im = unit * random.uniform(0.5, 2);
    if (wanted.length + 1 < moving && random.uniform() < 0.5) wanted.push({ re, im }, { re, im: -im });
    else wanted.push({ re, im: 0 });
  }
  const [a, b] = [U.mul(A).mulTranspose(U).scale(unit), U.mul(B).scale(unit)];
  const [wr, wi] = [wanted.map(({ re }) => re), wanted.map(({ im }) => im)];
  const orders = { nfp: n - moving - stuck, nap: moving, nup: stuck };
  return { input: { dico, alpha: alpha * unit, a, b, wr, wi, tol: 1e-10 * unit }, wanted, unit, rank, orders };
}

/** The native result, or nothing if it runs out of wanted values. */
function nativeResult(input) {
  try {
    return onNative('sb01bd', () => sb01bd(input)).result;
  } catch (error) {
    if (error.info !== 3) throw error;
  }
}

describe('SB01BD beside the native routine', () => {
  test('the list is assigned, the orders agree, and so does B·F where it is unique', () => {
    const [ratios, miscounted] = [[], []];
    for (let seed = 0; seed < 300; seed++) {
      const { input, wanted, unit, rank, orders } = problem(seed);
      const ours = sb01bd(input);
      expect(ours, `seed ${seed}`).toMatchObject(orders);
      const { a, b } = input;
      expectOrthogonal(ours.z);
      const closed = a.add(b.mul(ours.f));
      expectSmall(
        ours.z.mul(ours.a).mulTranspose(ours.z).sub(closed),
        a.norm() + b.norm() * ours.f.norm(),
        `seed ${seed}`,
      );
      const assigned = asSchurForm(ours.a.scale(1 / unit)).eigenvalues.slice(ours.nfp, ours.nfp + ours.nap);
      expectSameSet(
        assigned,
        wanted.map(({ re, im }) => ({ re: re / unit, im: im / unit })),
        1e-6,
      );

      const native = nativeResult(input);
      if (native?.nup !== orders.nup) {
        miscounted.push(seed);
        continue;
      }
      expect(native, `seed ${seed}`).toMatchObject(orders);
      const difference = b.mul(ours.f.sub(native.f)).norm();
      if (rank === 1 && ours.nup === 0) expect(difference).toBeLessThanOrEqual(1e-8 * b.norm() * native.f.norm());
      if (rank > 1 && ours.nap > 0) ratios.push(ours.f.norm() / native.f.norm());
    }
    // The construction shows which is right: the native routine miscounts the uncontrollable eigenvalues of a few pairs.
    expect(miscounted.length).toBeLessThan(15);
    // With several inputs the gain depends on the order of the steps, but is no larger on the whole.
    const meanLogarithm = ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length;
    expect(meanLogarithm).toBeLessThan(0.1);
  });

  test('one step with two inputs has a gain no larger than the native one', () => {
    for (let seed = 0; seed < 60; seed++) {
      const random = new Random(seed);
      const [re, im] = [-random.uniform(), random.uniform(0.1, 2)];
      const input = { a: random.matrix(2), b: random.matrix(2), wr: [re, re], wi: [im, -im] };
      const { result: native } = onNative('sb01bd', () => sb01bd(input));
      expect(sb01bd(input).f.norm()).toBeLessThanOrEqual(native.f.norm() * (1 + 1e-9));
    }
  });

  test.each([
    [3, { a: Matrix.diagonal([1, 2, 3]), b: [[1], [1], [1]], wr: [-1] }],
    [4, { a: 1, b: 1, wr: [-1, -1], wi: [1, -1] }],
  ])('both fail with INFO = %i', (info, input) => {
    const failure = expect.objectContaining({ code: 'no-solution', info });
    expect(() => sb01bd(input)).toThrow(failure);
    expect(() => onNative('sb01bd', () => sb01bd(input))).toThrow(failure);
  });

  test('both warn of a large gain, and put the assigned values first', () => {
    const input = { a: 1, b: 1, wr: [-2000, -1000] };
    const expected = { iwarn: 1, wr: [-1000, -2000], nap: 1 };
    expect(sb01bd(input)).toMatchObject(expected);
    expect(onNative('sb01bd', () => sb01bd(input)).result).toMatchObject(expected);
  });

  test('without inputs every eigenvalue is uncontrollable', () => {
    expect(sb01bd({ a: Matrix.diagonal([1, 2]), b: Matrix.zeros(2, 0), wr: [-1] })).toMatchObject({ nap: 0, nup: 2 });
  });

  test('bad arguments are refused', () => {
    expectError(() => sb01bd({ a: 1, b: 1, wr: [-1, -2], wi: [1, -1] }), 'option', /conjugate/);
    expectError(() => sb01bd({ a: 1, b: 1, wr: [-1], wi: [] }), 'dimension', /wi has 0/);
    expectError(() => sb01bd({ dico: 'D', alpha: -1, a: 1, b: 1, wr: [0] }), 'option', /alpha/);
  });
});
