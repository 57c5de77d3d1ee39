import { expect, it } from 'vitest';
import { singularValues } from '../../src/lapack/index.js';
import { Matrix } from '../../src/matrix/index.js';
import { dualModel } from '../../src/slicot/realization/model.js';
import { tb01id, tb01pd, tb01ud, tg01ad, tg01hd, tg01id, tg01jd } from '../../src/slicot/index.js';
import { publishedData, publishedResults } from '../support/published.js';
import { expectSameResponse } from '../support/responses.js';
import { expectStaircase, expectTransformed, matricesOf, subdiagonals } from '../support/staircases.js';

function descriptorExample(routine: string, modes: number) {
  const data = publishedData(routine);
  const [n, m, p, tol] = data.numbers(4);
  const jobs = Array.from({ length: modes }, data.word);
  const model = { a: data.byRows(n, n), e: data.byRows(n, n), b: data.byRows(n, m), c: data.byRows(p, n) };
  return { model, tol, jobs, printed: publishedResults(routine) };
}

function standardExample(routine: string, modes: number) {
  const data = publishedData(routine);
  const [n, m, p, tol] = data.numbers(4);
  const jobs = Array.from({ length: modes }, data.word);
  const model = { a: data.byRows(n, n), b: data.byColumns(n, m), c: data.byRows(p, n) };
  return { model, tol, jobs, printed: publishedResults(routine) };
}

it('TB01ID: the scale factors, the matrices and the reduction of the norm to the printed digits', () => {
  const data = publishedData('TB01ID');
  const [n, m, p] = data.numbers(3);
  const [job, maxred] = [data.word(), data.number()];
  const result = tb01id({ job, maxred, a: data.byRows(n, n), b: data.byRows(n, m), c: data.byRows(p, n) });
  const printed = publishedResults('TB01ID');
  const tables = { 'matrix A': result.a, 'matrix B': result.b, 'matrix C': result.c };
  for (const [name, M] of Object.entries({ ...tables, SCALE: new Matrix(1, n, result.scale) })) {
    const numbered = Matrix.hcat(
      Matrix.build(M.rows, 1, (i) => i + 1),
      M,
    );
    printed.expectPrinted(new RegExp(`${name} .*\\n\\s*1[ \\d]*\\n`), numbered);
  }
  printed.expectPrinted(/MAXRED is/, result.maxred);
});

it('TB01UD: the order and the stairs exactly, the matrices and Z to the printed digits', () => {
  const { model, tol, jobs, printed } = standardExample('TB01UD', 1);
  const { a, b, c, z, ncont, indcon, nblk } = tb01ud({ ...model, tol, jobz: jobs[0] });
  printed.expectPrinted(/representation =/, ncont);
  printed.expectPrinted(/diagonal blocks are/, nblk);
  printed.expectPrinted(/controllability index.*=/, indcon);
  printed.expectPrinted(/dynamics matrix.*/, a.block(0, ncont, 0, ncont));
  printed.expectPrinted(/matrix B.*/, b.rowRange(0, ncont));
  printed.expectPrinted(/matrix C.*/, c.columnRange(0, ncont));
  printed.expectPrinted(/matrix Z is/, z);
});

it('TB01PD: the order exactly, the matrices to the printed digits up to the signs of the states', () => {
  const { model, tol, jobs, printed } = standardExample('TB01PD', 2);
  const { a, b, c, nr } = tb01pd({ ...model, tol, job: jobs[0], equil: jobs[1] });
  printed.expectPrinted(/realization =/, nr);
  // One reflector starts from an entry that is zero but for rounding, whose sign then decides that of a state.
  const signs = Matrix.diagonal(printed.numbers(/input\/state.*/, nr).map((x, k) => Math.sign(x * b.get(k, 0))));
  printed.expectPrinted(/dynamics matrix.*/, signs.mul(a).mul(signs));
  printed.expectPrinted(/input\/state.*/, signs.mul(b));
  printed.expectPrinted(/state\/output.*/, c.mul(signs));
});

it('TG01AD: the scale factors and the matrices to the printed digits', () => {
  const data = publishedData('TG01AD');
  const [l, n, m, p] = data.numbers(4);
  const [job, thresh] = [data.word(), data.number()];
  const model = { a: data.byRows(l, n), e: data.byRows(l, n), b: data.byRows(l, m), c: data.byRows(p, n) };
  const result = tg01ad({ ...model, job, thresh });
  const printed = publishedResults('TG01AD');
  printed.expectPrinted(/matrix Dl is/, result.lscale);
  printed.expectPrinted(/matrix Dr is/, result.rscale);
  printed.expectPrinted(/Dl\*A\*Dr is/, result.a);
  printed.expectPrinted(/Dl\*E\*Dr is/, result.e);
  printed.expectPrinted(/Dl\*B is/, result.b);
  printed.expectPrinted(/C\*Dr is/, result.c);
});

it('TG01HD: the orders and the stairs exactly, the matrices by their form and by equivalence', () => {
  const { model, tol, jobs, printed } = descriptorExample('TG01HD', 1);
  const result = tg01hd({ ...model, tol, jobcon: jobs[0] });
  printed.expectPrinted(/controllable part +=/, result.ncont);
  printed.expectPrinted(/infinite eigenvalues =/, result.niucon);
  printed.expectPrinted(/dimensions are/, result.rtau);
  expectTransformed(model, result);
  expectStaircase(result.b, result.e, result.rtau);
  expect(subdiagonals(result.a.columnRange(0, result.ncont + result.niucon))).toBe(0);
});

it('TG01ID: the orders and the stairs exactly, the matrices by their form and by equivalence', () => {
  const { model, tol, jobs, printed } = descriptorExample('TG01ID', 1);
  const result = tg01id({ ...model, tol, jobobs: jobs[0] });
  printed.expectPrinted(/observable part +=/, result.nobsv);
  printed.expectPrinted(/infinite eigenvalues =/, result.niuobs);
  printed.expectPrinted(/dimensions are/, result.ctau);
  expectTransformed(model, result);
  const { A, E, B } = dualModel(matricesOf(result));
  expectStaircase(B, E, result.ctau);
  expect(subdiagonals(A.columnRange(0, result.nobsv + result.niuobs))).toBe(0);
});

it('TG01JD: the order and each phase exactly, the matrices by their form, singular values and transfer function', () => {
  const { model, tol, jobs, printed } = descriptorExample('TG01JD', 3);
  const result = tg01jd({ ...model, tol, job: jobs[0], systyp: jobs[1], equil: jobs[2] });
  const { nr } = result;
  printed.expectPrinted(/reduced system =/, nr);
  for (const phase of [1, 2, 3, 4]) printed.expectPrinted(new RegExp(`Phase ${phase}:`), result.infred[phase - 1]);
  const { A, E, B } = dualModel(matricesOf(result));
  expectStaircase(B, E, result.iwork);
  expect(subdiagonals(A)).toBe(0);
  expectSameResponse(matricesOf(result), matricesOf(model), { tol: 1e-13 });
  const published = {
    a: printed.byRows(/Ar is/, nr, nr),
    e: printed.byRows(/Er is/, nr, nr),
    b: printed.byRows(/Br is/, nr, model.b.cols),
    c: printed.byRows(/Cr is/, model.c.rows, nr),
  };
  // Orthogonal transformations keep singular values, and printing four decimals moves them by at most nr·5e-5.
  for (const [name, M] of Object.entries(published)) {
    const values = singularValues(result[name]);
    singularValues(M).forEach((value, k) => expect(Math.abs(value - values[k]), name).toBeLessThan(nr * 5e-5));
  }
});
