import { deflateSync, gzipSync } from 'node:zlib';
import { DescriptorError, DescriptorSystem, dss } from 'descriptor-systems';
import { MODEL_FORMATS, readMatrix, readModel, writeMatrices, writeModel } from 'descriptor-systems/io';
import fc from 'fast-check';
import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { expectRefusal, expectSame, SAMPLE, SAMPLE_TEXT } from './support.js';

/** FUZZ_RUNS and FUZZ_SEED make a longer search. */
const SEARCH = { numRuns: Number(process.env.FUZZ_RUNS ?? 300), seed: Number(process.env.FUZZ_SEED ?? 1) };

/** The model, or `undefined` after a proper refusal. */
function attempt(source) {
  try {
    const G = readModel(source, { maxBytes: 2 ** 20 });
    expect(G).toBeInstanceOf(DescriptorSystem);
    return G;
  } catch (error) {
    if (!(error instanceof DescriptorError)) throw error;
    expect(error.message.length).toBeLessThan(1000);
    return undefined;
  }
}

const words = (values, order = 'LE') => {
  const bytes = Buffer.alloc(4 * values.length);
  values.forEach((value, k) => bytes[`writeUInt32${order}`](value, 4 * k));
  return bytes;
};
const element = (type, data, order = 'LE') =>
  Buffer.concat([words([type, data.length], order), data, Buffer.alloc(type === 15 ? 0 : -data.length & 7)]);
const array = (kind, name, sizes, parts, order = 'LE') => {
  const size = sizes ? [element(5, words(sizes, order), order)] : [];
  const head = [element(6, words([kind, 0], order), order), ...size, element(1, Buffer.from(name), order)];
  return element(14, Buffer.concat([...head, ...parts]), order);
};
const matFile = (arrays, mark = '\0\x01IM', title = 'MATLAB 5.0 MAT-file') =>
  Buffer.concat([Buffer.from(title.padEnd(124) + mark), ...arrays]);
const scalar = (name, value, order) =>
  array(6, name, [1, 1], [element(3, Buffer.from(order === 'BE' ? [0, value] : [value, 0]), order)], order);

describe('what only MATLAB writes', () => {
  const G = dss({ A: 2, B: 3, C: 4 });

  test('big-endian files, with doubles stored as integers', () => {
    expectSame(
      readModel(
        matFile(
          [...'ABC'].map((name, k) => scalar(name, k + 2, 'BE')),
          '\x01\0MI',
        ),
      ),
      G,
    );
    const old = [...'ABC'].flatMap((name, k) => [
      words([1020, 1, 1, 0, 2], 'BE'),
      Buffer.from(`${name}\0`),
      words([k + 2], 'BE'),
    ]);
    expectSame(readModel(Buffer.concat(old)), G);
  });

  test('an ss object is refused with the way out, and does no harm beside the matrices', () => {
    const object = array(
      17,
      'sys',
      undefined,
      ['MCOS', 'ss'].map((text) => element(1, Buffer.from(text))),
    );
    expectRefusal(
      () => readModel(matFile([object, scalar('', 0)])),
      'parse',
      /sys is an object of the class ss.*dssdata/,
    );
    expectSame(readModel(matFile([object, ...[...'ABC'].map((name, k) => scalar(name, k + 2))])), G);
  });

  test('version 7.3 is refused with the way out', () => {
    expectRefusal(() => readModel(matFile([], '\0\x02IM', 'MATLAB 7.3 MAT-file')), 'parse', /version 7\.3.*'-v7'/);
  });
});

