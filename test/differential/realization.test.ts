import { describe, expect, it } from 'vitest';
import { onNative } from '../../bench/native/driver.js';
import { randomOrthogonal, upperTriangle } from '../../src/lapack/index.js';
import { Matrix, Random, withMargin } from '../../src/matrix/index.js';
import * as slicot from '../../src/slicot/index.js';
import { dualModel } from '../../src/slicot/realization/model.js';
import { scaleColumns, scaleRows } from '../../src/slicot/realization/scaling.js';
import { expectError, expectSmall } from '../support/ratios.js';
import { expectSameResponse } from '../support/responses.js';
import {
  expectStaircase,
  expectTransformed,
  matricesOf,
  modelWithHiddenParts,
  subdiagonals,
  sum,
} from '../support/staircases.js';

const TRIALS = 240;

/** Above the errors that usually grow along these short staircases. */
const tol = 1e-9;

const both = (name: string, input) => [slicot[name](input), onNative(name, () => slicot[name](input)).result];
const fields = (result, ...names: string[]) => names.map((name) => result[name]);

/** Two correct routines may differ only where a value lies so near the tolerance that rounding errors decide. */
function isCloseCall(compute: () => unknown) {
  const { kept, dropped, tol: bound } = withMargin(compute).margin;
  return kept < 10 * bound || dropped > bound / 10;
}

function trials(seed: number, check: (random: Random, trial: number) => void) {
  const random = new Random(seed);
  for (let trial = 0; trial < TRIALS; trial++) check(random, trial);
}

const scattered = (random: Random, rows: number, cols: number) =>
  Matrix.build(rows, cols, () => (random.uniform() < 0.4 ? 0 : random.normal() * 10 ** random.uniform(-4, 4)));

function badlyScaled(random: Random, { a, e, b, c }) {
  const units = () => Array.from({ length: a.rows }, () => 10 ** random.uniform(-3, 3));
  const right = units();
  const left = e ? units() : right.map((unit) => 1 / unit);
  const scaled = (M) => scaleRows(scaleColumns(M, right), left);
  return { a: scaled(a), ...(e && { e: scaled(e) }), b: scaleRows(b, left), c: scaleColumns(c, right) };
}

describe('TB01ID', () => {
  it('finds the factors of the native routine', () => {
    trials(1, (random, trial) => {
      const [n, m, p] = [trial % 7, random.integer(0, 3), random.integer(0, 3)];
      const model = { a: scattered(random, n, n), b: scattered(random, n, m), c: scattered(random, p, n) };
      const [ours, theirs] = both('tb01id', { ...model, job: 'ABCN'[trial % 4], maxred: random.pick([0, 2, 1e4]) });
      ours.scale.forEach((factor, k) => expect(factor / theirs.scale[k]).toBeCloseTo(1, 12));
      expect(Math.abs(ours.maxred - theirs.maxred)).toBeLessThanOrEqual(1e-12 * theirs.maxred);
      for (const name of ['a', 'b', 'c']) expectSmall(ours[name].sub(theirs[name]), theirs[name].norm(), name);
    });
  });
});

