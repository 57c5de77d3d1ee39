import Decimal from 'decimal.js';
import { describe, expect, it } from 'vitest';
import { onNative } from '../../bench/native/driver.js';
import { Matrix, Random } from '../../src/matrix/index.js';
import { mb05od } from '../../src/slicot/index.js';
import { expectError, expectSmall } from '../support/ratios.js';

const native = (input) => onNative('mb05od', () => mb05od(input)).result;
const Wide = Decimal.clone({ precision: 50 });

/** Taylor's series and squaring, in 50 digits. */
function reference(A: Matrix, delta: number) {
  const halvings = Math.max(0, Math.ceil(Math.log2(A.norm1() * Math.abs(delta)))) + 6;
  const exact = (x: number) => new Wide(x.toPrecision(50));
  const X = A.toArray().map((row) => row.map((x) => exact(x).mul(exact(delta)).div(Wide.pow(2, halvings))));
  const product = (P, Q) => P.map((row) => row.map((_, j) => Wide.sum(...row.map((p, k) => p.mul(Q[k][j])))));
  let sum = X;
  for (let k = 16; k > 0; k--) sum = product(X, sum).map((row, i) => row.map((x, j) => x.div(k).add(i === j ? 1 : 0)));
  for (let k = 0; k < halvings; k++) sum = product(sum, sum);
  return Matrix.from(sum.map((row) => row.map((x) => x.toNumber())));
}

function randomInput(random: Random, n: number) {
  const M = random.matrix(n);
  const kinds = [
    () => M,
    () => M.sub(M.transpose()).scale(10),
    () => random.matrix(n, 1).mul(random.matrix(1, n)),
    () => Matrix.build(n, n, (i, j) => (i < j ? M.get(i, j) : 0)),
    () => M.add(Matrix.identity(n), -20),
    () => Matrix.zeros(n),
  ];
  return {
    a: random.pick(kinds)(),
    delta: random.pick([0, 1e-6, 0.3, 1, -2]),
    balanc: random.pick(['N', 'S']),
    ndiag: random.integer(8, 15),
  };
}

describe('MB05OD', () => {
  it('agrees with the native routine', () => {
    const random = new Random(1);
    for (let trial = 0; trial < 240; trial++) {
      const input = randomInput(random, trial % 12);
      const units = Array.from({ length: input.a.rows }, () =>
        input.balanc === 'S' ? 2 ** random.integer(-10, 10) : 1,
      );
      const inUnits = (M: Matrix, power: number) =>
        Matrix.build(M.rows, M.cols, (i, j) => M.get(i, j) * (units[i] / units[j]) ** power);
      const isReducible = input.a.data.includes(0);
      const scaled = isReducible ? input : { ...input, a: inUnits(input.a, 1) };
      const [ours, theirs] = [mb05od(scaled), native(scaled)].map(({ a }) => (isReducible ? a : inUnits(a, -1)));
      expectSmall(ours.sub(theirs), theirs.norm() * (1 + input.a.norm() * Math.abs(input.delta)), `trial ${trial}`);
    }
  });

  it('claims no more digits than it has, at any degree', () => {
    const random = new Random(2);
    let misses = 0;
    for (let trial = 0; trial < 100; trial++) {
      const input = { ...randomInput(random, random.integer(1, 4)), ndiag: random.integer(1, 15) };
      const [{ a, mdig, idig }, exact] = [mb05od(input), reference(input.a, input.delta)];
      const error = a.sub(exact).norm1() / exact.norm1();
      expect(error).toBeLessThan(1e-13);
      expect(error).toBeLessThanOrEqual(10 ** -mdig);
      if (error > 10 ** -idig) misses++;
    }
    expect(misses).toBeLessThanOrEqual(5);
  });

  it('keeps a slow mode beside a fast one, which the native routine loses', () => {
    const input = {
      a: [
        [-1, 1],
        [0, -1e16],
      ],
    };
    expect(mb05od(input).a.get(0, 0)).toBeCloseTo(Math.exp(-1), 15);
    expect(native(input).a.get(0, 0)).not.toBeCloseTo(Math.exp(-1), 1);
    expect(
      mb05od({
        a: [
          [0, 0],
          [0, -50],
        ],
      }).a.get(1, 1) / Math.exp(-50),
    ).toBeCloseTo(1, 13);
  });

  it('warns and fails as the manual says', () => {
    expect(
      mb05od({
        a: [
          [0, 1e14],
          [-1e14, 0],
        ],
      }).iwarn,
    ).toBeGreaterThan(0);
    expect(
      mb05od({
        a: [
          [0, 1e16],
          [-1e16, 0],
        ],
      }).iwarn,
    ).toBe(2);
    const random = new Random(3);
    const graded = () => Matrix.build(4, 4, () => random.normal() * random.pick([0.01, 1]));
    expect(Array.from({ length: 50 }, () => mb05od({ a: graded(), balanc: 'S' }).iwarn)).toContain(3);
    expectError(() => mb05od({ a: 800 }), 'no-solution', /INFO = 3/);
    expectError(() => mb05od({ a: 1e200, delta: 1e200 }), 'no-solution', /INFO = 1/);
    expectError(() => mb05od({ a: 1, ndiag: 0 }), 'option', /ndiag/);
    expectError(() => mb05od({ a: [[1, 2]] }), 'dimension');
  });
});