describe('limits', () => {
  const zeros = Buffer.alloc(2 ** 23);
  const small = { maxBytes: 2 ** 20 };
  const rest = [scalar('B', 1), scalar('C', 1)];
  const market = (size) => `%%MatrixMarket matrix coordinate real general\n${size}\n`;

  test.each([
    [
      'a sparse matrix',
      () => readModel(matFile([array(5, 'A', [2e9, 2e9], []), ...rest])),
      /A is 2000000000×2000000000/,
    ],
    ['Matrix Market', () => readMatrix(market('10000 10000 0')), /dense 10000×10000 matrix.*maxBytes/],
    ['the order', () => readModel({ A: market('9000 9000 0'), B: '1', C: '1' }, { maxBytes: 2 ** 31 }), /9000 states/],
    ['the size of D', () => readModel('A = 1; B = zeros(1, 8000); C = zeros(8000, 1)', small), /D, as a dense/],
    ["Octave's text", () => readModel('# name: A\n# type: matrix\n# rows: 99999\n# columns: 99999\n'), /99999×99999/],
    ['typed text', () => readModel('A = zeros(1e5)'), /line 1: .*100000×100000/],
    ['typed text that doubles', () => readModel(`A = 1;${'A = [A A; A A];'.repeat(40)}`, small), /computes/],
    ['JSON', () => readModel('{"format": "descriptor-system", "dims": [1e6, 1, 1]}'), /1000000 states/],
    ['the file', () => readModel(zeros, small), /the file takes 8388608 bytes/],
    ['gzip', () => readModel(gzipSync(zeros), small), /unpacked data takes 8388608 bytes/],
    ['zip', () => readModel(zipSync({ 'A.npy': zeros }), small), /unpacked data takes 8388608 bytes/],
    [
      'a compressed struct',
      () => readModel(matFile([element(15, deflateSync(array(2, 's', [1, 1], [zeros])))]), small),
      /unpacked/,
    ],
    ['rows of typed text', () => readModel(`A = [${'1;'.repeat(1e5)}]`, small), /computes/],
    ['a long formula', () => readModel(`${'s+'.repeat(1e5)}1`, small), /computes/],
    ['lists of JSON', () => readModel(`{"A": [${'[],'.repeat(1e5)}[]]}`, small), /parsed JSON/],
    ['brackets', () => readModel(`A = ${'['.repeat(1e5)}`), /nest/],
    ['JSON objects', () => readModel(`${'{"a":'.repeat(100)}1${'}'.repeat(100)}`), /nest/],
    ['structs', () => readModel('# name: s\n# type: scalar struct\n# length: 1\n'.repeat(100)), /nest/],
  ])('%s', (_, read, message) => expectRefusal(read, 'limit', message));

  test('a stream that holds more or less than it declares is damaged', () => {
    const lying = gzipSync(zeros);
    lying.writeUInt32LE(100, lying.length - 4);
    expectRefusal(() => readModel(lying), 'parse', /does not unpack to the declared 100 bytes/);
    const short = gzipSync(SAMPLE_TEXT);
    short.writeUInt32LE(2 ** 28, short.length - 4);
    expectRefusal(() => readModel(short), 'parse', /cannot hold the declared/);
    const padded = element(15, deflateSync(array(6, 'A', [1, 1], [element(9, zeros)])));
    expectRefusal(() => readModel(matFile([padded, ...rest])), 'parse', /A is longer than its 1×1 entries/);
    expectRefusal(() => readMatrix(market('2 2 99999999999')), 'parse', /too short/);
  });

  test('a large variable that the model does not need is not unpacked', () => {
    const log = element(15, deflateSync(array(6, 'log', [2 ** 20, 1], [element(9, zeros)])));
    expect(readModel(matFile([log, scalar('A', 5), ...rest]), small).A.get(0, 0)).toBe(5);
  });
});

describe('damage', () => {
  test.each(['mat', 'mat5', 'mat4', 'npz', 'matrix-market', 'json'])('%s: no cut passes', (format) => {
    const bytes = writeModel(SAMPLE, format);
    const cuts = Array.from({ length: bytes.length - 1 }, (_, length) => attempt(bytes.subarray(0, length)));
    expect(cuts.filter(Boolean)).toEqual([]);
  });

  test.each(['npz', 'gzip', 'mat'])('%s: the checksums let no changed number pass', (format) => {
    const bytes =
      format === 'gzip'
        ? gzipSync(SAMPLE_TEXT)
        : format === 'mat'
          ? writeMatrices({ G: SAMPLE }, 'mat')
          : writeModel(SAMPLE, 'npz');
    // The names in a zip file's directory have no checksum.
    const end = format === 'npz' ? Buffer.from(bytes).indexOf('PK\x01\x02') : bytes.length;
    const models = Array.from({ length: end }, (_, k) => attempt(Uint8Array.from(bytes).fill(bytes[k] ^ 4, k, k + 1)));
    for (const G of models.filter(Boolean)) expectSame(G, SAMPLE);
    expect(models.filter((G) => !G).length).toBeGreaterThan(end / 3);
  });
});

