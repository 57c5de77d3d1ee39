import { describe, expect, test } from 'vitest';
import { onNative } from '../../bench/native/driver.js';
import { randomOrthogonal, upperTriangle } from '../../src/lapack/index.js';
import { eigenvalues } from '../../src/lapack/schur.js';
import { Matrix, Random } from '../../src/matrix/index.js';
import { ab08md, ab08nd, ag08bd, mb03od, mb04ud, mb04vd, tg01fd } from '../../src/slicot/index.js';
import { eigenvaluesOf, hiddenPencil, hiddenSystem, randomStructure, spectralDistance } from '../support/pencils.js';
import { expectError, expectSmall } from '../support/ratios.js';
import { expectSamePencil, expectStaircase, expectSvdLike, expectTriangular } from '../support/pencil-forms.js';

const SEEDS = 240;

/** Runs the check on each seed, and names the seed that fails. */
function forSeeds(check) {
  for (let seed = 0; seed < SEEDS; seed++) {
    try {
      check(new Random(seed), seed);
    } catch (error) {
      error.message = `seed ${seed}: ${error.message}`;
      throw error;
    }
  }
}

const both = (routine, input) => [routine(input), onNative(routine.name, () => routine(input)).result];
const unitOf = (random) => random.pick([1, 1, 1, 1e-9, 1e9]);
const smallStructure = (random) => randomStructure(random, random.integer(0, 12), { longest: 3, radius: 1 });
const pick = (result, ...names) => Object.fromEntries(names.map((name) => [name, result[name]]));

function lowRank(random, rows, cols) {
  const rank = random.integer(0, Math.min(rows, cols) + 1);
  return random.matrix(rows, rank).mul(random.matrix(rank, cols));
}

/** A mode and a start for the factors, in turn. */
function factorModes(random, seed, m, n, names = ['jobq', 'jobz']) {
  const [left, right] = ['NIU'[seed % 3], 'NIU'[Math.floor(seed / 3) % 3]];
  const start = (job, size) => (job === 'U' ? randomOrthogonal(random, size) : undefined);
  return { [names[0]]: left, [names[1]]: right, q: start(left, m), z: start(right, n) };
}

/** In any mode the form is the same, and each factor is left out, returned or multiplied on. */
function expectFactorModes(result, full, { q, z }, jobs) {
  expectSmall(result.a.sub(full.a), full.a.norm());
  [
    ['q', q],
    ['z', z],
  ].forEach(([name, start], k) => {
    if (jobs[k] === 'N') expect(result[name].rows).toBe(0);
    else expectSmall(result[name].sub(start?.mul(full[name]) ?? full[name]), 1, name);
  });
}

