import { gzipSync } from 'node:zlib';
import { dss, evalfr, Matrix, rdss, tf } from 'descriptor-systems';
import { MODEL_FORMATS, readMatrices, readMatrix, readModel, writeMatrices, writeModel } from 'descriptor-systems/io';
import { describe, expect, test } from 'vitest';
import { expectRefusal, expectSame, SAMPLE } from './support.js';

const EXACT_FORMATS = MODEL_FORMATS.filter((format) => format !== 'transfer');
const shaped = (n, p, m) => dss({ A: Matrix.identity(n), B: Matrix.zeros(n, m), C: Matrix.zeros(p, n) });

describe.each(EXACT_FORMATS)('%s', (format) => {
  test.each([
    [0, 0, 0],
    [0, 2, 3],
    [0, 0, 2],
    [0, 2, 0],
    [2, 0, 0],
    [2, 0, 3],
    [2, 1, 0],
    [1, 1, 1],
  ])('keeps a model with %i states, %i outputs and %i inputs', (n, p, m) =>
    expectSame(readModel(writeModel(shaped(n, p, m), format)), shaped(n, p, m)),
  );

  test('keeps every bit', () => {
    const extremes = dss({
      A: [
        [-0, 5e-324],
        [Number.MAX_VALUE, 1 / 3],
      ],
      B: [[1e21], [-1e-7]],
      C: [[0.1, -0]],
      ts: -1,
    });
    for (const G of [SAMPLE, extremes, rdss({ order: 40, outputs: 3, inputs: 2, infinite: [3], seed: 5 })]) {
      expectSame(readModel(writeModel(G, format)), G);
    }
  });

  test('is read under gzip, from an ArrayBuffer and from part of a buffer', () => {
    const bytes = writeModel(SAMPLE, format);
    expectSame(readModel(gzipSync(bytes)), SAMPLE);
    expectSame(readModel(bytes.slice().buffer), SAMPLE);
    expectSame(readModel(Buffer.concat([Buffer.from('abc'), bytes]).subarray(3)), SAMPLE);
  });
});

test.each(['mat', 'mat5', 'mat4', 'matrix-market'])('%s has a sparse form', (format) => {
  for (const G of [SAMPLE, shaped(3, 2, 2)]) expectSame(readModel(writeModel(G, format, { sparse: true })), G);
  const length = (sparse) => writeModel(shaped(300, 1, 1), format, { sparse }).length;
  if (format !== 'matrix-market') expect(length(true)).toBeLessThan(length(false) / (format === 'mat' ? 1 : 20));
});

test('a transfer matrix as text keeps the response and the sampling time', () => {
  for (const G of [
    rdss({ order: 4, inputs: 2, infinite: [3], ts: 0.25, seed: 1 }),
    tf`[s^2, (s - 1/3)/((s + 1)*(s + 1e-9)); 0, -4]`,
    tf`1/(z - 0.5)`,
  ]) {
    const copy = readModel(writeModel(G, 'transfer'));
    const [expected, actual] = [G, copy].map((system) => evalfr(system, [0.3, 0.7]));
    expect(copy.ts).toBe(G.ts);
    expect(actual.re.sub(expected.re).norm() + actual.im.sub(expected.im).norm()).toBeLessThan(
      1e-12 * expected.re.norm(),
    );
  }
});

test.each(['mat', 'mat5', 'npz', 'matrix-market', 'octave', 'text'])(
  '%s holds several models and matrices',
  (format) => {
    const bytes = writeMatrices({ N: SAMPLE, deep: { M: SAMPLE.neg() }, K: [[1, 2]] }, format);
    expectSame(readModel(bytes, { variable: 'N' }), SAMPLE);
    expectSame(readModel(bytes, { variable: 'deep.M' }), SAMPLE.neg());
    expectSame(readMatrices(bytes, ['K', 'L']), { K: Matrix.from([[1, 2]]) });
    expectRefusal(() => readModel(bytes), 'parse', /2 models; choose with the option variable among "N", "deep.M"/);
    expectRefusal(() => readModel(bytes, { variable: 'M' }), 'option', /no model "M".*"N", "deep.M"/);
  },
);

