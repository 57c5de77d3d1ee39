import { expect, test } from 'vitest';
import { asSchurForm, reorderSchur } from '../../src/lapack/schur.js';
import { Matrix, Random } from '../../src/matrix/index.js';
import { expectEquivalent, expectOrthogonal } from '../support/ratios.js';
import { expectSameSet } from '../support/responses.js';

/** Two diagonal blocks of the given orders, with entries that differ by factors up to `spread`. */
function pencil(random, orders, spread) {
  const n = orders[0] + orders[1];
  const entry = () => random.normal() * spread ** random.uniform(-1, 0);
  const [A, E] = [0, 1].map(() => Matrix.build(n, n, (i, j) => (i <= j ? entry() : 0)));
  [0, orders[0]].forEach((start, k) => {
    if (orders[k] === 1) return;
    const [re, im] = [entry(), entry()];
    const rotation = new Matrix(2, 2, [re, -im, im, re]);
    A.setBlock(start, start, E.block(start, start + 2, start, start + 2).mul(rotation));
  });
  return { A, E };
}

function swapped({ A, E }, upper) {
  const before = asSchurForm(A, E);
  const after = reorderSchur(before, (_, k) => k >= upper);
  [after.Q, after.Z].forEach((U) => expectOrthogonal(U));
  expectEquivalent(after.Q, A, after.Z, after.A);
  expectEquivalent(after.Q, E, after.Z, after.E);
  return { before: before.eigenvalues, after: after.eigenvalues };
}

const ORDERS = [1, 2].flatMap((upper) => [1, 2].map((lower) => [upper, lower]));

test.each(ORDERS)('blocks of orders %i and %i change places', (upper, lower) => {
  for (let seed = 0; seed < 50; seed++) {
    const { before, after } = swapped(pencil(new Random(seed), [upper, lower], 1), upper);
    expectSameSet(after.slice(0, lower), before.slice(upper), 1e-8);
  }
});

test.each(ORDERS)('graded blocks of orders %i and %i, in any unit of time, are exchanged stably', (upper, lower) => {
  for (let seed = 0; seed < 300; seed++) {
    const random = new Random(seed);
    const { A, E } = pencil(random, [upper, lower], 1e6);
    swapped({ A: A.scale(random.pick([1e-15, 1, 1e15])), E }, upper);
  }
});

test('equal, zero and infinite eigenvalues pass each other', () => {
  const triangle = (first, coupling, second) => new Matrix(2, 2, [first, 0, coupling, second]);
  expectSameSet(swapped({ A: triangle(2, 1, 2), E: triangle(2, 0, 2) }, 1).after, [1, 1]);
  expectSameSet(swapped({ A: triangle(0, 1, 0), E: triangle(2, 1, 3) }, 1).after, [0, 0]);
  expect(swapped({ A: triangle(1, 1, 1), E: triangle(0, 1, 0) }, 1).after.map(({ re }) => re)).toEqual([
    Infinity,
    Infinity,
  ]);
  expect(swapped({ A: triangle(1, 1, 3), E: triangle(0, 1, 1) }, 1).after[0].re).toBeCloseTo(3, 14);
});