describe('fuzzing gives a model or a DescriptorError', () => {
  const insertion = fc.oneof(
    fc.uint8Array({ maxLength: 4 }),
    fc
      .constantFrom('\xff\xff\xff\x7f', '\0\0\0\0', '-1', '99999999999', '\n', '[', 'null', '""', '{}', '1e999', ' ')
      .map((text) => Buffer.from(text, 'latin1')),
  );
  const edits = fc.array(fc.tuple(fc.nat(), insertion, fc.option(fc.nat(8))), { minLength: 1, maxLength: 4 });
  const edited = (original, list) =>
    list.reduce((bytes, [place, inserted, removed]) => {
      const at = place % (bytes.length + 1);
      return Buffer.concat([bytes.subarray(0, at), inserted, bytes.subarray(at + (removed ?? inserted.length))]);
    }, original);

  test.each([
    ...MODEL_FORMATS.map((format) => [format, () => writeModel(SAMPLE, format)]),
    ['sparse mat4', () => writeModel(SAMPLE, 'mat4', { sparse: true })],
    ['a sparse struct', () => writeMatrices({ G: SAMPLE }, 'mat5', { sparse: true })],
    ["a struct in Octave's text", () => writeMatrices({ G: SAMPLE }, 'octave')],
  ])('edits of %s', (_, write) => {
    const original = write();
    fc.assert(
      fc.property(edits, (list) => void attempt(edited(original, list))),
      SEARCH,
    );
  });

  test.each([
    ['Matrix Market', '%%MatrixMarket matrix coordinate real symmetric\n2 2 2\n1 1 1.5\n2 1 -3\n'],
    ['.npy', `\x93NUMPY\x01\0\x3b\0{'descr': '<i2', 'fortran_order': False, 'shape': (2, 2), }abcdefgh`],
  ])('edits of one matrix in %s', (_, text) => {
    const model = (list) => attempt({ A: edited(Buffer.from(text, 'latin1'), list), B: '1\n2', C: '1 2' });
    expect(model([]).order).toBe(2);
    fc.assert(
      fc.property(edits, (list) => void model(list)),
      SEARCH,
    );
  });

  test('words of typed text', () => {
    const word = fc.constantFrom(
      ..."A= B= C= Ts= A [ ] ( ) ; , ' + - * / ^ 0 1 2.5 1e308 s z eye( zeros( diag( ss( tf( 's' ... %".split(' '),
      ' ',
      '\n',
    );
    fc.assert(
      fc.property(fc.array(word, { maxLength: 12 }), fc.nat(SAMPLE_TEXT.length), (list, at) => {
        attempt(list.join(''));
        attempt(`${SAMPLE_TEXT}G=${list.join('')}`);
        attempt(SAMPLE_TEXT.slice(0, at) + list.join('') + SAMPLE_TEXT.slice(at));
      }),
      SEARCH,
    );
  });

  test('any JSON under the names of a model, and any value at all', () => {
    const key = fc.constantFrom(
      ...'A B C D E ts num den factors dims rows cols data version inputs __proto__'.split(' '),
    );
    const value = fc.oneof(
      fc.jsonValue({ maxDepth: 3 }),
      fc.dictionary(key, fc.jsonValue({ maxDepth: 1 })),
      fc.constant([[1]]),
    );
    fc.assert(
      fc.property(
        fc.dictionary(key, value),
        fc.anything({ withTypedArray: true, withBigInt: true }),
        (fields, anything) => {
          for (const base of [SAMPLE.toJSON(), { A: 1, B: 1, C: 1 }, { num: [1], den: [1, 1] }])
            attempt(JSON.stringify({ ...base, ...fields }));
          attempt(anything);
        },
      ),
      SEARCH,
    );
  });
});
