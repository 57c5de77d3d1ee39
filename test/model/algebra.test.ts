import { describe, expect, it } from 'vitest';
import { solve, solveRight } from '../../src/lapack/index.js';
import { type Complex, Matrix, Random } from '../../src/matrix/index.js';
import {
  blockDiagonal,
  dss,
  feedback,
  hcat,
  parallel,
  series,
  tf,
  toSystems,
  vcat,
  xperm,
} from '../../src/model/index.js';
import { expectError } from '../support/ratios.js';
import { boundaryPoints, expectIdentity, expectSameResponse, valueAt } from '../support/responses.js';

/** Standard, descriptor or improper, with or without D. */
function randomSystem(random: Random, p: number, m: number, ts = 0, n = random.integer(Math.max(p, m), 6)) {
  const shift = Matrix.build(n, n, (i, j) => (j === i + 1 ? 1 : 0));
  const E = random.pick([undefined, random.matrix(n), shift]);
  const A = E === shift ? Matrix.identity(n) : random.matrix(n);
  return dss({
    A,
    E,
    B: random.matrix(n, m),
    C: random.matrix(p, n),
    D: random.matrix(p, m).scale(random.pick([0, 1])),
    ts,
  });
}

const lag = (ts = 0) => dss(tf([1], [1, 0.5], { ts }));
const dims = (G: { order: number; outputs: number; inputs: number }) => [G.order, G.outputs, G.inputs];

