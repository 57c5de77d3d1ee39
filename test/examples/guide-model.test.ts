import { describe, expect, it } from 'vitest';
import * as start from '../../examples/guide/00-getting-started.js';
import * as sensitivity from '../../examples/guide/01-polynomial-sensitivity.js';
import * as bilinear from '../../examples/guide/14-bilinear-transformation.js';
import { dss, gminreal, gpole, isregular, tf } from '../../src/index.js';
import { expectSameResponse, expectSameSet } from '../support/responses.js';

describe("the guide's examples on models", () => {
  it('section 3.2: orders, poles, zeros and operations', () => {
    expect([start.sysc.order, dss(start.Gd).order, gminreal(start.sysc).sys.order]).toEqual([5, 5, 5]);
    expectSameResponse(start.byHand, start.sysc);
    expect(isregular(start.singular)).toBe(false);
    expectSameSet(start.poles.finite, [0, -1]);
    expectSameSet(start.zeros.finite, [0, 0, -1], 1e-7);
    expect([start.poles.infinite, start.zeros.infinite]).toEqual([2, 1]);
    expect(start.inverse.order).toBe(7);
    expect(String(tf(start.inverse))).toBe(String(tf`[1/s^2, -1/(s+1); 0, s]`));
    expect(String(tf(start.conjugate))).toBe(String(tf`[1/z^2, 0; -0.5/(z - 0.5), z]`));
  });

  it('example 1: coefficients lose the poles, and factors keep them', () => {
    expect(sensitivity.expanded.den[0][0].slice(0, 2)).toEqual([1, 325]);
    expect(sensitivity.errors.expanded).toBeGreaterThan(0.5);
    expect(sensitivity.errors.factored).toBe(0);
    expect([sensitivity.chained.order, sensitivity.standard.order]).toEqual([60, 20]);
    expectSameSet(
      gpole(sensitivity.standard).finite,
      Array.from({ length: 20 }, (_, k) => -k - 1),
      1e-13,
    );
  });

  it('example 14: the transformed system is proper and stable', () => {
    const printed = tf`[1e4(s + 0.01)^2/(s + 100)^2, (s + 0.01)/(1.01(s + 1)); 0, 0.01(s + 100)/(s + 0.01)]`;
    expectSameResponse(bilinear.sys, dss(printed));
    // Rounding splits the double roots; the guide joins them with a tolerance of 1e-5.
    expectSameSet(bilinear.poles.finite, [-100, -100, -1, -0.01], 1e-5);
    expectSameSet(bilinear.zeros.finite, [-100, -1, -0.01, -0.01], 1e-5);
    expect(bilinear.distance).toBeCloseTo(0.0192, 4);
    expect([bilinear.poles.infinite, bilinear.zeros.infinite]).toEqual([0, 0]);
  });
});
