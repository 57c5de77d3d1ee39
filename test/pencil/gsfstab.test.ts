import { describe, expect, test } from 'vitest';
import { gpole, gsfstab, Matrix, rdss, rss } from '../../src/index.js';
import { asSchurForm } from '../../src/lapack/schur.js';
import { excess } from '../../src/options/stability.js';
import { expectSchurForm, inOtherUnits, seeds } from '../support/factors.js';
import { expectError, expectOrthogonal, expectSmall } from '../support/ratios.js';
import { expectSameSet } from '../support/responses.js';

/** Checks the reduced closed loop, and gives the eigenvalues of its finite blocks. */
function closedLoop({ A, E, B }, options, growth = 10) {
  const { F, info } = gsfstab(A, E, B, options);
  const { Acl, Ecl, Bcl, Q, Z, ninf, nfg, naf, nuf } = info;
  [Q, Z].forEach((U) => expectOrthogonal(U));
  expectSmall(
    Q.mul(A.add(B.mul(F)))
      .mul(Z)
      .sub(Acl),
    growth * (A.norm() + B.norm() * F.norm()),
  );
  expectSmall(Q.mul(E).mul(Z).sub(Ecl), growth * E.norm());
  expect(Q.mul(B).sub(Bcl).norm()).toBeLessThanOrEqual(1e-11 * B.norm());
  expect(Bcl.rowRange(A.rows - nuf).norm()).toBe(0);
  expectSchurForm({ A: Acl, E: Ecl });
  const values = asSchurForm(Acl, Ecl).eigenvalues.slice(ninf);
  return { ...info, kept: values.slice(0, nfg), assigned: values.slice(nfg, nfg + naf) };
}

const diagonal = (...values) => ({
  A: Matrix.diagonal(values),
  E: Matrix.identity(values.length),
  B: Matrix.build(values.length, 1, () => 1),
});

