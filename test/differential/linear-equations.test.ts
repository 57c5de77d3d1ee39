import { describe, expect, test } from 'vitest';
import { onNative } from '../../bench/native/driver.js';
import { singularValues, upperTriangle } from '../../src/lapack/index.js';
import { schur } from '../../src/lapack/schur.js';
import { Matrix, Random } from '../../src/matrix/index.js';
import { sb03md, sb03od, sb04md, sb04od, sb04qd, sg03ad, sg03bd } from '../../src/slicot/index.js';
import { expectLyapunov, gram, relativeError, stablePencil, symmetric, units } from '../support/equations.js';
import { expectEquivalent, expectError, expectOrthogonal, expectSmall } from '../support/ratios.js';

const SEEDS = Array.from({ length: 200 }, (_, seed) => seed);
const orderFor = (random: Random, seed: number) => (seed % 60 === 59 ? 21 : random.integer(0, 8));
const isBadlyScaled = (seed: number) => seed % 5 === 4;

/** The result here and from the native library. */
const both = <T>(name: string, compute: () => T) => [compute(), onNative(name, compute).result];

/** Both refuse with this INFO. */
function expectRefusal(name: string, compute: () => unknown, info: number) {
  expect(compute).toThrow(expect.objectContaining({ info }));
  expect(() => onNative(name, compute)).toThrow(expect.objectContaining({ info }));
}

/** A stable pencil, as given or with its Schur form, and in bad units for some seeds. */
function drawPencil(seed: number, general: boolean) {
  const random = new Random(seed);
  const n = orderFor(random, seed);
  const [dico, fact, trans] = [
    random.pick(['C', 'D'] as const),
    random.pick(['N', 'F'] as const),
    random.pick(['N', 'T'] as const),
  ];
  const drawn = stablePencil(random, n, dico === 'D', general);
  const [D, inverse] = units(random, n, isBadlyScaled(seed) ? 4 : 0);
  const pencil = { A: inverse.mul(drawn.A).mul(D), E: inverse.mul(drawn.E).mul(D) };
  const form = schur(pencil.A, pencil.E);
  const given = fact === 'F' ? { a: form.A, e: form.E, q: form.Q, z: form.Z } : { a: pencil.A, e: pencil.E };
  const size = isBadlyScaled(seed) ? 2 ** random.integer(-200, 200) : 1;
  return { random, n, dico, fact, trans, pencil, given, size, discrete: dico === 'D', transposed: trans === 'T' };
}

/** The smallest singular value of the Lyapunov operator. */
function separation({ A, E }: { A: Matrix; E: Matrix }, discrete: boolean) {
  const n = A.rows;
  const kron = (P: Matrix, Q: Matrix) =>
    Matrix.build(n * n, n * n, (i, j) => P.get(Math.floor(i / n), Math.floor(j / n)) * Q.get(i % n, j % n));
  return singularValues(discrete ? kron(A, A).sub(kron(E, E)) : kron(A, E).add(kron(E, A)))[n * n - 1];
}

