/** Orders at which the staircases scale their rotations, defer their sweeps, and work in panels. */
import { describe, expect, it } from 'vitest';
import { randomOrthogonal } from '../../src/lapack/index.js';
import { eigenvalues } from '../../src/lapack/schur.js';
import { Matrix, Random } from '../../src/matrix/index.js';
import {
  ab08nd,
  ag08bd,
  mb04ud,
  mb04vd,
  slGstra,
  slKlf,
  tb01ud,
  tg01bd,
  tg01hd,
  tg01jd,
} from '../../src/slicot/index.js';
import { expectSamePencil } from '../support/pencil-forms.js';
import { hiddenPencil, spectralDistance } from '../support/pencils.js';
import { expectSameResponse } from '../support/responses.js';
import { expectStaircase, expectTransformed, matricesOf, subdiagonals } from '../support/staircases.js';

/** Entries that give sines near 1, sines of all sizes, and sweeps of all lengths. */
const ENTRIES: Record<string, (random: Random, i: number, j: number) => number> = {
  dense: (random) => random.normal(),
  scattered: (random) => random.normal() * 10 ** random.uniform(-8, 0),
  decaying: (random, i, j) => random.normal() * 8 ** -Math.abs(i - j),
  sparse: (random, i, j) => (Math.abs(i - j) < 2 || random.uniform() < 0.02 ? random.normal() : 0),
};

/** The last `hidden` states are uncontrollable, behind exact zeros. */
function model(kind: string, n: number, m: number, hidden = 0) {
  const random = new Random(n + m);
  const entries = (rows: number, cols: number) =>
    Matrix.build(rows, cols, (i, j) => (i >= n - hidden && j < n - hidden ? 0 : ENTRIES[kind](random, i, j)));
  return { a: entries(n, n), e: entries(n, n), b: entries(n, m), c: random.matrix(2, n) };
}

const SHAPES = [
  [41, 2],
  [83, 3],
  [131, 1],
  [152, 2],
  [139, 3],
  [66, 7],
];

describe.each(Object.keys(ENTRIES))('%s models', (kind) => {
  it.each(SHAPES)('TG01HD is backward stable at order %i with %i inputs', (n, m) => {
    for (const hidden of [0, 5]) {
      const input = { ...model(kind, n, m, hidden), tol: 1e-18 };
      const result = tg01hd(input);
      expect(result.ncont).toBeLessThanOrEqual(n - hidden);
      expectTransformed(input, result);
      expect(subdiagonals(result.a.columnRange(0, result.ncont))).toBe(0);
      expectStaircase(result.b, result.e, result.rtau);
      expect(tg01hd({ ...input, compq: 'N', compz: 'N' }).e).toEqual(result.e);
    }
  });

  it('TG01BD is backward stable', () => {
    const given = model(kind, 133, 2);
    const result = tg01bd(given);
    expectTransformed(given, result);
    expect([subdiagonals(result.a), subdiagonals(result.e)]).toEqual([1, 0]);
  });

  it.each(SHAPES)('MB04VD is backward stable at order %i with %i more columns', (n, m) => {
    const { a, e, b } = model(kind, n, m);
    const pencil = { a: Matrix.hcat(b, a), e: Matrix.hcat(b.scale(0), e), tol: 1e-18 };
    expectSamePencil(pencil, mb04vd({ ...mb04ud(pencil), tol: pencil.tol }));
  });
});

it.each([2 ** -940, 2 ** 570, 2 ** 1005])('TG01HD is backward stable in units of %d', (unit) => {
  const given = model('scattered', 130, 2);
  const scaled = ({ a, e, b, c }, by) => ({ a: a.scale(by), e: e.scale(by), b: b.scale(by), c: c.scale(by) });
  const result = tg01hd({ ...scaled(given, unit), tol: 2 ** -1000 });
  expect(result.ncont).toBe(130);
  expectTransformed(given, scaled(result, 1 / unit), result.q, result.z);
});

it('TG01JD finishes the one phase that removes something', () => {
  const given = model('dense', 130, 2, 4);
  const result = tg01jd({ ...given, equil: 'N', restore: true });
  expect(result.infred.slice(0, 4)).toEqual([4, -1, -1, -1]);
  expectSameResponse(matricesOf(result), matricesOf(given));
});

describe.each(Object.keys(ENTRIES))('%s standard models', (kind) => {
  it.each([...SHAPES, [90, 30]])('TB01UD is backward stable at order %i with %i inputs', (n, m) => {
    for (const hidden of [0, 30]) {
      const { a, b, c } = model(kind, n, m, hidden);
      const result = tb01ud({ a, b, c, tol: 1e-18 });
      expectTransformed({ a, b, c }, result, result.z, result.z);
      expectStaircase(result.b, result.a, result.nblk);
    }
  });
});

