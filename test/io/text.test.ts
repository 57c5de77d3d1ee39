import { dss, Matrix, tf } from 'descriptor-systems';
import { readMatrices, readMatrix, readModel, writeModel } from 'descriptor-systems/io';
import { describe, expect, test } from 'vitest';
import { expectRefusal, expectSame, SAMPLE, SAMPLE_TEXT } from './support.js';

const written = (format) => Buffer.from(writeModel(SAMPLE, format)).toString();
const utf16 = (text) => Buffer.from(text, 'utf16le');

const VARIANTS = {
  'a byte-order mark': (text) => Buffer.from(`\ufeff${text}`),
  'a byte-order mark in a string': (text) => `\ufeff${text}`,
  'UTF-16': (text) => utf16(`\ufeff${text}`),
  'big-endian UTF-16': (text) => utf16(`\ufeff${text}`).swap16(),
  'UTF-16 without a mark': utf16,
  'big-endian UTF-16 without a mark': (text) => utf16(text).swap16(),
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
  'a Unicode minus sign': (text) => Buffer.from(text.replace(/-(?=\d)/g, '−')),
  'no-break spaces': (text) => text.replaceAll(' ', '\u00a0'),
  "Fortran's exponents": (text) => text.replace('2.5', '0.25D+01').replace('0.125', '1.25d-1'),
};

describe.each(Object.entries(VARIANTS))('%s gives the same model as a clean file', (variant, change) => {
  test('typed text', () => expectSame(readModel(change(SAMPLE_TEXT)), SAMPLE));
  test("Octave's text", () => expectSame(readModel(change(written('octave'))), SAMPLE));
  test('a transfer matrix', () => {
    expectSame(readModel(change('[2.5/(s + 0.125), -3]\n')), dss(tf`[2.5/(s + 0.125), -3]`));
  });
  test('Matrix Market', () => {
    const text = '%%MatrixMarket matrix coordinate real general\n% note\n1 3 2\n1 1 -2.5\n1 3 0.125\n';
    expect(readMatrix(change(text)).toArray()).toEqual([[-2.5, 0, 0.125]]);
  });
  if (!variant.startsWith('Fortran')) test('JSON', () => expectSame(readModel(change(written('json'))), SAMPLE));
});

test('a comment in a legacy code page is passed over', () => {
  expectSame(readModel(Buffer.from(`% Größe in µm\n${SAMPLE_TEXT}`, 'latin1')), SAMPLE);
});