describe('TG01AD', () => {
  /** The logarithms whose sum of squares is to be least, for a scaling of the model. */
  function logarithms({ a, e, b, c, job, thresh }, { lscale, rscale }) {
    const terms = (M, factor) =>
      M.toArray().flatMap((row, i) =>
        row.flatMap((x, j) => (Math.abs(x) > thresh ? [Math.abs(x) * factor(i, j)] : [])),
      );
    const largestInRows = (M) => Matrix.build(M.rows, 1, (i) => M.rowRange(i, i + 1).maxAbs());
    return [
      ...[a, e].flatMap((M) => terms(M, (i, j) => lscale[i] * rscale[j])),
      ...('AB'.includes(job) ? terms(largestInRows(b), (i) => lscale[i]) : []),
      ...('AC'.includes(job) ? terms(largestInRows(c.transpose()), (j) => rscale[j]) : []),
    ].map(Math.log10);
  }
  const objective = (values: number[]) => sum(values.map((value) => value * value));

  it('finds the factors of the native routine, or better ones where that diverges', () => {
    let differences = 0;
    trials(2, (random, trial) => {
      const [l, n, m, p] = [random.integer(0, 6), trial % 7, random.integer(0, 3), random.integer(0, 3)];
      const [a, e, b, c] = [
        scattered(random, l, n),
        scattered(random, l, n),
        scattered(random, l, m),
        scattered(random, p, n),
      ];
      const input = { a, e, b, c, job: 'ABCN'[trial % 4], thresh: random.pick([0, 0, 1e-2]) };
      const [ours, theirs] = both('tg01ad', input);
      const exponents = ({ lscale, rscale }) =>
        [...lscale, ...rscale].map((factor) => Math.round(Math.log10(factor))).join();
      if (exponents(ours) !== exponents(theirs)) {
        differences++;
        expect(objective(logarithms(input, ours))).toBeLessThanOrEqual(objective(logarithms(input, theirs)));
      }
      for (const factor of [...ours.lscale, ...ours.rscale]) {
        expect(Math.log10(factor)).toBeCloseTo(Math.round(Math.log10(factor)), 12);
      }
      const scaled = (M) => scaleRows(scaleColumns(M, ours.rscale), ours.lscale);
      const expected = { a: scaled(a), e: scaled(e), b: scaleRows(b, ours.lscale), c: scaleColumns(c, ours.rscale) };
      for (const [name, M] of Object.entries(expected)) expectSmall(ours[name].sub(M), M.norm(), name);
    });
    expect(differences).toBeLessThan(5);
  });

  it('takes no step from rounding errors, where the native iteration diverges', () => {
    const filled = (rows, cols, value) => Matrix.build(rows, cols, () => value);
    const input = { job: 'B', a: filled(3, 3, 1), e: filled(3, 3, 1), b: filled(3, 1, 1e40), c: filled(1, 3, 1) };
    const [ours, theirs] = both('tg01ad', input);
    expect(ours.b.maxAbs()).toBeLessThan(1e40);
    expect(theirs.b.maxAbs()).toBeGreaterThan(1e40);
  });
});

describe('TB01UD', () => {
  it('finds the stairs of the native routine, and an orthogonal Z in both of its forms', () => {
    trials(3, (random, trial) => {
      const hidden = modelWithHiddenParts(random, true);
      const model = trial % 5 === 0 ? { ...hidden, a: hidden.a.scale(1e8), b: hidden.b.scale(1e7) } : hidden;
      const jobz = 'NFI'[trial % 3];
      const [ours, theirs] = both('tb01ud', { ...model, jobz, tol });
      expect(fields(ours, 'ncont', 'indcon', 'nblk')).toEqual(fields(theirs, 'ncont', 'indcon', 'nblk'));
      expectStaircase(ours.b, ours.a, ours.nblk);
      const n = model.a.rows;
      let Z = jobz === 'F' ? Matrix.identity(n) : ours.z;
      for (let k = 0; k < n && jobz === 'F'; k++) {
        const v = Matrix.build(n, 1, (i) => (i > k ? ours.z.get(i, k) : Number(i === k)));
        Z = Z.add(Z.mul(v).mulTranspose(v), -ours.tau[k]);
      }
      if (jobz === 'N') expect(Z.rows).toBe(0);
      else expectTransformed(model, ours, Z, Z);
    });
  });

  it.each([1, 3, 30])('gives the native matrices across several panels, with %i inputs', (m) => {
    const random = new Random(m);
    const model = { a: random.matrix(70), b: random.matrix(70, m), c: random.matrix(2, 70) };
    const [ours, theirs] = both('tb01ud', model);
    expect(ours.nblk).toEqual(theirs.nblk);
    expectTransformed(model, ours, ours.z, ours.z);
    expect(ours.a.sub(theirs.a).norm()).toBeLessThan(1e-9 * theirs.a.norm());
  });
});

describe('TB01PD', () => {
  it('finds the order and the stairs of the native routine, and keeps the transfer function', () => {
    trials(4, (random, trial) => {
      const hidden = modelWithHiddenParts(random, true);
      const [job, equil] = ['MCO'[trial % 3], 'SN'[trial % 2]];
      const model = equil === 'S' ? badlyScaled(random, hidden) : hidden;
      const [ours, theirs] = both('tb01pd', { ...model, job, equil, tol });
      expect(fields(ours, 'nr', 'iwork')).toEqual(fields(theirs, 'nr', 'iwork'));
      const { A, B } = job === 'C' ? matricesOf(ours) : dualModel(matricesOf(ours));
      expectStaircase(B, A, ours.iwork);
      expectSameResponse(matricesOf(ours), matricesOf(hidden), { floor: 1 });
    });
  });
});