describe('beside the native routines', () => {
  test('MB03OD: the same rank, pivots, factor and estimates', () => {
    forSeeds((random, seed) => {
      const [m, n, unit] = [random.integer(0, 9), random.integer(0, 9), unitOf(random)];
      const graded = Matrix.diagonal(Array.from({ length: n }, () => (seed % 2 ? 1 : 10 ** -random.uniform(0, 6))));
      const A = lowRank(random, m, n).mul(graded).scale(unit);
      const jobqr = seed % 4 === 0 ? 'N' : 'Q';
      const jpvt = Array.from({ length: n }, () => Number(seed % 5 === 0 && random.uniform() < 0.3));
      const a = jobqr === 'N' ? mb03od({ a: A }).a : A;
      const [rcond, svlmax] = [random.pick([1e-10, 1e-4, 0.05]), random.pick([0, 10 * unit])];
      const [ours, theirs] = both(mb03od, { jobqr, a, jpvt, rcond, svlmax });
      const { rank } = theirs;
      expect(ours.rank).toBe(rank);
      expect(ours.jpvt.slice(0, rank)).toEqual(theirs.jpvt.slice(0, rank));
      const [R, nativeR] = [ours, theirs].map((result) => upperTriangle(result.a.block(0, rank, 0, rank)));
      expectSmall(R.sub(nativeR), A.norm(), 'R');
      // At rank 0 the manual puts |R(1, 1)| last, and the native routine first.
      const sval = rank === 0 ? theirs.sval.toReversed() : theirs.sval;
      expectSmall(Matrix.from([ours.sval]).sub(Matrix.from([sval])), A.norm(), 'sval');
    });
  });

  test('MB04UD: the same rank, stairs and echelon form', () => {
    forSeeds((random, seed) => {
      const [m, n, unit] = [random.integer(0, 9), random.integer(0, 9), unitOf(random)];
      const pencil = { a: random.matrix(m, n), e: lowRank(random, m, n).scale(unit), tol: 1e-10 * unit };
      const [ours, theirs] = both(mb04ud, pencil);
      expect(ours.ranke).toBe(theirs.ranke);
      // With no columns, the native routine returns before it sets ISTAIR.
      if (n > 0) expect(ours.istair).toEqual(theirs.istair);
      expectSamePencil(pencil, ours);
      expectTriangular(ours.e, n - m);
      expectSmall(ours.e.sub(theirs.e), pencil.e.norm(), 'E');
      const modes = factorModes(random, seed, m, n);
      expectFactorModes(mb04ud({ ...pencil, ...modes }), ours, modes, [modes.jobq, modes.jobz]);
    });
  });

  test('MB04VD: the same block sizes, in the documented form', () => {
    forSeeds((random, seed) => {
      const { A, E } = hiddenPencil(random, smallStructure(random));
      const [unit, mode] = [unitOf(random), random.pick(['B', 'T', 'S'])];
      const pencil = { a: A.scale(unit), e: E.scale(unit), tol: 1e-10 * unit };
      const input = { ...mb04ud(pencil), mode, tol: pencil.tol };
      const [ours, theirs] = both(mb04vd, input);
      const sizes = (result) => pick(result, 'nblcks', 'nblcki', 'imuk', 'inuk', 'imuk0', 'mnei');
      // With no rows, the native routine gives each column a stair of its own, which would mean indices 0, 1, 2, …
      const oneStair = { nblcks: 1, imuk: [A.cols], inuk: [0] };
      expect(sizes(ours)).toEqual(sizes({ ...theirs, ...(A.rows === 0 && A.cols > 0 && oneStair) }));
      expectSamePencil(pencil, ours);
      expectStaircase(ours, mode);
      const modes = factorModes(random, seed, A.rows, A.cols);
      const fresh = mb04vd({ ...input, jobq: 'I', jobz: 'I' });
      expectFactorModes(mb04vd({ ...input, ...modes }), fresh, modes, [modes.jobq, modes.jobz]);
    });
  });

  test('TG01FD: the same ranks, in the documented form', () => {
    forSeeds((random, seed) => {
      const { A, E } = hiddenPencil(random, smallStructure(random));
      const unit = unitOf(random);
      const [a, e] = [
        A.scale(unit),
        random
          .matrix(A.rows)
          .mul(E)
          .scale(unit * random.pick([1e-3, 1, 1e3])),
      ];
      const [b, c] = [random.matrix(a.rows, random.integer(0, 2)), random.matrix(random.integer(0, 2), a.cols)];
      const input = { joba: random.pick(['N', 'R', 'T']), a, e, b, c, tol: 1e-10 };
      const [ours, theirs] = both(tg01fd, input);
      const { ranke, rnka22, q, z } = ours;
      expect([ranke, rnka22]).toEqual([theirs.ranke, theirs.rnka22]);
      expectSamePencil(input, ours);
      expectSmall(q.transposeMul(b).sub(ours.b), b.norm(), 'B');
      expectSmall(c.mul(z).sub(ours.c), c.norm(), 'C');
      expectSvdLike(ours.e, ranke);
      if (input.joba !== 'N') expectSvdLike(ours.a.block(ranke, a.rows, ranke, a.cols), rnka22, input.joba === 'T');
      const modes = factorModes(random, seed, a.rows, a.cols, ['compq', 'compz']);
      expectFactorModes(tg01fd({ ...input, ...modes }), ours, modes, [modes.compq, modes.compz]);
    });
  });

  /** A system of known structure. One that is to be balanced has its states in units far apart. */
  function knownSystem(random, isDescriptor) {
    const structure = smallStructure(random);
    const inPoles = isDescriptor ? random.integer(0, structure.miev.length) : 0;
    const { A, E, B, C, D } = hiddenSystem(random, structure, { inPoles });
    const equil = random.pick(['N', 'S']);
    const units = Array.from({ length: A.rows }, () => (equil === 'S' ? 2 ** random.integer(-6, 6) : 1));
    const [T, inverse] = [Matrix.diagonal(units), Matrix.diagonal(units.map((unit) => 1 / unit))];
    const system = { equil, a: inverse.mul(A).mul(T), b: inverse.mul(B), c: C.mul(T), d: D, tol: 1e-10 };
    return { structure, system: isDescriptor ? { ...system, e: inverse.mul(E).mul(T) } : system };
  }

  test('AB08ND and AB08MD: the same ranks, indices and zeros, which are those built in', () => {
    forSeeds((random) => {
      const { structure, system } = knownSystem(random, false);
      const [ours, theirs] = both(ab08nd, system);
      const counts = (result) => pick(result, 'nu', 'rank', 'dinfz', 'infz', 'kronr', 'kronl');
      expect(counts(ours)).toEqual(counts(theirs));
      expect([ours.kronr, ours.kronl, ours.rank]).toEqual([structure.kr, structure.kl, structure.miev.length]);
      for (const { af, bf } of [ours, theirs]) {
        expect(spectralDistance(eigenvalues(af, bf), eigenvaluesOf(structure))).toBeLessThan(1e-10);
      }
      if (ours.rank === 0) expect(ours.bf.isIdentity()).toBe(true);
      expect(both(ab08md, system)).toEqual([{ rank: ours.rank }, { rank: ours.rank }]);
    });
  });

  test('AG08BD: the same ranks, indices and zeros, which are those built in', () => {
    forSeeds((random, seed) => {
      const { structure, system } = knownSystem(random, true);
      const { A: a, E: e } = hiddenPencil(random, structure);
      const rectangular = { a, e, b: Matrix.zeros(a.rows, 0), c: Matrix.zeros(0, a.cols), tol: 1e-10 };
      const [ours, theirs] = both(ag08bd, seed % 4 === 0 ? rectangular : system);
      const counts = (result) => pick(result, 'nfz', 'nrank', 'niz', 'dinfz', 'infz', 'kronr', 'infe', 'kronl');
      expect(counts(ours)).toEqual(counts(theirs));
      // The native IWORK(1) counts the infinite blocks, which is the rank that the manual names only if E is invertible.
      expect(theirs.rank).toBe(theirs.ninfe);
      if (seed % 4 > 0) expect(ours.rank).toBe(system.d.cols - structure.kr.length);
      expect([ours.kronr, ours.kronl, ours.infe]).toEqual([structure.kr, structure.kl, structure.miev]);
      for (const result of [ours, theirs]) {
        expect(spectralDistance(eigenvalues(result.a, result.e), eigenvaluesOf(structure))).toBeLessThan(1e-10);
      }
    });
  });

  test('TOL has the same meaning, and the same default', () => {
    forSeeds((random, seed) => {
      // The value at stake lies on either side of the tolerance.
      const tol = random.pick([0, 1e-6]);
      const small = (tol || 1e-15) * 10 ** random.uniform(-1.5, 1.5);
      const [a, e] = [Matrix.diagonal([1, 2, seed % 2 ? small : 3]), Matrix.diagonal([2, 1, seed % 2 ? 0 : small])];
      const system = { a, b: [[1], [0], [0]], c: [[1, 0, 0]], d: small, tol };
      const { b, c } = system;
      const readings = [
        [ab08nd, system, 'nu'],
        [ab08md, { ...system, c: [[0, 0, 0]] }, 'rank'],
        [ag08bd, { ...system, e }, 'nfz', 'nrank'],
        [tg01fd, { joba: 'T', a, e, b, c, tol }, 'ranke', 'rnka22'],
        [mb04ud, { a, e, tol }, 'ranke'],
        [mb04vd, { ...mb04ud({ a, e, tol }), tol }, 'inuk'],
      ];
      for (const [routine, input, ...names] of readings) {
        const [ours, theirs] = both(routine, input);
        expect(pick(ours, ...names), routine.name).toEqual(pick(theirs, ...names));
      }
    });
  });
});

test('bad arguments are refused by name', () => {
  const system = { a: 1, e: 1, b: 1, c: 1 };
  expectError(() => ag08bd({ ...system, tol: 1 }), 'option', /ag08bd: tol/);
  expectError(() => tg01fd({ ...system, compq: 'U' }), 'option', /tg01fd: q/);
  expectError(() => ab08nd({ a: 1, b: [[1], [2]], c: 1 }), 'dimension', /ab08nd: b/);
  expectError(() => mb03od({ a: 1, jpvt: [0, 0] }), 'dimension', /jpvt/);
  expectError(() => mb04vd({ a: 1, e: 1, ranke: 1, istair: [2] }), 'dimension', /istair/);
});