describe('Lyapunov equations beside the native library', () => {
  test.each(['sb03md', 'sg03ad'])('%s', (name) => {
    for (const seed of SEEDS) {
      const { random, n, dico, fact, trans, pencil, given, size, discrete, transposed } = drawPencil(
        seed,
        name === 'sg03ad',
      );
      const [job, uplo] = [random.pick(['X', 'B', 'S'] as const), random.pick(['U', 'L'] as const)];
      const C = symmetric(random.matrix(n)).scale(size);
      const triangle = uplo === 'U' ? upperTriangle(C) : upperTriangle(C).transpose();
      const [ours, native] = both(name, () => {
        if (name === 'sg03ad') return sg03ad({ dico, job, fact, trans, uplo, ...given, x: triangle });
        const result = sb03md({ dico, job, fact, trana: trans, a: given.a, u: given.q, c: C });
        return { ...result, q: result.u, z: result.u, x: result.c };
      });
      expectOrthogonal(ours.q);
      expectEquivalent(ours.q, pencil.A, ours.z, ours.a);
      expect([ours.scale, ours.iwarn]).toEqual([native.scale, native.iwarn]);
      if (job !== 'S') {
        expectLyapunov(pencil, ours.x, C, discrete, transposed);
        expect(relativeError(ours.x, native.x), `seed ${seed}`).toBeLessThan(1e-7);
      }
      if (job === 'X' || n === 0 || n > 8) continue;
      // An estimate in the 1-norm is within a factor n of the 2-norm, and seldom more than 3 too low.
      const quotient = (ours.sep ?? NaN) / separation(pencil, discrete);
      expect(Math.max(quotient, 1 / quotient), `seed ${seed}`).toBeLessThanOrEqual(3 * n);
      if (job === 'S') continue;
      const [bound, nativeBound] = [ours, native].map(({ sep = NaN, ferr = NaN }) => sep * ferr);
      expect(bound / nativeBound, `seed ${seed}`).toBeCloseTo(1, 8);
    }
  });

  test.each(['sb03od', 'sg03bd'])('%s', (name) => {
    for (const seed of SEEDS) {
      const { random, n, dico, fact, trans, pencil, given, size, discrete, transposed } = drawPencil(
        seed,
        name === 'sg03bd',
      );
      const [m, rank] = [random.integer(0, n + 3), random.integer(1, n + 1)];
      const B = random.matrix(m, rank).mul(random.matrix(rank, n)).scale(size);
      const input = { dico, fact, trans, a: given.a, q: given.q, b: transposed ? B.transpose() : B };
      const [ours, native] = both(name, () => (name === 'sb03od' ? sb03od(input) : sg03bd({ ...input, ...given })));
      const [X, nativeX] = [ours.b, native.b].map((U) => gram(transposed ? U.transpose() : U));
      expectLyapunov(pencil, X, gram(B).neg(), discrete, transposed);
      expect(relativeError(X, nativeX), `seed ${seed}`).toBeLessThan(1e-7);
      for (let k = 0; k < n; k++) expect(ours.b.get(k, k)).toBeGreaterThanOrEqual(0);
      expect([ours.scale, ours.iwarn]).toEqual([native.scale, native.iwarn]);
    }
  });

  test('warnings and refusals', () => {
    const I = Matrix.identity(2);
    const mirrored = Matrix.diagonal([1, -1]);
    const iwarn = (name: string, compute: () => { iwarn: number }) => both(name, compute).map((result) => result.iwarn);
    expect(iwarn('sb03md', () => sb03md({ a: mirrored, c: I }))).toEqual([3, 3]);
    // SLICOT 5.0 misses the warning that its manual describes for these singular equations.
    expect(iwarn('sg03ad', () => sg03ad({ a: mirrored, e: I, x: I }))).toEqual([4, 0]);
    expect(iwarn('sg03ad', () => sg03ad({ dico: 'D', a: mirrored, e: I, x: I }))).toEqual([3, 0]);
    expect(iwarn('sb03od', () => sb03od({ a: I.scale(-1e-310), b: I }))).toEqual([1, 1]);
    // A change of A in its last bit makes this one unstable, which the manual gives as the meaning of the warning.
    expect(iwarn('sb03od', () => sb03od({ a: Matrix.diagonal([-1, -1e-18]), b: I }))).toEqual([1, 0]);

    const [full, I3] = [new Random(1).matrix(3).add(Matrix.identity(3), -9), Matrix.identity(3)];
    const realPair = Matrix.from([
      [-3, 1],
      [1, -3],
    ]);
    expectRefusal('sb03od', () => sb03od({ a: mirrored, b: I }), 2);
    expectRefusal('sb03od', () => sb03od({ fact: 'F', a: mirrored, q: I, b: I }), 3);
    expectRefusal('sb03od', () => sb03od({ fact: 'F', a: full, q: I3, b: I3 }), 4);
    expectRefusal('sb03od', () => sb03od({ fact: 'F', a: realPair, q: I, b: I }), 5);
    expectRefusal('sg03ad', () => sg03ad({ fact: 'F', a: full, e: I3, q: I3, z: I3, x: I3 }), 1);
    expectRefusal('sg03bd', () => sg03bd({ fact: 'F', a: full, e: I3, q: I3, z: I3, b: I3 }), 2);
    expectRefusal('sg03bd', () => sg03bd({ fact: 'F', a: realPair, e: I, q: I, z: I, b: I }), 3);
    expectRefusal('sg03bd', () => sg03bd({ a: mirrored, e: I, b: I }), 5);
    expectRefusal('sg03bd', () => sg03bd({ dico: 'D', a: mirrored, e: I, b: I }), 6);
    expectError(() => sb03md({ fact: 'F', a: I, c: I }), 'option', /sb03md: u/);
  });

  test('scale keeps the solution from overflowing', () => {
    const { c, scale } = sb03md({ a: -1e-100, c: -2e250 });
    expect(scale).toBeLessThan(1);
    expect((c.get(0, 0) * 1e-100) / (scale * 1e250)).toBeCloseTo(1, 14);
    const factor = sb03od({ a: -5e-201, b: 1e250 });
    expect((factor.b.get(0, 0) * 1e-100) / (factor.scale * 1e250)).toBeCloseTo(1, 14);
  });
});

