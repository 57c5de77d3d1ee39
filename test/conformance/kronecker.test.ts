import { expect, test } from 'vitest';
import { eigenvalues } from '../../src/lapack/schur.js';
import { Matrix } from '../../src/matrix/index.js';
import { ab08md, ab08nd, ag08bd, mb03od, mb04ud, mb04vd, tg01fd } from '../../src/slicot/index.js';
import { publishedData, publishedResults } from '../support/published.js';
import { expectSamePencil, expectStaircase } from '../support/pencil-forms.js';

const moduli = (M) => Matrix.build(M.rows, M.cols, (i, j) => Math.abs(M.get(i, j)));

function expectPrintedUpToSigns(results, label, M) {
  expect(
    moduli(M)
      .sub(moduli(results.byRows(label, M.rows, M.cols)))
      .maxAbs(),
    String(label),
  ).toBeLessThan(0.5001e-4);
}

test('MB03OD: rank and permutation exactly, estimates to the printed digits', () => {
  const [data, results] = [publishedData('MB03OD'), publishedResults('MB03OD')];
  const [[m, n], jobqr, [rcond, svlmax]] = [data.numbers(2), data.word(), data.numbers(2)];
  const { rank, jpvt, sval } = mb03od({ jobqr, rcond, svlmax, a: data.byRows(m, n) });
  results.expectPrinted(/rank is/, rank);
  results.expectPrinted(/permutations are/, jpvt);
  results.expectPrinted(/SVAL vector is/, sval);
});

test('MB04UD: rank and stairs exactly, matrices to the printed digits', () => {
  const [data, results] = [publishedData('MB04UD'), publishedResults('MB04UD')];
  const [m, n, tol] = data.numbers(3);
  const { a, e, ranke, istair } = mb04ud({ a: data.byRows(m, n), e: data.byRows(m, n), tol });
  results.expectPrinted(/rank of E =/, ranke);
  results.expectPrinted(/ISTAIR is/, istair);
  results.expectPrinted(/matrix A is/, a);
  results.expectPrinted(/matrix E is/, e);
});

test('MB04VD: block sizes exactly, matrices to the printed digits up to signs', () => {
  const [data, results] = [publishedData('MB04VD'), publishedResults('MB04VD')];
  const [[m, n, tol], mode] = [data.numbers(3), data.word()];
  const given = { a: data.byRows(m, n), e: data.byRows(m, n) };
  const result = mb04vd({ ...mb04ud({ ...given, tol }), mode, tol });
  results.expectPrinted(/detected in matrix A =/, result.nblcks);
  results.expectPrinted(/column dimensions[^]*? are/, result.imuk);
  results.expectPrinted(/row dimensions[^]*? are/, result.inuk);
  results.expectPrinted(/orders of the diagonal.* are/, result.imuk0);
  results.expectPrinted(/MNEI is/, result.mnei);
  expectSamePencil(given, result);
  expectStaircase(result, mode);
  for (const name of 'QEAZ') expectPrintedUpToSigns(results, new RegExp(`Matrix ${name}`), result[name.toLowerCase()]);
});

function publishedSystem() {
  const data = publishedData('AB08ND');
  const [[n, m, p, tol], equil] = [data.numbers(4), data.word()];
  return { equil, tol, a: data.byRows(n, n), b: data.byRows(n, m), c: data.byRows(p, n), d: data.byRows(p, m) };
}

const withoutInputs = (system) => ({ ...system, b: system.b.columnRange(0, 0), d: system.d.columnRange(0, 0) });
const withoutOutputs = (system) => ({ ...system, c: system.c.rowRange(0, 0), d: system.d.rowRange(0, 0) });