describe('TG01BD', () => {
  it('gives the form of the native routine, by orthogonal transformations', () => {
    trials(5, (random, trial) => {
      const [n, m, p] = [trial % 13, random.integer(0, 3), random.integer(0, 3)];
      const ilo = random.pick([1, random.integer(1, Math.max(1, n))]);
      const ihi = n === 0 ? 0 : random.pick([n, random.integer(ilo, n)]);
      const entry = trial % 5 === 0 ? () => random.normal() * 10 ** random.uniform(-6, 6) : () => random.normal();
      const square = () => Matrix.build(n, n, (i, j) => (i <= j || (j >= ilo - 1 && i < ihi) ? entry() : 0));
      const jobe = 'GU'[trial % 2];
      const e = jobe === 'U' ? upperTriangle(square()) : square();
      const isSingular = n > 0 && trial % 7 === 0;
      if (isSingular) e.setBlock(0, n - 1, Matrix.zeros(n, 1));
      const model = { a: square(), e, b: random.matrix(n, m), c: random.matrix(p, n) };
      const [q, z] = [randomOrthogonal(random, n), randomOrthogonal(random, n)];
      const input = { ...model, jobe, ilo, ihi };
      const [ours, theirs] = both('tg01bd', input);
      expectTransformed(model, ours);
      expect([subdiagonals(ours.a) <= 1, subdiagonals(ours.e)]).toEqual([true, 0]);
      const updated = slicot.tg01bd({ ...input, q, z });
      expectSmall(updated.q.sub(q.mul(ours.q)), 1);
      expectSmall(updated.z.sub(z.mul(ours.z)), 1);
      expectSmall(slicot.tg01bd({ ...input, compq: 'N', compz: 'N' }).b.sub(ours.b), model.b.norm());
      if (isSingular || trial % 5 === 0) return;
      // The first column of Q fixes the form up to signs.
      const moduli = (M) => new Matrix(M.rows, M.cols, M.data.map(Math.abs));
      for (const name of ['a', 'e', 'b', 'c']) {
        expect(moduli(ours[name]).sub(moduli(theirs[name])).norm()).toBeLessThanOrEqual(1e-7 * theirs[name].norm());
      }
    });
  });
});

describe.each(
  [
    ['tg01hd', 'jobcon', 'CFI', ['ncont', 'niucon', 'nrblck', 'rtau']],
    ['tg01id', 'jobobs', 'OFI', ['nobsv', 'niuobs', 'nlblck', 'ctau']],
  ].map(([routine, ...rest]) => [routine.toUpperCase(), routine, ...rest]),
)('%s', (_, routine, option, jobs, structure) => {
  it('finds the orders and the stairs of the native routine, by orthogonal transformations', () => {
    let closeCalls = 0;
    trials(6, (random, trial) => {
      const hidden = modelWithHiddenParts(random, false);
      const model = trial % 5 === 0 ? { ...hidden, a: hidden.a.scale(1e3), b: hidden.b.scale(30) } : hidden;
      const job = jobs[trial % 3];
      const input = { ...model, [option]: job, tol };
      const [ours, theirs] = both(routine, input);
      if (isCloseCall(() => slicot[routine](input))) closeCalls++;
      else expect(fields(ours, ...structure), `trial ${trial}`).toEqual(fields(theirs, ...structure));
      const [order, , , sizes] = fields(ours, ...structure);
      const { A, E, B } = routine === 'tg01hd' ? matricesOf(ours) : dualModel(matricesOf(ours));
      expectStaircase(B, job === 'F' ? A : E, sizes);
      expect(subdiagonals((job === 'F' ? E : A).columnRange(0, order))).toBe(0);
      // What the tolerance dropped is part of the residual.
      for (const name of ['a', 'e']) {
        const residual = ours.q.transposeMul(model[name]).mul(ours.z).sub(ours[name]);
        expect(residual.norm()).toBeLessThanOrEqual(
          tol * Math.hypot(model[name].norm(), model.b.norm(), model.c.norm()),
        );
      }
      const [q, z] = [randomOrthogonal(random, A.rows), randomOrthogonal(random, A.rows)];
      const updated = slicot[routine]({ ...input, q, z });
      expectSmall(updated.q.sub(q.mul(ours.q)), 1);
      expectSmall(updated.z.sub(z.mul(ours.z)), 1);
      expect(slicot[routine]({ ...input, compq: 'N', compz: 'N' }).a).toEqual(ours.a);
    });
    expect(closeCalls).toBeLessThan(5);
  });

  it('is backward stable with the default tolerance', () => {
    trials(7, (random, trial) => {
      const model = badlyScaled(random, modelWithHiddenParts(random, false));
      const { q, z, a, e } = slicot[routine]({ ...model, [option]: jobs[trial % 3] });
      const norm = Math.hypot(...Object.values(model).map((M) => M.norm()));
      expectSmall(q.transposeMul(model.a).mul(z).sub(a), norm);
      expectSmall(q.transposeMul(model.e).mul(z).sub(e), norm);
    });
  });
});