describe('typed text', () => {
  test.each([
    ['[]', []],
    ['[1 -2]', [[1, -2]]],
    ['[1 - 2, 3-4, 5 +6]', [[-1, -1, 5, 6]]],
    [
      '[1,2;3,4;]',
      [
        [1, 2],
        [3, 4],
      ],
    ],
    ['[1,2,3, 4,5,6]', [[1, 2, 3, 4, 5, 6]]],
    [
      '[ 1, 2, % first\n 3, 4 # second\n]',
      [
        [1, 2],
        [3, 4],
      ],
    ],
    ['[1 2 ... more\n 3...\n 4]', [[1, 2, 3, 4]]],
    ["[1 2]'", [[1], [2]]],
    ['[.5 5. 1E2 1/4 -2^2 10^-5 2*(1 -4) sqrt(9)]', [[0.5, 5, 100, 0.25, -4, 1e-5, -6, 3]]],
    [
      '[zeros(2,1) eye(2); -ones(1, 3)/2]',
      [
        [0, 1, 0],
        [0, 0, 1],
        [-0.5, -0.5, -0.5],
      ],
    ],
    [
      '2*diag([1 2]) - eye(2)',
      [
        [1, 0],
        [0, 3],
      ],
    ],
    ['\n%{\nX = 7\n%}\n [k (k) -k]', [[3, 3, -3]]],
  ])('reads %j', (text, rows) => {
    expectSame(readMatrices(`k = 3; X = ${text}`, ['X']).X, Matrix.from(rows));
  });

  test('reads a script with parameters and a constructor', () => {
    const script = 'clear all; clc\nm = 2; d = 0.5;\nA = [0 1; -1/m -d/m];\nb = [0; 1/m]; c = [1 0];\n';
    const G = dss({
      A: [
        [0, 1],
        [-0.5, -0.25],
      ],
      B: [[0], [0.5]],
      C: [[1, 0]],
    });
    expectSame(readModel(script), G);
    expectSame(readModel(`${script}sys = ss(A, b, c, 0, 0.1)`), G.with({ ts: 0.1 }));
    expectSame(readModel(`${script}sys = dss(A, b, c, [], 2*eye(2));`), G.with({ E: Matrix.identity(2).scale(2) }));
  });

  test.each([
    ['G = [1/(s+1), 2 % first row\n s, 0];', tf`[1/(s+1), 2; s, 0]`],
    ["s = tf('s'); k = -2;\nG = k^2/(s - k)", tf`4/(s + 2)`],
    ['G = 1/(z - 0.5)\nTs = 0.1', tf('1/(z - 0.5)', { ts: 0.1 })],
    ["z = tf('z', 0.2); H = z/(z - 1);", tf('z/(z - 1)', { ts: 0.2 })],
    ['num = [1 2]; G = tf(num, [1 3 1], 0.5)', tf([1, 2], [1, 3, 1], { ts: 0.5 })],
    ['[1 2; 3 4]', tf`[1 2; 3 4]`],
  ])('reads the transfer matrix %j', (text, G) => expectSame(readModel(text), dss(G)));

  test.each([
    ['', 'parse', /empty/],
    ['% nothing', 'parse', /no model.*no variables/],
    ['X = 1; Y = 2', 'parse', /no model.*it has X, Y/],
    ['A = 1; C = 1', 'parse', /no B/],
    ['A = [1 2\n3]', 'parse', /line 2: this row has 1 entries, but the first has 2/],
    ['A = [1 2; 3', 'parse', /cut off/],
    ['A = [1,5 2; 3 4]', 'parse', /line 1: "1,5" looks like a decimal comma/],
    ['A = [0,05]', 'parse', /"0,05" looks like a decimal comma/],
    ['A = -1; B = 1; C = 1;\nTs = 0,1', 'parse', /line 2: "0,1" has a decimal comma/],
    ['A = [-1,5]; B = 1; C = 1', 'dimension', /A is 1×2, but must be square; if "1,5" has a decimal comma/],
    ['1/(s + 0,5)', 'parse', /decimals with a point/],
    ['A = [[0, 1], [2, 3]]; B = 1; C = 1', 'dimension', /as in Python/],
    ['A = eye(2); B = [0 1]; C = [1 0]', 'dimension', /B is 1×2.*transposed/],
    ['A = [1+2i]', 'parse', /complex/],
    ['A = [1 NaN; 0 1]; B = [0; 1]; C = [1 0]', 'not-finite', /A\[0\]\[1\] is NaN/],
    ['A = rand(2)', 'parse', /rand is neither/],
    ['A = eye(2); A(1, 2) = 3', 'parse', /line 1: expected a statement/],
    ['A = eye(2) * eye(2)', 'parse', /products/],
    ['A = 1; B = 1; C = 1; a = 2; b = 2; c = 2', 'parse', /two models/],
    ['A = 1; B = 1; C = 1; Ts = -2', 'sampling-time', /Ts must be/],
    ['A = 1; B = 1; C = 1; dt = 0.1', 'sampling-time', /dt may or may not be the sampling time/],
    ['1/s\n2/s', 'parse', /line 2: a second transfer matrix/],
  ])('refuses %j', (text, code, message) => expectRefusal(() => readModel(text), code, message));
});

test('C = Bᵀ is taken only on request, and the message starts with the name of the file', () => {
  const text = 'A = -eye(2); B = [1; 2];';
  expectRefusal(() => readModel(text, { name: 'mna.m' }), 'parse', /^mna\.m: the file has A and B, but no C.*cFromB/);
  expect(readModel(text, { cFromB: true }).C.toArray()).toEqual([[1, 2]]);
  expect(readModel(`${text} C = [3 4]`, { cFromB: true }).C.toArray()).toEqual([[3, 4]]);
});

test('the option ts fills in a sampling time, and overrules none', () => {
  for (const text of ['A = 1; B = 1; C = 1; dt = 5', '1/z', 'A = 1; B = 1; C = 1; Ts = -1']) {
    expect(readModel(text, { ts: 0.1 }).ts).toBe(0.1);
  }
  expectRefusal(() => readModel(SAMPLE_TEXT, { ts: 1 }), 'sampling-time', /states the sampling time 0.25/);
});

test.each([
  ['coordinate real general\n2 2 2\n1 1 1.5\n', /cut off/],
  ['coordinate real general\n2 2 1\n1 1 1\n2 2 1\n', /line 4: there are more than/],
  ['coordinate real general\n2 2 1\n3 1 1\n', /\(3, 1\) is outside/],
  ['coordinate real general\n2 2 1\n0 1 1\n', /counts from 1/],
  ['coordinate real symmetric\n2 2 2\n2 1 1\n1 2 1\n', /lists both/],
  ['array real general\n1 1\n1,5\n', /line 3: "1,5" has a decimal comma/],
  ['array complex general\n1 1\n1 2\n', /complex/],
])('Matrix Market refuses %j', (text, message) => {
  expectRefusal(() => readMatrix(`%%MatrixMarket matrix ${text}`), 'parse', message);
});