describe('algebra', () => {
  it('takes systems with no states, inputs or outputs', () => {
    const empty = dss([]);
    const results = [
      empty.add(empty),
      empty.mul(empty),
      empty.inv(),
      empty.conjugate(),
      hcat(),
      vcat(),
      feedback(empty),
    ];
    for (const G of results) expect(dims(G)).toEqual([0, 0, 0]);
    const noInputs = dss({ A: [[1]], B: [], C: [[1], [2]] });
    expect(dims(noInputs.mul(noInputs.transpose()))).toEqual([2, 2, 2]);
    expect(dims(noInputs.with({ ts: 1 }).conjugate())).toEqual([1, 0, 2]);
    expect(dims(lag().select([], []).inv())).toEqual([1, 0, 0]);
  });

  it.each([0, 0.1])('satisfies the defining identities with ts = %d', (ts) => {
    const random = new Random(1);
    for (let trial = 0; trial < 40; trial++) {
      const [p, m] = [random.integer(1, 3), random.integer(1, 3)];
      const [G, G2, H, P, M] = [
        [p, m],
        [p, m],
        [m, p],
        [p, p],
        [m, m],
      ].map(([r, c]) => randomSystem(random, r, c, ts));
      const holds = (result: typeof G, expected: (v: (X: typeof G) => Matrix) => Matrix) => {
        expect(result.ts).toBe(ts);
        expectIdentity((at: Complex) => [valueAt(result, at), expected((X) => valueAt(X, at))]);
      };
      holds(G.add(G2), (v) => v(G).add(v(G2)));
      holds(G.sub(G2), (v) => v(G).sub(v(G2)));
      holds(parallel(G, G2, G.neg()), (v) => v(G2));
      holds(G.mul(H), (v) => v(G).mul(v(H)));
      holds(series(G, H, M), (v) => v(M).mul(v(H)).mul(v(G)));
      holds(P.inv(), (v) => solve(v(P), Matrix.identity(2 * p)));
      holds(P.ldiv(G), (v) => solve(v(P), v(G)));
      holds(G.rdiv(M), (v) => solveRight(v(G), v(M)));
      for (const sign of [1, -1] as const) {
        holds(feedback(G, H, { sign }), (v) => solveRight(v(G), Matrix.identity(2 * m).add(v(H).mul(v(G)), -sign)));
      }
      const first = (count: number, from = 0) => Array.from({ length: count }, (_, k) => from + k);
      holds(hcat(P, G).select(undefined, first(m, p)), (v) => v(G));
      holds(vcat(G, M).select(first(p)), (v) => v(G));
      holds(blockDiagonal(H, G).select(first(p, m), first(m, p)), (v) => v(G));
      holds(xperm(G, first(G.order).reverse()), (v) => v(G));
      holds(G.pertranspose().transpose(), (v) => v(G));
      expectIdentity((at) => [valueAt(G.transpose(), at), valueAt(G, { ...at, im: -at.im }).transpose()]);
      expectIdentity((at) => [valueAt(G.conjugate(), at), valueAt(G, at).transpose()], { points: boundaryPoints(ts) });
    }
  });

  it('expands 1×1 operands', () => {
    const G = randomSystem(new Random(2), 2, 3);
    expectSameResponse(G.mul(2), G.add(G));
    expectSameResponse(G.rdiv(0.5), G.add(G));
    expectSameResponse(lag().mul(G), blockDiagonal(lag(), lag()).mul(G));
    expectSameResponse(lag().ldiv(G).mul(lag()), G);
    expectSameResponse(G.add(1), G.add(Matrix.build(2, 3, () => 1)));
  });

  it('divides factors with common states without doubling them', () => {
    const M = randomSystem(new Random(3), 2, 2).with({ D: Matrix.identity(2) });
    const N = M.with({ C: M.C.rowRange(1), D: [[3, 4]] });
    expect(N.rdiv(M).order).toBe(M.inv().order);
    expectSameResponse(N.rdiv(M), N.mul(M.inv()));
  });

  it('does not pivot on a D that is only noise', () => {
    expectSameResponse(lag().with({ D: 1e-17 }).inv(), dss(tf([1, 0.5], [1])), { tol: 1e-14 });
  });

  it('keeps a singular algebraic loop as an equation', () => {
    expectSameResponse(feedback(tf([-1, 0], [1, 1])), dss(tf([-1, 0], [1])));
    expectError(() => feedback(1, 1, { sign: 1 }), 'no-solution', /ill-posed/);
  });

  it('refuses to invert a singular system, whatever its units', () => {
    const random = new Random(4);
    const singular = randomSystem(random, 3, 2).mul(randomSystem(random, 2, 3));
    for (const G of [
      singular,
      singular.mul(1e-9),
      dss(0),
      dss([
        [1, 2],
        [2, 4],
      ]),
      lag().sub(lag()),
    ]) {
      expectError(() => G.inv(), 'no-solution', /G is singular/);
    }
    expectError(() => lag().rdiv(0), 'no-solution', /H is singular/);
    expectError(() => hcat(1, 2).inv(), 'dimension', /1×2/);
  });

  it('finds the common sampling time', () => {
    expect(lag(0.1).add(2).ts).toBe(0.1);
    expect(dss(2).mul(lag(-1)).ts).toBe(-1);
    expect(hcat(lag(-1), 1, lag(0.5)).ts).toBe(0.5);
    expect(lag(0.1 * 3).add(lag(0.3)).ts).toBe(0.1 * 3);
    expect(toSystems({ G: 1, F: lag(2) }).G.ts).toBe(2);
    expectError(() => lag().add(lag(0.1)), 'sampling-time', /G \(continuous time\) and H .*0\.1/);
    expectError(() => vcat(lag(-1), lag()), 'sampling-time', /G1 .* G2/);
    expectError(() => feedback(lag(1), lag(2)), 'sampling-time');
  });

  it('names sizes and indices that do not fit', () => {
    const G = randomSystem(new Random(5), 2, 3);
    expectError(() => G.mul(G), 'dimension', /G is 2×3 and H is 2×3/);
    expectError(() => G.add(G.transpose()), 'dimension', /same size/);
    expectError(() => hcat(G, 1), 'dimension', /G2 is 1×1/);
    expectError(() => feedback(G, G), 'dimension', /H must be 3×2/);
    expectError(() => G.select([2]), 'dimension', /rows\[0\] is 2/);
    expectError(() => xperm(G, [0, 0]), 'dimension', /once/);
  });
});
