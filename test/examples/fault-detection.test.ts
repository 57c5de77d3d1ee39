import { gpole } from 'descriptor-systems';
import { describe, expect, it } from 'vitest';
import { filter, info, N, residual, t } from '../../examples/fault-detection.js';
import { expectSameSet } from '../support/responses.js';

describe('the fault detection example', () => {
  it('finds a stable filter of the first order among those of order 3', () => {
    expect([N.order, info.degs, filter.order]).toEqual([3, [1, 2], 1]);
    expectSameSet(gpole(filter).finite, [-2]);
  });

  it('ignores the control and the disturbance, and sees the fault', () => {
    const between = (from, to) => residual.filter((_, k) => from <= t[k] && t[k] < to).map(Math.abs);
    expect(Math.max(...between(0, 29.9))).toBeLessThan(1e-12);
    expect(Math.min(...between(32, 61))).toBeGreaterThan(0.01);
  });
});