test('JSON is also read as people write it, and inside a result', () => {
  const G = dss({
    A: [
      [0, 1],
      [-2, -3],
    ],
    B: [[0], [1]],
    C: [[1, 0]],
    ts: 2,
  });
  expectSame(readModel('{"a": [[0, 1], [-2, -3]], "b": [0, 1], "c": [1, 0], "d": 0, "e": null, "TS": 2}'), G);
  expectSame(readModel(JSON.stringify({ sys: G, info: { order: 2 } })), G);
  expectSame(readModel('{"num": [1], "den": [1, 2]}'), dss(tf([1], [1, 2])));
  expectRefusal(() => readModel(JSON.stringify({ ...G.toJSON(), version: 2 })), 'parse', /version 2/);
});

test('a model is read from one file for each matrix, under any usual name', () => {
  const column = '%%MatrixMarket matrix array real general\n2 1\n0\n1\n';
  const G = dss({
    A: [
      [0, 1],
      [-2, -3],
    ],
    B: [[0], [1]],
    C: [[1, 0]],
  });
  for (const name of [(x) => x, (x) => `rail_1.${x}`, (x) => `data/rail_${x}.mtx`, (x) => `${x.toLowerCase()}.txt`]) {
    expectSame(readModel({ [name('A')]: '0,1\n-2,-3\n', [name('B')]: column, [name('C')]: ' 1.0e+00  0.0e+00' }), G);
  }
  expectSame(
    readMatrix('1.5;2\n3;4'),
    Matrix.from([
      [1.5, 2],
      [3, 4],
    ]),
  );
  expectRefusal(() => readMatrix('1,5;2\n3;4'), 'parse', /line 1: "1,5" has a decimal comma/);
  expectSame(
    readMatrix('# header\n"1", "2",\n,,\n3,4,'),
    Matrix.from([
      [1, 2],
      [3, 4],
    ]),
  );
  expectRefusal(() => readMatrix('1,5 2,5'), 'parse', /"1,5" has a decimal comma/);
  expectRefusal(() => readMatrix('#DIV/0!,2\n3,4'), 'parse', /line 1: "#DIV\/0!" is not a number/);
  expectRefusal(() => readMatrix('1\t\t2\n3\t\t4'), 'parse', /line 1: "" is not a number/);
  expectRefusal(() => readMatrix('1,2\n3,'), 'parse', /line 2 has 1 entries, but the first row has 2/);
  expectRefusal(() => readModel({ 'A.mtx': '1', 'A.txt': '2' }), 'parse', /two files stand for A/);
  expectRefusal(() => readModel(column), 'parse', /holds one matrix.*\{ A, B, C \}/);
});

test('bad arguments are named', () => {
  expectRefusal(() => readModel(7), 'option', /must be bytes or text, not 7/);
  expectRefusal(() => readModel(new Blob([])), 'option', /arrayBuffer/);
  expectRefusal(() => readModel('models/plant.mat'), 'parse', /name of a file/);
  expectRefusal(() => readModel('1/s', { varible: 'G' }), 'option', /did you mean "variable"/);
  expectRefusal(() => readModel(Buffer.from(writeModel(SAMPLE, 'mat')).toString()), 'parse', /as bytes/);
  expectRefusal(() => writeModel(SAMPLE, 'xls'), 'option', /one of "mat"/);
  expectRefusal(() => writeModel(SAMPLE, 'npz', { sparse: true }), 'option', /no sparse form/);
  expectRefusal(() => writeMatrices({ 'a b': 1 }, 'mat'), 'option', /"a b"/);
  expectRefusal(() => writeMatrices({ G: SAMPLE }, 'mat4'), 'parse', /no structs/);
});
