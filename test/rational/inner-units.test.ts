import { describe, expect, it } from 'vitest';
import { grnull, Matrix } from '../../src/index.js';
import { Random } from '../../src/matrix/index.js';
import { boundaryPoints, valueAt } from '../support/responses.js';
import { expectProduct, inUnits, structuredSystem, systemStructure, units } from './support.js';

describe('an inner nullspace basis', () => {
  it.each([0, 1])('is inner when the units span twelve decades, for ts = %d', (ts) => {
    for (let seed = 120; seed < 140; seed++) {
      const random = new Random(seed);
      const G = structuredSystem(random, systemStructure(random, random.integer(1, 20)), {
        improper: seed % 2 === 0,
        ts,
      });
      const [outputs, inputs] = [units(random, G.outputs), units(random, G.inputs)];
      const { N } = grnull(inUnits(G, outputs, inputs, 1), { inner: true });
      expectProduct([G, inUnits(N, inputs, Matrix.identity(N.inputs), 1)]);
      // The poles are near 1, so a large A is far from normal, and its rounding errors show twice magnified.
      const bound = 1e-9 + Number.EPSILON * N.A.norm() ** 2;
      for (const at of boundaryPoints(ts)) {
        const value = valueAt(N, at);
        expect(value.transposeMul(value).sub(Matrix.identity(value.cols)).norm(), `seed ${seed}`).toBeLessThan(bound);
      }
    }
  });
});