describe('Sylvester equations beside the native library', () => {
  function drawCoefficient(random: Random, seed: number) {
    const n = orderFor(random, seed);
    const [D, inverse] = units(random, n, isBadlyScaled(seed) ? 4 : 0);
    return inverse.mul(random.matrix(n)).mul(D);
  }

  test.each([
    ['sb04md', sb04md],
    ['sb04qd', sb04qd],
  ])('%s', (name, solver) => {
    for (const seed of SEEDS) {
      const random = new Random(seed);
      const [full, b] = [drawCoefficient(random, seed), drawCoefficient(random, seed)];
      const a =
        seed % 7 === 0
          ? full.mul(Matrix.identity(full.rows, full.rows >> 1)).mul(Matrix.identity(full.rows >> 1, full.rows))
          : full;
      const c = random.matrix(a.rows, b.rows);
      const [ours, native] = both(name, () => solver({ a, b, c }));
      const X = ours.c;
      if (name === 'sb04md') expectSmall(a.mul(X).add(X.mul(b)).sub(c), (a.norm() + b.norm()) * X.norm());
      else expectSmall(X.add(a.mul(X).mul(b)).sub(c), (1 + a.norm() * b.norm()) * X.norm());
      expect(relativeError(X, native.c), `seed ${seed}`).toBeLessThan(1e-7);
      if (c.data.length === 0) continue;
      expectEquivalent(ours.z, b.transpose(), ours.z, ours.b);
      if (a === full && a.rows <= 8) {
        expect(relativeError(ours.a, native.a), `seed ${seed}`).toBeLessThan(1e-7);
        ours.tau.forEach((tau, k) => expect(tau).toBeCloseTo(native.tau[k], 7));
      }
    }
    expectRefusal(name, () => solver({ a: 1, b: -1, c: 1 }), 2);
  });

  test('sb04od', () => {
    for (const seed of SEEDS) {
      const random = new Random(seed);
      const reduce = random.pick(['R', 'A', 'B', 'N'] as const);
      const [trans, jobd] = [random.pick(['N', 'N', 'T'] as const), random.pick(['N', 'D', 'F', '1', '2'] as const)];
      const [{ A: a, E: d }, { A: b, E: e }] = ['RA', 'RB'].map((reduced) => {
        const A = drawCoefficient(random, seed);
        const E = random.matrix(A.rows);
        return reduced.includes(reduce) ? { A, E } : schur(A, E);
      });
      const [c, f] = [random.matrix(a.rows, b.rows), random.matrix(a.rows, b.rows)];
      const [ours, native] = both('sb04od', () => sb04od({ reduce, trans, jobd, a, b, c, d, e, f }));
      const [R, L] = [ours.c, ours.f];
      if (c.data.length === 0) {
        expect([ours.scale, ours.dif]).toEqual([native.scale, native.dif]);
        continue;
      }
      if (ours.p.rows > 0) expectEquivalent(ours.p, d, ours.q, ours.d);
      if (ours.u.rows > 0) expectEquivalent(ours.u, b, ours.v, ours.b);
      // The estimate depends on the order of the eigenvalues, and on signs that LAPACK picks by comparing rounded sums.
      if (ours.dif !== undefined) {
        const quotient = ours.dif / (native.dif ?? NaN);
        expect(Math.max(quotient, 1 / quotient), `seed ${seed}`).toBeLessThan(reduce === 'N' ? 2 : 30);
      }
      if (trans === 'N' && (jobd === '1' || jobd === '2')) continue;
      const residuals =
        trans === 'N'
          ? [a.mul(R).sub(L.mul(b)).sub(c), d.mul(R).sub(L.mul(e)).sub(f)]
          : [a.transposeMul(R).add(d.transposeMul(L)).sub(c), R.mulTranspose(b).add(L.mulTranspose(e)).add(f)];
      expectSmall(Matrix.vcat(...residuals), (a.norm() + b.norm() + d.norm() + e.norm()) * (R.norm() + L.norm()));
      expect(relativeError(Matrix.vcat(R, L), Matrix.vcat(native.c, native.f)), `seed ${seed}`).toBeLessThan(1e-7);
    }
    expectRefusal('sb04od', () => sb04od({ a: 1, b: 1, c: 1, d: 1, e: 1, f: 1 }), 3);
    const [full, column] = [new Random(1).matrix(3), new Random(2).matrix(3, 1)];
    const input = { reduce: 'N', a: full, b: 1, c: column, d: Matrix.identity(3), e: 1, f: column } as const;
    expectRefusal('sb04od', () => sb04od(input), 2);
  });
});
