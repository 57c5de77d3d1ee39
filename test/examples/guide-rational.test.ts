import { dss, gpole, gzero, Matrix, tf } from 'descriptor-systems';
import { describe, expect, it } from 'vitest';
import * as right from '../../examples/guide/02-right-nullspace.js';
import * as left from '../../examples/guide/03-left-nullspace.js';
import * as matching from '../../examples/guide/06-model-matching.js';
import * as least from '../../examples/guide/07-least-order-inverse.js';
import * as stable from '../../examples/guide/08-stable-inverse.js';
import * as simple from '../../examples/guide/11-simple-basis.js';
import * as polynomial from '../../examples/guide/12-polynomial-basis.js';
import * as covered from '../../examples/guide/13-inverse-by-cover.js';
import { degreeOf, expectBasis, expectProduct } from '../rational/support.js';
import { expectSameResponse, expectSameSet } from '../support/responses.js';

describe("the guide's examples on rational matrices", () => {
  it('2: right nullspace bases with vectors of degrees 0 and 2', () => {
    expect(right.simple.info).toMatchObject({ nrank: 2, degs: [0, 2], stdim: [0, 2] });
    expectSameSet(gpole(right.simple.N).finite, [-1, -1], 1e-6);
    expectBasis(right.G, right.simple.N, 2);
    const constant = right.simple.N.D.columnRange(0, 1);
    expect(
      constant
        .scale(1 / constant.get(2, 0))
        .sub(Matrix.from([[-1], [-1], [1], [0]]))
        .norm(),
    ).toBeLessThan(1e-13);

    expectBasis(right.G, right.polynomial.N, 2);
    expect(gpole(right.polynomial.N)).toMatchObject({ finite: [], infinite: 2 });
  });

  it('3: the left nullspace basis, up to a factor', () => {
    expect(left.info).toMatchObject({ nrank: 2, degs: [1] });
    expectSameResponse(left.N, dss(tf`[-s/(s+1), 1/(s+1), -1/(s+1)]`).mul(-left.N.D.get(0, 0)));
  });

  it('6: a solution of order 2 with the poles of F', () => {
    expect(gzero(matching.G).infinite).toBe(1);
    expectProduct([matching.G, matching.X], matching.F);
    expect(matching.X.order).toBe(2);
    expectSameSet(gpole(matching.X).finite, [-3, -4]);
  });

  it.each([
    [7, least],
    [13, covered],
  ])('%i: a left inverse of order 2', (_, { G, X, poles }) => {
    expectProduct([X, G], Matrix.identity(2));
    expect([X.order, poles.length]).toEqual([2, 2]);
  });

  it('8: a left inverse with three assigned poles', () => {
    expectProduct([stable.X, stable.G], Matrix.identity(2));
    expect(stable.info.nl).toBe(3);
    expectSameSet(stable.poles, [-1, -2, -3]);
  });

  it('11: covers give vectors whose orders are the Kronecker indices', () => {
    expect(simple.vectors.map(({ order }) => order)).toEqual(simple.info.degs);
    expectBasis(simple.G, simple.simple, 4);
  });

  it('12: their numerators are a polynomial basis of these degrees', () => {
    const basis = dss(polynomial.polynomial);
    expect(polynomial.info.degs.map((_, j) => degreeOf(basis.select(undefined, j)))).toEqual(polynomial.info.degs);
    expectBasis(polynomial.G, basis, 4);
  });

  it('13: the generator is proper', () => {
    expect(gpole(covered.generator).infinite).toBe(0);
  });
});