test('AB08ND: orders and indices exactly, zeros to the printed digits', () => {
  const [system, results] = [publishedSystem(), publishedResults('AB08ND')];
  const [observed, controlled, whole] = [withoutInputs(system), withoutOutputs(system), system].map(ab08nd);
  results.expectPrinted(/indices of \(A,C\) are/, observed.kronl);
  results.expectPrinted(/observable subspace =/, system.a.rows - observed.nu);
  results.expectPrinted(/output decoupling[^]*?AF is/, observed.af);
  results.expectPrinted(/indices of \(A,B\) are/, controlled.kronr);
  results.expectPrinted(/controllable subspace =/, system.a.rows - controlled.nu);
  results.expectPrinted(/input decoupling[^]*?AF is/, controlled.af);
  results.expectPrinted(/finite invariant zeros =/, whole.nu);
  results.expectPrinted(
    /imag +part/,
    eigenvalues(whole.af, whole.bf)
      .map(({ re }) => re)
      .sort((x, y) => y - x),
  );
  const orders = whole.infz.flatMap((count, k) => Array(count).fill(k + 1));
  results.expectPrinted(/number of infinite zeros =/, orders.length);
  results.expectPrinted(/orders of the infinite zeros are/, orders);
  results.expectPrinted(/number of right Kronecker indices =/, whole.nkror);
  results.expectPrinted(/number of left Kronecker indices =/, whole.nkrol);
  results.expectPrinted(/indices of \(A,B,C,D\) are/, whole.kronl);
});

test('AB08MD: has no published example; on that of AB08ND, the rank that its indices imply', () => {
  const system = publishedSystem();
  expect(ab08md(system).rank).toBe(
    system.d.rows - publishedResults('AB08ND').number(/number of left Kronecker indices =/),
  );
});

test('AG08BD: orders and indices exactly, the zero to the printed digits', () => {
  const [data, results] = [publishedData('AG08BD'), publishedResults('AG08BD')];
  const [[l, n, m, p, tol], equil] = [data.numbers(5), data.word()];
  const [a, e, b, c, d] = [
    [l, n],
    [l, n],
    [l, m],
    [p, n],
    [p, m],
  ].map(([rows, cols]) => data.byRows(rows, cols));
  const system = { equil, tol, a, e, b, c, d };
  const parts = [withoutInputs(withoutOutputs(system)), withoutInputs(system), withoutOutputs(system), system];
  const [poles, observed, controlled, whole] = parts.map(ag08bd);
  const withOrders = ({ niz, infz }) => [niz, ...infz.flatMap((count, k) => [count, k + 1])];
  results.expectPrinted(/number of infinite poles =/, [...withOrders(poles), poles.ninfe, ...poles.infe]);
  results.expectPrinted(/unobservable infinite poles =/, [...withOrders(observed), observed.ninfe, ...observed.infe]);
  results.expectPrinted(/left Kronecker indices of \[A-lambda\*E;C\] are/, observed.kronl);
  results.expectPrinted(/uncontrollable infinite poles =/, [
    controlled.niz,
    controlled.ninfe,
    ...controlled.infe,
    ...controlled.kronr,
  ]);
  expect([poles.nfz, observed.nfz, controlled.nfz]).toEqual([0, 0, 0]);
  results.expectPrinted(/transfer function matrix =/, [whole.rank, whole.nfz]);
  results.expectPrinted(/imag +part/, whole.a.get(0, 0) / whole.e.get(0, 0));
  const indices = [whole.nkror, ...whole.kronr, whole.nkrol, ...whole.kronl];
  results.expectPrinted(/number of infinite zeros =/, [...withOrders(whole), whole.ninfe, ...whole.infe, ...indices]);
});

test('TG01FD: ranks exactly, matrices to the printed digits', () => {
  const [data, results] = [publishedData('TG01FD'), publishedResults('TG01FD')];
  const [l, n, m, p, tol] = data.numbers(5);
  const [a, e, b, c] = [
    [l, n],
    [l, n],
    [l, m],
    [p, n],
  ].map(([rows, cols]) => data.byRows(rows, cols));
  const result = tg01fd({ joba: 'R', a, e, b, c, tol });
  results.expectPrinted(/matrix E +=/, result.ranke);
  results.expectPrinted(/matrix A22 =/, result.rnka22);
  const labels = {
    a: /Q'\*A\*Z is/,
    e: /Q'\*E\*Z is/,
    b: /Q'\*B is/,
    c: /C\*Z is/,
    q: /matrix Q is/,
    z: /matrix Z is/,
  };
  for (const [name, label] of Object.entries(labels)) results.expectPrinted(label, result[name]);
});
