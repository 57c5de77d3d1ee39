import { inspect } from 'node:util';
import { describe, expect, it } from 'vitest';
import { Matrix, MAX_ORDER } from '../../src/matrix/index.js';
import type { DescriptorSystem } from '../../src/model/index.js';
import { dss, rdss, rss, tf, zpk } from '../../src/model/index.js';
import { expectError } from '../support/ratios.js';

const dims = (G: DescriptorSystem) => [G.order, G.outputs, G.inputs];

describe('dss', () => {
  it('shapes empty matrices given as arrays of rows', () => {
    expect(dims(dss({ A: [], B: [], C: [] }))).toEqual([0, 0, 0]);
    expect(dims(dss({ A: [], B: [], C: [], D: [[1, 2]] }))).toEqual([0, 1, 2]);
    expect(dims(dss({ A: [], E: [], B: [], C: [[]], D: [[1, 2]] }))).toEqual([0, 1, 2]);
    expect(dims(dss({ A: 1, B: [[1, 2]], C: [], D: [] }))).toEqual([1, 0, 2]);
    expect(dims(dss({ A: 1, B: [[]], C: 1 }))).toEqual([1, 1, 0]);
  });

  it('names the matrix and the entry that is wrong', () => {
    expectError(() => dss({ A: 1, B: [[1, NaN]], C: 1 }), 'not-finite', /B\[0\]\[1\]/);
    expectError(() => dss({ A: [[1, 2], [3]], B: 1, C: 1 }), 'dimension', /A is ragged/);
    expectError(() => dss({ A: 1, B: 1, C: [[1, 2]] }), 'dimension', /C is 1×2, but must be 1×1/);
    expectError(() => dss({ A: 1, C: 1, D: 1 }), 'dimension', /B must be/);
    expectError(() => dss({ A: 1, C: 1 }), 'dimension', /B must be/);
    expectError(() => dss({ A: 1, B: 1, C: 1, ts: -2 }), 'sampling-time');
    expectError(() => dss({ A: 1, B: 1, C: 1, Ts: 1 }), 'option', /did you mean "ts"/);
    expectError(() => dss(1, 1, 1, 0), 'option', /one argument/);
    expectError(() => dss({ A: new Array(MAX_ORDER + 1).fill([]), B: [], C: [] }), 'limit');
    for (const value of [null, undefined, 'G', {}, () => 1])
      expectError(() => dss(value), 'dimension', /must be a system/);
  });

  it('is immutable', () => {
    const A = Matrix.from(1);
    const G = dss({ A, B: 1, C: 1 });
    A.set(0, 0, 2);
    expect(G.A.get(0, 0)).toBe(1);
    expect(() => (G.ts = 1)).toThrow();
    expect(() => (tf`s`.num[0][0][0] = 2)).toThrow();
  });
});

describe('copies', () => {
  const viaJson = (value: unknown) => JSON.parse(JSON.stringify(value));

  it.each([
    dss([]),
    dss(Matrix.zeros(0, 3)),
    dss(Matrix.zeros(2, 0)),
    rss({ order: 2, outputs: 0, inputs: 3, seed: 1 }),
    rdss({ order: 2, infinite: [2], ts: -1, seed: 1 }),
    dss({
      A: [
        [-0, 5e-324],
        [1e308, 0.1],
      ],
      E: [
        [1, -0],
        [0, 1],
      ],
      B: [[], []],
      C: [[-0, 1]],
      ts: 0.1,
    }),
  ])('of a system have the same bits (%#)', (G) => {
    expect(dss(viaJson(G))).toStrictEqual(G);
    expect(dss(structuredClone(G))).toStrictEqual(G);
  });

  it.each([
    tf`[]`,
    zpk([], [], Matrix.zeros(0, 2)),
    tf([-0, 1, -0], [3, 0.1], { ts: 2 }),
    tf`[s^2, 3s/(s+0.1)^2(s+2)]`,
  ])('of a rational matrix have the same bits and the same realization (%#)', (R) => {
    for (const copy of [viaJson(R), structuredClone(R)]) {
      expect(tf(copy)).toStrictEqual(R);
      expect(dss(copy)).toStrictEqual(dss(R));
    }
  });

  it('refuse a later format, and pass over factors that no longer hold', () => {
    expectError(() => dss({ ...viaJson(dss(1)), version: 2 }), 'parse', /version 2/);
    expectError(() => dss({ ...viaJson(tf`s`), version: 2 }), 'parse', /version 2/);
    expectError(() => dss({ ...viaJson(rss({ seed: 1 })), dims: [2, 1, 1] }), 'dimension');
    expect(String(tf({ ...tf`1/(s+1)^2`, den: [1, 5] }))).toBe('1/(s + 5)');
  });
});

describe('rational matrices', () => {
  it('take coefficients', () => {
    expect(tf([0, 0, 2], Float64Array.of(1, 1))).toMatchObject({ num: [[[2]]], den: [[[1, 1]]], ts: 0 });
    expect(tf([[[1, 0], 2]], [1, 1]).den).toEqual([
      [
        [1, 1],
        [1, 1],
      ],
    ]);
    expectError(() => tf([1], [0, 0]), 'not-finite', /den is zero/);
    expectError(() => tf([[[1], [1, Infinity]]], [1]), 'not-finite', /num\[0\]\[1\]\[1\]/);
    expectError(() => tf([[[1], [1]]], [[[1]]]), 'dimension', /1×2 and den is 1×1/);
    expectError(() => tf([[[1], [1]], [[1]]], [1]), 'dimension', /ragged/);
    expectError(() => tf([1], new Array(1002).fill(1)), 'limit');
  });

  it('take zeros, poles and gains', () => {
    expect(zpk([-1], [0, [-1, 2], { re: -1, im: -2 }], 5)).toMatchObject({ num: [[[5, 5]]], den: [[[1, 2, 5, 0]]] });
    expect(String(zpk([[[], [0]]], [[[0.5], [0.2]]], [[1, 3]], { ts: 0.1 }))).toBe('[ 1/(z - 0.5),  3z/(z - 0.2) ]');
    expectError(() => zpk([], [[1, 2]], 1), 'option', /without its conjugate/);
    expectError(() => zpk([], [], [[1, 2]]), 'dimension', /1×2 lists/);
  });
});

describe('printing', () => {
  it('writes rational functions as people do', () => {
    for (const text of [
      '0',
      '-s^2 + 1',
      '(s + 2)/(s^2 + 3s)',
      '-2s(s - 1)/(s + 1)^2',
      '1e-9*s/((s + 1)(s + 2))',
      '1/z^2',
    ]) {
      expect(String(text.includes('3s') ? tf([1, 2], [1, 3, 0]) : tf(text))).toBe(text);
    }
    expect(inspect(tf`[s^2, s/(s+1); 0, 1/s]`)).toBe(
      'RationalMatrix 2×2; continuous time\n[ s^2,  s/(s + 1);\n    0,        1/s ]',
    );
  });

  it('shows the size, the time domain and the matrices of a system', () => {
    const G = dss({ A: 0.5, B: 1, C: 2, ts: 0.1 });
    expect(inspect(G)).toBe(String(G));
    expect(String(G)).toMatch(
      /^DescriptorSystem with 1 state, 1 output, 1 input; discrete time, sampling time 0.1\nA =\n +0.5\nB =/,
    );
  });
});
