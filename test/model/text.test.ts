import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { DescriptorError } from '../../src/errors.js';
import { dss, tf } from '../../src/model/index.js';
import { expectError } from '../support/ratios.js';

const at = (f: readonly number[], x: number) => f.reduce((sum, c) => sum * x + c, 0);
const valueOf = ({ num, den }: ReturnType<typeof tf>, x: number) =>
  num.map((row, i) => row.map((f, j) => at(f, x) / at(den[i][j], x)));

describe('tf from text', () => {
  it('reads the empty matrix', () => {
    expect(tf`[]`).toMatchObject({ num: [], den: [], outputs: 0, inputs: 0, ts: 0 });
  });

  it('reads an improper matrix', () => {
    expect(tf`[s^2, s/(s+1); 0 1/s]`).toMatchObject({
      num: [
        [
          [1, 0, 0],
          [1, 0],
        ],
        [[0], [1]],
      ],
      den: [
        [[1], [1, 1]],
        [[1], [1, 0]],
      ],
      ts: 0,
    });
  });

  it.each([
    ['[1 -s]', [[1, -4]]],
    ['[1 - s]', [[-3]]],
    ['[1-s]', [[-3]]],
    ['[1- s, (1 -s)]', [[-3, -3]]],
    ['[2 s (s+1) +s]', [[2, 4, 5, 4]]],
    ['[s ^2 s * -1]', [[16, -4]]],
    ['2s(s-1)', [[24]]],
    ['2 s (s-1)', [[24]]],
    ['1/s(s+4)', [[1 / 32]]],
    ['1/s*(s+4)', [[2]]],
    ['s^2(s+1)', [[80]]],
    ['-s^2', [[-16]]],
    ['2^-2^2', [[1 / 16]]],
    ['1e-3*z^-1', [[0.00025]]],
    ['1.5D+1 + .5 + 2.', [[17.5]]],
    ['\uFEFF−s² · 2e−1 × s⁻¹ + s**2', [[15.2]]],
    ['sqrt(4)s + 9^0.5 - pi/π', [[10]]],
    [
      'G = [1, 2, % first row\r\n 3 ...\n s;\n];',
      [
        [1, 2],
        [3, 4],
      ],
    ],
    ['[1\n-s]', [[1], [-4]]],
    [
      '[1 2; 3 s]/(s-2) + 1',
      [
        [1.5, 2],
        [2.5, 3],
      ],
    ],
    ["[[1; 2] [s 1].']*[1 s].'", [[17], [6]]],
    ['1./[s 2].^2', [[1 / 16, 1 / 4]]],
  ])('reads %j as MATLAB users mean it', (text, expected) => {
    expect(valueOf(tf(text), 4)).toEqual(expected.map((row) => row.map((x) => expect.closeTo(x, 14))));
  });

  it('takes values into a template exactly, each as one operand', () => {
    expect(tf`[1 ${-2} ${-3}^2 ${1 / 3}s]`.num).toEqual([[[1], [-2], [9], [1 / 3, 0]]]);
    const g = tf([1], [1, -0.5], { ts: 0.1 });
    expect(tf`${[[1, 2]]}*z*${g}`).toMatchObject({
      num: [
        [
          [1, 0],
          [2, 0],
        ],
      ],
      ts: 0.1,
    });
    expectError(() => tf`s + ${NaN}`, 'not-finite', /column 5/);
    expectError(() => tf`s + ${'1'}`, 'dimension', /column 5/);
    expectError(() => tf`s + ${g}`, 'sampling-time');
  });

  it('takes the time domain from the variable', () => {
    expect([tf`1/z`.ts, tf('1/z', { ts: 0.5 }).ts, tf`2`.ts, tf('2', { ts: 1 }).ts]).toEqual([-1, 0.5, 0, 1]);
    expect(tf`(1 + z^-1)/(1 - 0.5z^-1)`).toMatchObject({ num: [[[1, 1]]], den: [[[1, -0.5]]] });
    expectError(() => tf`s + z`, 'sampling-time', /column 5/);
    expectError(() => tf('s', { ts: 1 }), 'sampling-time');
    expectError(() => tf('z', { ts: 0 }), 'sampling-time');
  });

  it('adds over the least common denominator, and leaves no noise', () => {
    expect(tf`1/(s+1) + 1/(s+1)^2`.den).toEqual([[[1, 2, 1]]]);
    expect(tf`(0.1*3*s + 1) - 0.3*s`.num).toEqual([[[1]]]);
  });

  it('keeps the roots of a product exact in the realization', () => {
    const roots = Array.from({ length: 25 }, (_, k) => k + 1);
    const { A } = dss(tf(`1/(${roots.map((k) => `(s+${k})`).join('')})`));
    expect(A.toArray().map((row, i) => row.slice(0, i + 1).filter((x) => x !== 0))).toEqual(
      roots.reverse().map((k) => [-k]),
    );
  });

  it.each([
    ['', 'parse', /end of the text, at column 1/],
    ['1/(s+1', 'parse', /never closed, at column 3/],
    ['[1 2; 3]', 'parse', /1 entries.*column 7/],
    ['[1,\n 2 + x]', 'parse', /unknown name "x".*line 2, column 6\n {3}2 \+ x]\n {7}\^/],
    ['1, 2', 'parse', /matrix needs/],
    ['s\ns', 'parse', /matrix needs/],
    ['2 3', 'parse', /column 3/],
    ['[1.2.3]', 'parse', /column 5/],
    ['[1,,2]', 'parse', /column 4/],
    ['1/2 s', 'parse', /unclear/],
    ['s^0.5', 'parse', /whole number/],
    ['2^s', 'parse', /constant/],
    ['exp(-s)', 'parse', /rational/],
    ['constructor(1)', 'parse', /unknown name/],
    ['s @ 1', 'parse', /"@", at column 3/],
    ['1/(s-s)', 'not-finite', /division by zero, at column 2/],
    ['1e999', 'not-finite', /column 1/],
    ['(s+1e10)^40', 'not-finite', /range/],
    ['(s+1)^1e9', 'limit', /limit of 1000/],
    ['s^1000*s', 'limit', /column 7/],
    ['('.repeat(1e5), 'limit', /column 101/],
    [' '.repeat(5e6), 'limit', /characters/],
  ])('refuses bad text (%#) and points at the place', (text, code, message) => {
    expectError(() => tf(text), code, message);
  });

  it('gives a model or a DescriptorError for any text', () => {
    const piece = fc.constantFrom(
      ..."s z 0 1 2.5 1e300 1e-300 999 + - * / ^ .^ ( ) [ ] , ; ' . ... % ² sqrt ${…}".split(' '),
      ' ',
      '\n',
    );
    const text = fc.oneof(fc.string({ unit: 'binary' }), fc.string({ unit: piece }));
    const property = fc.property(text, (source) => {
      try {
        expect(tf(source).num.flat(2).every(Number.isFinite)).toBe(true);
      } catch (error) {
        expect(error).toBeInstanceOf(DescriptorError);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 5000 });
  });

  it('agrees with plain arithmetic on random expressions, and reads back what it prints', () => {
    const x = Math.E / 2;
    const operations = { '+': (a, b) => a + b, '-': (a, b) => a - b, '*': (a, b) => a * b, '/': (a, b) => a / b };
    const { tree } = fc.letrec((tie) => ({
      tree: fc.oneof(
        { maxDepth: 3 },
        fc.integer({ min: -3, max: 3 }).map((k) => ({ text: `(s+${k})`, value: x + k })),
        fc.integer({ min: 1, max: 3 }).map((k) => ({ text: `${k}`, value: k })),
        fc.tuple(tie('tree'), fc.constantFrom(...Object.keys(operations)), tie('tree')).map(([a, op, b]) => ({
          text: `(${a.text} ${op} ${b.text})`,
          value: op === '/' && Math.abs(b.value) < 1e-9 ? NaN : operations[op](a.value, b.value),
        })),
      ),
    }));
    const property = fc.property(tree, ({ text, value }) => {
      fc.pre(Number.isFinite(value));
      const error = (g) => Math.abs(valueOf(g, x)[0][0] - value) / Math.max(1, Math.abs(value));
      expect(error(tf(text))).toBeLessThan(1e-11);
      expect(String(tf(String(tf(text))))).toBe(String(tf(text)));
    });
    fc.assert(property, { seed: 2, numRuns: 1000 });
  });
});
