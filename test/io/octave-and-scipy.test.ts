import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { dss, Matrix, tf } from 'descriptor-systems';
import { readMatrix, readModel, writeMatrices, writeModel } from 'descriptor-systems/io';
import { beforeAll, describe, expect, test } from 'vitest';
import { octave, python, scratchFolder } from '../support/programs.js';
import { expectRefusal, expectSame, SAMPLE, SAMPLE_TEXT } from './support.js';

const folder = scratchFolder();
const bytesOf = (name) => readFileSync(join(folder, name));
const read = (name, options) => readModel(bytesOf(name), options);
const save = (name, bytes) => writeFileSync(join(folder, name), bytes);

const INTEGRAL = dss({
  A: [
    [1, -2],
    [3, 4],
  ],
  B: [[1], [0]],
  C: [[200, 7]],
});

describe('what Octave writes', () => {
  beforeAll(async () => {
    await octave(
      folder,
      `${SAMPLE_TEXT}
      names = {'A', 'B', 'C', 'D', 'E', 'Ts'};
      plant = struct('a', sparse(A), 'b', B, 'c', C, 'd', D, 'e', E, 'ts', Ts, 'name', 'ab', 'none', []);
      outer = struct('notes', {{struct('A', 1, 'B', 1), "x\\n# name: A\\n"}}, 'plant', plant, 'w', 1i, 'f', 1:3);
      sparse_ = struct('A', sparse(A), 'B', sparse(B), 'C', sparse(C), 'D', D, 'E', sparse(E), 'Ts', Ts);
      integral = struct('A', int16([1 -2; 3 4]), 'B', [true; false], 'C', uint8([200 7]), 'D', single(0), 'E', eye(2));
      complex_ = struct('A', 1i, 'B', 1, 'C', 1);
      cube = struct('A', ones(2, 2, 2), 'B', 1, 'C', 1);
      pkg load control; sys = ss(-1, 1, 1, 0); many = [plant, plant];
      for format = {'v4', 'v6', 'v7', 'text'}
        f = format{1}; flag = ['-' f];
        save(flag, ['dense.' f], names{:});
        save(flag, ['complex.' f], '-struct', 'complex_');
        save(flag, ['sparse.' f], '-struct', 'sparse_');
        if strcmp(f, 'v4') continue; end
        save(flag, ['struct.' f], 'outer');
        save(flag, ['integral.' f], '-struct', 'integral');
        save(flag, ['cube.' f], '-struct', 'cube');
        save(flag, ['object.' f], 'sys');
        save(flag, ['many.' f], 'many');
      end
      save('-text', '-zip', 'dense.gz', names{:}); save('-binary', 'binary', 'A'); save('-hdf5', 'hdf5', 'A');
      save('-ascii', '-double', 'A.txt', 'A');
      A = eye(3)(:, [2 3 1]); B = sparse([true; false; true]); C = 1:2:5; save('-text', 'special', 'A', 'B', 'C');`,
    );
  });

  test.each(['v4', 'v6', 'v7', 'text'])('-%s: dense and sparse matrices, but no complex ones', (format) => {
    expectSame(read(`dense.${format}`), SAMPLE);
    expectSame(read(`sparse.${format}`), SAMPLE);
    expectRefusal(() => read(`complex.${format}`), 'parse', /A is complex/);
  });

  test.each(['v6', 'v7', 'text'])('-%s: structs among other data, and integers', (format) => {
    expectSame(read(`struct.${format}`), SAMPLE);
    expectSame(read(`integral.${format}`), INTEGRAL);
    expectRefusal(() => read(`cube.${format}`), 'parse', /A has 3 dimensions/);
    expectRefusal(() => read(`object.${format}`), 'parse', /sys is an object of the class ss.*dssdata/);
    expectRefusal(() => read(`many.${format}`), 'parse', /many is an array of structs/);
  });

  test('its other formats and types', () => {
    expectSame(read('dense.gz'), SAMPLE);
    expectSame(readMatrix(bytesOf('A.txt')), SAMPLE.A);
    expectSame(
      read('special'),
      dss({
        A: [
          [0, 0, 1],
          [1, 0, 0],
          [0, 1, 0],
        ],
        B: [[1], [0], [1]],
        C: [[1, 3, 5]],
      }),
    );
    expectRefusal(() => read('binary'), 'parse', /Octave's binary format.*-v7/);
    expectRefusal(() => read('hdf5'), 'parse', /HDF5.*-v7/);
  });
});

test('Octave loads what we write', async () => {
  const formats = ['mat', 'mat5', 'mat4', 'octave'];
  for (const format of formats) save(`ours.${format}`, writeModel(SAMPLE, format));
  for (const format of formats.slice(0, 3)) save(`ours-sparse.${format}`, writeModel(SAMPLE, format, { sparse: true }));
  for (const format of ['mat', 'octave'])
    save(`nested.${format}`, writeMatrices({ G: SAMPLE, none: Matrix.zeros(0, 2) }, format));
  save('zero.mat', writeMatrices({ Z: Matrix.zeros(2, 3) }, 'mat', { sparse: true }));
  save('typed.m', writeModel(SAMPLE, 'text'));
  save('transfer.m', writeModel(tf('[1/(z - 0.5), -z^2]', { ts: 0.1 }), 'transfer'));
  const output = await octave(
    folder,
    `${SAMPLE_TEXT}
    expected = struct('A', A, 'B', B, 'C', C, 'D', D, 'E', E, 'Ts', Ts);
    for file = glob('ours*')' x = load(file{1}); printf('%s %d %d\\n', file{1}, isequal(x, expected), issparse(x.A)); end
    for file = glob('nested*')' x = load(file{1}); printf('%d', isequal(x.G, expected), size(x.none)); end
    printf('\\n%d', isequal(load('zero.mat').Z, zeros(2, 3)));
    clear A B C D E Ts; source('typed.m');
    printf('%d\\n', isequal(struct('A', A, 'B', B, 'C', C, 'D', D, 'E', E, 'Ts', Ts), expected));
    pkg load control; source('transfer.m'); printf('%g ', dcgain(G), G.tsam);`,
  );
  expect(output.trim().split('\n').sort()).toEqual(
    [
      ...formats.map((format) => `ours.${format} 1 0`),
      ...formats.slice(0, 3).map((format) => `ours-sparse.${format} 1 1`),
      ...['102102', '11', '2 -1 0.1'],
    ].sort(),
  );
});

const PRELUDE = `
import glob, io, zipfile, numpy as np, scipy.io as sio, scipy.sparse as sp
model = {k: np.array(v, float) for k, v in ${JSON.stringify(Object.fromEntries([...'ABCDE'].map((k) => [k, SAMPLE[k].toArray()])))}.items()}
model['Ts'] = 0.25
`;

describe('what SciPy and NumPy write', () => {
  beforeAll(async () => {
    await python(
      folder,
      `${PRELUDE}
sparse = {**model, 'A': sp.csc_matrix(model['A']), 'E': sp.csr_matrix(model['E'])}
sio.savemat('py-4.mat', sparse, format='4')
sio.savemat('py-5.mat', sparse)
sio.savemat('py-7.mat', {'sys': sparse, 'title': 'x'}, do_compression=True)
np.savez('py-plain.npz', **model, title='x')
np.savez_compressed('py-packed.npz', **{k: np.array(v, '>f8', order='F') for k, v in model.items()})
for code in ['i1', '>i2', 'i4', 'i8', 'f4']:
    integral = dict(A=np.array([[1, -2], [3, 4]], code), B=np.array([True, False]), C=np.array([200, 7], 'u8'))
    np.savez('integral-' + code[-2:] + '.npz', **integral)
    sio.savemat('integral-' + code[-2:] + '.mat', {**integral, 'B': sp.csc_matrix([[True], [False]])})
np.savez('pickled.npz', **sparse)
np.savez('complex.npz', A=1j, B=1, C=1)
np.savez('unnamed.npz', model['A'], model['B'], model['C'])
for k, v in sparse.items(): sio.mmwrite('py.' + k + '.mtx', v if k != 'Ts' else [[v]])
for name, M in dict(symmetric=np.array([[1, 2, 3], [2, 4, 5], [3, 5, 6]]), skew=np.array([[0., 1, 0], [-1, 0, 3], [0, -3, 0]])).items():
    sio.mmwrite(name + '-array.mtx', M)
    sio.mmwrite(name + '-coordinate.mtx', sp.coo_matrix(M))
sio.mmwrite('pattern.mtx', sp.coo_matrix([[0, 1], [0, 1]]), field='pattern')`,
    );
  });

  test.each(['py-4.mat', 'py-5.mat', 'py-7.mat', 'py-plain.npz', 'py-packed.npz'])('%s', (name) => {
    expectSame(read(name), SAMPLE);
  });

  test.each(['i1', 'i2', 'i4', 'i8', 'f4'])('storage as %s, and vectors of one dimension', (code) => {
    expectSame(read(`integral-${code}.npz`), INTEGRAL);
    expectSame(read(`integral-${code}.mat`), INTEGRAL);
  });

  test('Matrix Market', () => {
    const names = readdirSync(folder).filter((name) => name.startsWith('py.'));
    expectSame(readModel(Object.fromEntries(names.map((name) => [name, bytesOf(name)]))), SAMPLE);
    const rows = (name) => readMatrix(bytesOf(`${name}.mtx`)).toArray();
    for (const layout of ['array', 'coordinate']) {
      expect(String(bytesOf(`skew-${layout}.mtx`))).toContain('skew-symmetric');
      expect(rows(`symmetric-${layout}`)).toEqual([
        [1, 2, 3],
        [2, 4, 5],
        [3, 5, 6],
      ]);
      expect(rows(`skew-${layout}`)).toEqual([
        [0, 1, 0],
        [-1, 0, 3],
        [0, -3, 0],
      ]);
    }
    expect(rows('pattern')).toEqual([
      [0, 1],
      [0, 1],
    ]);
  });

  test('what cannot be read is explained', () => {
    expectRefusal(() => read('pickled.npz'), 'parse', /A is a pickled Python object.*toarray/);
    expectRefusal(() => read('complex.npz'), 'parse', /A is complex/);
    expectRefusal(() => read('unnamed.npz'), 'parse', /needs A, B and C.*it has arr_0, arr_1, arr_2/);
  });
});

test('SciPy and NumPy load what we write', async () => {
  for (const sparse of [false, true]) {
    for (const format of ['mat', 'mat5', 'mat4'])
      save(`to-py-${format}-${sparse}.mat`, writeModel(SAMPLE, format, { sparse }));
    save(`to-py-${sparse}.zip`, writeModel(SAMPLE, 'matrix-market', { sparse }));
  }
  save('to-py.npz', writeModel(SAMPLE, 'npz'));
  save('in-struct.mat', writeMatrices({ G: SAMPLE }, 'mat'));
  const output = await python(
    folder,
    `${PRELUDE}
def same(x): return all(np.array_equal(np.atleast_2d(x[k].toarray() if sp.issparse(x[k]) else x[k]), np.atleast_2d(v)) for k, v in model.items())
loaded = [sio.loadmat(name) for name in glob.glob('to-py-*.mat')]
loaded += [{k: sio.mmread(io.BytesIO(zipfile.ZipFile(name).read(k + '.mtx'))) for k in model} for name in glob.glob('to-py-*.zip')]
loaded += [np.load('to-py.npz'), sio.loadmat('in-struct.mat')['G'][0, 0]]
print(sum(map(same, loaded)), sum(sp.issparse(x['A']) for x in loaded), loaded[-2]['Ts'].shape)`,
  );
  expect(output).toBe('10 4 ()\n');
});
