import { describe, it } from 'vitest';
import { dss, tf } from '../../src/index.js';
import { expectSameResponse } from '../support/responses.js';

describe("the guide's additive decompositions", () => {
  it('example 9: the proper and polynomial parts', async () => {
    const { proper, polynomial } = await import('../../examples/guide/09-proper-and-polynomial-parts.js');
    expectSameResponse(proper, dss(tf`[0, s/(s+1); 0, 1/s]`));
    expectSameResponse(polynomial, dss(tf`[s^2, 0; 0, 0]`));
  });

  it('example 10: the polynomial and strictly proper parts', async () => {
    const { polynomial, strictlyProper } = await import('../../examples/guide/10-strictly-proper-part.js');
    expectSameResponse(polynomial, dss(tf`[s^2, 1; 0, 0]`));
    expectSameResponse(strictlyProper, dss(tf`[0, -1/(s+1); 0, 1/s]`));
  });
});
