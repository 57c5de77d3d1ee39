import { describe, expect, it } from 'vitest';
import { dss, gprescale, Matrix, rdss, rss } from '../../src/index.js';
import { singularValues } from '../../src/lapack/index.js';
import { Random } from '../../src/matrix/index.js';
import { prescale, unscale } from '../../src/slicot/realization/scaling.js';
import { expectSameResponse } from '../support/responses.js';
import { inOtherUnits } from '../support/units.js';

const condition = (M: Matrix) => singularValues(M)[0] / singularValues(M)[M.rows - 1];

describe('gprescale', () => {
  it('leaves the empty system and well-scaled models as they are', () => {
    for (const G of [dss(Matrix.zeros(0)), rss({ order: 9, seed: 1 }), rdss({ order: 5, infinite: [2], seed: 2 })]) {
      const { sys, left, right } = gprescale(G);
      expect(sys).toBe(G);
      expect([left, right]).toEqual([Matrix.identity(G.order), Matrix.identity(G.order)]);
    }
  });

  it.each([rss, rdss])('undoes a change of units exactly, by powers of two', (make) => {
    for (let seed = 0; seed < 20; seed++) {
      const original = make({ order: 7, inputs: 2, outputs: 2, seed });
      const G = inOtherUnits(new Random(seed), original);
      const { sys, left, right } = gprescale(G);
      const expected = [left.mul(G.A).mul(right), left.mul(G.E).mul(right), left.mul(G.B), G.C.mul(right), G.D];
      [sys.A, sys.E, sys.B, sys.C, sys.D].forEach((M, k) => expect(M.sub(expected[k]).maxAbs()).toBe(0));
      expect([...left.data, ...right.data].every((x) => x === 0 || Number.isInteger(Math.log2(x)))).toBe(true);
      expect(sys.isStandard).toBe(G.isStandard);
      expect(condition(sys.A)).toBeLessThan(10 * condition(original.A));
    }
  });
});

describe('the scaling before rank decisions', () => {
  it('can be undone', () => {
    const G = inOtherUnits(new Random(3), rdss({ order: 4, inputs: 2, infinite: [2], seed: 3 }), {
      gain: 1e-7,
      time: 300,
    });
    const scaled = prescale(G);
    for (const M of [scaled.A, scaled.E, scaled.B, scaled.C]) expect(Math.abs(Math.log10(M.norm()))).toBeLessThan(1);
    expectSameResponse(unscale(scaled, scaled.scaling), gprescale(G).sys);
  });

  it.each([1, 1e5])('does not magnify noise, with time in units of %d', (time) => {
    const random = new Random(4);
    const noisy = (M: Matrix) => M.add(random.matrix(M.rows, M.cols), 1e-16);
    const A = noisy(Matrix.build(5, 5, (i, j) => Number(j === i + 1))).scale(time);
    const scaled = prescale({
      A,
      B: noisy(Matrix.build(5, 2, (i, j) => Number(i === 3 && j === 0))),
      C: noisy(Matrix.identity(1, 5)),
    });
    for (const M of [scaled.A, scaled.B, scaled.C]) {
      expect([...M.data].filter((x) => Math.abs(x) > 1e-13 && Math.abs(x) < 0.1)).toEqual([]);
    }
    expect(scaled.B.columnRange(1).maxAbs()).toBeLessThan(1e-13);
  });

  it('lifts a tiny entry without which the model would fall apart', () => {
    const A = Matrix.from([
      [0, 3e-15, 0],
      [0, 0, 0.9],
      [0, 0, 0],
    ]);
    expect(
      prescale({ A, B: Matrix.from([[0], [0], [5e-8]]), C: Matrix.from([[4e6, 0, 0]]) }).A.get(0, 1),
    ).toBeGreaterThan(0.1);
  });

  it('keeps both ends of a stiff circuit clear of the noise', () => {
    // A node with 1 fF and 1 mΩ, and an inductor of 100 pH.
    const { A, E } = prescale({
      A: Matrix.from([
        [-1e3, 1],
        [-1, 0],
      ]),
      E: Matrix.diagonal([1e-15, 1e-10]),
    });
    for (const M of [A, E]) for (const k of [0, 1]) expect(M.rowRange(k, k + 1).maxAbs()).toBeGreaterThan(1e-7);
  });

  it('lifts nothing above a given absolute tolerance', () => {
    const model = {
      A: Matrix.from([
        [-1, 1e6],
        [0, -2],
      ]),
      B: Matrix.from([[1], [1e-8]]),
      C: Matrix.from([[1, 1e6]]),
    };
    const { B, scaling } = prescale(model, { atol: 1e-7 });
    expect([Math.abs(B.get(1, 0)) <= 1e-7, scaling.time, ...scaling.input, ...scaling.output]).toEqual([true, 1, 1, 1]);
    expect(prescale(model).B.get(1, 0)).toBeGreaterThan(1e-4);
  });
});