describe('gsfstab', () => {
  test('the empty pair, and a pair without inputs', () => {
    expect(gsfstab([], [], Matrix.zeros(0, 2)).F).toEqual(Matrix.zeros(2, 0));
    expect(gsfstab(1, undefined, Matrix.zeros(1, 0)).info).toMatchObject({ nfg: 0, naf: 0, nuf: 1 });
  });

  test.each(seeds(40))('moves the controllable eigenvalues to the nearest point within sdeg, seed %i', (seed) => {
    const [ts, infinite] = [seed % 2, [[], [], [1], [3, 1]][(seed >> 1) % 4]];
    const options = {
      order: 1 + (seed % 6),
      inputs: 2 + (seed % 2),
      uncontrollable: seed % 3,
      stable: false,
      ts,
      seed,
    };
    const G = seed % 8 < 2 ? rss(options) : rdss({ ...options, infinite });
    const sdeg = ts ? 0.5 : -1;
    const { kept, assigned, ninf, nuf } = closedLoop(G, { sdeg });
    const inside = (pole) => excess(ts, pole) <= sdeg - ts;
    expect(ninf).toBe(infinite.reduce((sum, size) => sum + size, 0));
    expectSameSet(kept, gpole(G).finite.filter(inside));
    expect(nuf).toBeLessThanOrEqual(options.uncontrollable);
    for (const pole of assigned) expect(excess(ts, pole)).toBeCloseTo(sdeg - ts, 4);
  });

  test.each(seeds(40))('assigns real and complex poles to real and complex eigenvalues, seed %i', (seed) => {
    const order = 1 + (seed % 7);
    const G = (seed % 2 ? rss : rdss)({ order, inputs: 1 + (seed % 3), stable: false, seed });
    const pairs = Math.min(seed % 4, order >> 1);
    const poles = [
      ...seeds(order - 2 * pairs).map((k) => ({ re: -1 - k, im: 0 })),
      ...seeds(2 * pairs).map((k) => ({ re: -0.5, im: (k % 2 ? 1 : -1) * (1 + (k >> 1)) })),
    ];
    expectSameSet(closedLoop(G, { poles }).assigned, poles, 1e-7);
  });

  test.each(seeds(24))('the units do not matter, seed %i', (seed) => {
    const options = { order: 2 + (seed % 4), inputs: 2, uncontrollable: seed % 3, stable: false, seed };
    const G = seed % 2 ? rss(options) : rdss({ ...options, infinite: [2] });
    const { scaled, time } = inOtherUnits(G, seed);
    const { ninf, nfg, naf, nuf } = closedLoop(G, { sdeg: -1 });
    // The reduction is backward stable in balanced units; making it orthogonal in the given ones can cost two digits.
    const result = closedLoop(scaled, { sdeg: -time }, 100);
    expect(result).toMatchObject({ ninf, nfg, naf, nuf });
    for (const pole of result.assigned) expect(pole.re / time).toBeCloseTo(-1, 4);
  });

  test('with few poles and no sdeg, the least stable eigenvalues move and the others stay', () => {
    const { kept, assigned } = closedLoop(diagonal(2, -1, 3, -4), { poles: [-5, -6] });
    expectSameSet(kept, [-1, -4]);
    expectSameSet(assigned, [-5, -6]);
  });

  test('sdeg takes over from the poles, and usepoles spends them on stable eigenvalues', () => {
    expectSameSet(closedLoop(diagonal(1, 2, -4), { poles: [-3], sdeg: -1 }).assigned, [-1, -3]);
    const options = { poles: [-3, -2], sdeg: -1 };
    expect(closedLoop(diagonal(1, -5, -4), options).naf).toBe(1);
    expectSameSet(closedLoop(diagonal(1, -5, -4), { ...options, usepoles: true }).kept, [-5]);
  });

  test('a real pole is saved for the eigenvalue that a pair leaves over', () => {
    const poles = [-1, -2, { re: -3, im: 1 }, { re: -3, im: -1 }];
    expect(closedLoop(diagonal(1, 2, 3), { poles }).naf).toBe(3);
  });

  test('a double eigenvalue takes a pair from two inputs, and is half uncontrollable from one', () => {
    const poles = [1, -1].map((im) => ({ re: -1, im }));
    expectSameSet(closedLoop({ ...diagonal(0, 0), B: Matrix.identity(2) }, { poles }).assigned, poles, 1e-14);
    expect(closedLoop(diagonal(1, 1), { poles, sdeg: -1 })).toMatchObject({ naf: 1, nuf: 1 });
  });

  test('the default degrees, and a deadbeat loop', () => {
    expectSameSet(closedLoop(diagonal(1, -1), {}).assigned, [-0.2]);
    expectSameSet(closedLoop(diagonal(-2, 0.5), { disc: true }).assigned, [-0.8]);
    expectSameSet(closedLoop(diagonal(-2, 0.5), { sdeg: 0 }).assigned, [0, 0], 1e-7);
  });

  test('bad input is refused', () => {
    expectError(() => gsfstab(1, 1, 1, { poles: [[-1, 1]] }), 'option', /symmetric.*add -1 - 1i/);
    expectError(() => gsfstab(1, 1, 1, { poles: [-1], sdeg: -2 }), 'option', /above sdeg/);
    expectError(() => gsfstab(1, 1, 1, { sdeg: 1 }), 'option', /below 1/);
    expectError(() => gsfstab(1, 1, [[1], [2]]), 'dimension', /B/);
    const huge = { A: new Matrix(2, 2, [0, 0, 1e308, 0]), B: new Matrix(2, 2, [0, 1e154, 0, -1e308]) };
    expectError(() => gsfstab(huge.A, undefined, huge.B, { sdeg: 0.5 }), 'not-finite', /overflow/);
    expectError(() => gsfstab(0, 0, 1), 'singular-pencil');
  });
});