describe('TG01JD', () => {
  it('removes in each phase what the native routine does, and keeps the transfer function', () => {
    let closeCalls = 0;
    trials(8, (random, trial) => {
      const modes = { job: 'ICO'[trial % 3], systyp: random.pick(['R', 'S', 'P']), equil: trial % 4 ? 'N' : 'S' };
      // Which hidden infinite eigenvalues go with the finite ones depends on the factorization of a singular E. So the
      // phases are compared where E is invertible, and otherwise their totals.
      const isInvertible = modes.systyp === 'S' || trial % 2 === 0;
      const hidden = modelWithHiddenParts(random, false, isInvertible);
      const model = modes.equil === 'S' ? badlyScaled(random, hidden) : hidden;
      const input = { ...model, ...modes, tol, restore: true };
      if (isCloseCall(() => slicot.tg01jd(input))) return closeCalls++;
      const [ours, theirs] = both('tg01jd', input);
      const uncontrollable = ({ infred }) => Math.max(0, infred[0]) + Math.max(0, infred[1]);
      expect(uncontrollable(ours)).toBe(uncontrollable(theirs));
      if (isInvertible) expect(fields(ours, 'nr', 'infred'), `trial ${trial}`).toEqual(fields(theirs, 'nr', 'infred'));
      // A phase that the native routine undoes still overwrites the stairs in IWORK, which then no longer add up to NR.
      if (ours.infred[6] > 0) expect(sum(ours.iwork)).toBe(ours.nr);
      const lastPhase = (modes.job === 'C' ? 0 : 2) + (modes.systyp === 'S' ? 0 : 1);
      if (isInvertible && ours.infred[lastPhase] > 0) expect(ours.iwork).toEqual(theirs.iwork);
      const plain = slicot.tg01jd({ ...model, ...modes, tol });
      for (const result of [ours, plain]) {
        expect(result.nr).toBe(theirs.nr);
        expect(subdiagonals(result.a)).toBeLessThanOrEqual(result.infred[4]);
        expect(subdiagonals(result.e)).toBeLessThanOrEqual(result.infred[5]);
        expectSameResponse(matricesOf(result), matricesOf(hidden), { floor: 1 });
      }
    });
    expect(closeCalls).toBeLessThan(12);
  });
});

describe('TOL', () => {
  const model = (link: number) => ({
    a: Matrix.from([
      [3, 4, 0],
      [5, 1, 2],
      [0, link, 1],
    ]),
    b: Matrix.from([[20], [0], [0]]),
    c: Matrix.from([[1, 1, 1]]),
  });
  const norm = Math.hypot(model(0).a.norm(), 20);

  it.each([
    ['tb01ud', {}, 'ncont'],
    ['tb01pd', { job: 'C' }, 'nr'],
    ['tg01hd', { jobcon: 'F', e: Matrix.identity(3) }, 'ncont'],
    ['tg01jd', { job: 'C', systyp: 'S', e: Matrix.identity(3) }, 'nr'],
  ])('turns the decision of %s where it turns the native one', (routine, rest, order) => {
    for (const [given, bound] of [
      [1e-6, 1e-6],
      [0, (9 * Number.EPSILON) / 2],
    ]) {
      const orders = (share) =>
        both(routine, { ...model(share * bound * norm), ...rest, tol: given }).map((r) => r[order]);
      expect([...orders(0.99), ...orders(1.01)]).toEqual([2, 2, 3, 3]);
    }
  });
});

it('refuses bad arguments', () => {
  const model = { a: 1, e: 1, b: 1, c: 1 };
  expectError(() => slicot.tg01hd({ ...model, tol: 1 }), 'option', /tol/);
  expectError(() => slicot.tg01id({ ...model, compq: 'U' }), 'option', /q must be given/);
  expectError(() => slicot.tg01bd({ ...model, ihi: 2 }), 'option', /ihi/);
  expectError(() => slicot.tg01jd({ ...model, b: [[1], [2]] }), 'dimension', /b/);
  expectError(() => slicot.tb01id({ a: 1, b: 1, c: 1, maxred: 0.5 }), 'option', /maxred/);
  expectError(() => slicot.tb01pd({ a: NaN, b: 1, c: 1 }), 'not-finite', /a/);
});