/** The zeros are those of the hidden states, which show only at the end of a long staircase. */
it.each([2, 3, 5])('AB08ND and AG08BD find the zeros behind %i inputs and one output', (m) => {
  const [n, hidden] = [150, 35];
  const { b, c, ...dense } = model('dense', n, m, hidden);
  // Small zeros keep the rounding errors from growing along the staircase.
  const a = Matrix.build(n, n, (i, j) => dense.a.get(i, j) / (i < n - hidden ? 1 : 100));
  const e = Matrix.identity(n).add(dense.e, 0.03);
  const block = (M: Matrix) => M.block(n - hidden, n, n - hidden, n);
  const [wide, tall] = [
    { a, e, b, c: c.rowRange(0, 1) },
    { a: a.transpose(), e: e.transpose(), b: c.rowRange(0, 1).transpose(), c: b.transpose() },
  ];
  for (const system of [wide, tall]) {
    const { af, bf } = ab08nd({ a: system.a, b: system.b, c: system.c });
    expect(spectralDistance(eigenvalues(af, bf), eigenvalues(block(a), Matrix.identity(hidden)))).toBeLessThan(1e-9);
    const reduced = ag08bd(system);
    expect(spectralDistance(eigenvalues(reduced.a, reduced.e), eigenvalues(block(a), block(e)))).toBeLessThan(1e-9);
  }
});

/** The pivots of D pass along the staircase if one of them is small, and leave the system before it otherwise. */
it.each([
  [12, 1],
  [12, 1e-6],
  [30, 1],
])('AG08BD finds the zeros behind %i algebraic equations, one of them of size %d', (algebraic, size) => {
  const [n, hidden] = [170, 20];
  const { a: dense, e: perturbation, b, c } = model('dense', n, 3, hidden);
  const weight = (i: number) => (i === 0 ? size : i < n - hidden ? 1 : 1e-3);
  const rows = Matrix.diagonal(Array.from({ length: n }, (_, i) => weight(i)));
  const a = rows.mul(dense);
  const e = Matrix.identity(n).add(perturbation, 0.03).setBlock(0, 0, Matrix.zeros(algebraic, n));
  const block = (M: Matrix) => M.block(n - hidden, n, n - hidden, n);
  const wide = { a, e, b: rows.mul(b), c };
  const tall = { a: a.transpose(), e: e.transpose(), b: c.transpose(), c: wide.b.transpose() };
  for (const system of [wide, tall]) {
    const reduced = ag08bd(system);
    expect([reduced.nrank, ...reduced.kronr, ...reduced.kronl]).toEqual([n + 2, n - hidden - algebraic]);
    expect(reduced.infe).toEqual(Array(algebraic + 2).fill(1));
    expect(spectralDistance(eigenvalues(reduced.a, reduced.e), eigenvalues(block(a), block(e)))).toBeLessThan(1e-9);
  }
});

/** Panels of pivots are taken whole from the first of these, and are cut short or refused in the others. */
const SINGULAR: Record<string, (random: Random, n: number, rank: number) => Matrix> = {
  dense: (random, n, rank) => random.matrix(n, rank).mul(random.matrix(rank, n)),
  graded: (random, n, rank) =>
    randomOrthogonal(random, n)
      .columnRange(0, rank)
      .mul(Matrix.diagonal(Array.from({ length: rank }, (_, k) => 10 ** ((-7 * k) / rank))))
      .mul(randomOrthogonal(random, n).rowRange(0, rank)),
  'repeated columns': (random, n, rank) => {
    const columns = random.matrix(n, rank);
    return Matrix.build(n, n, (i, j) => (j < rank ? columns.get(i, j) : 5 * columns.get(i, j % 3)));
  },
};

it.each(Object.keys(SINGULAR))('the rank of a large E is found: %s', (kind) => {
  for (const rank of [20, 141]) {
    const random = new Random(rank);
    const pencil = { a: random.matrix(160), e: SINGULAR[kind](random, 160, rank) };
    const { A, E, Q, Z, minf } = slKlf(pencil.a, pencil.e, { wantq: true, wantz: true });
    expect(minf).toEqual([160 - rank]);
    expectSamePencil(pencil, { a: A, e: E, q: Q, z: Z });
  }
});

it('MB04VD meets infinite blocks, and wide stairs, along a long staircase', () => {
  const miev = [...Array.from({ length: 30 }, () => 1), 4, 29];
  const { A, E } = hiddenPencil(new Random(1), { kr: [60, 75], miev });
  const pencil = { a: A, e: E, tol: 1e-10 };
  const result = mb04vd({ ...mb04ud(pencil), tol: pencil.tol, mode: 'S' });
  expect([result.nblcks, result.mnei]).toEqual([76, [135, 137, 63]]);
  expectSamePencil(pencil, result);
});

it.each([true, false])('two groups of inputs take turns along a long staircase, with E = I %s', (standard) => {
  const { a, e, b, c } = model('dense', 140, 4);
  const G = { A: a, E: standard ? Matrix.identity(140) : e, B: b, C: c };
  const { A, E, B, C, Q, Z, blocks } = slGstra(G, { job: 'controllability', split: 1 });
  expectTransformed({ a, e: G.E, b, c }, { a: A, e: E, b: B, c: C }, Q, Z);
  expectStaircase(B, A, blocks, [1, 3]);
});
