/** Files that MATLAB 4 to 8 wrote, in both byte orders. They come with Debian's SciPy, which is also the reference. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readMatrices, readMatrix, readModel } from '../../src/io/index.js';
import { python, ROOT } from '../support/programs.js';
import { expectRefusal } from './support.js';

const { folder, matrices } = JSON.parse(
  await python(
    ROOT,
    `
import glob, json, os, scipy.io as sio, scipy.sparse as sp
folder = os.path.join(os.path.dirname(sio.__file__), 'matlab', 'tests', 'data')
matrices = []
for path in sorted(glob.glob(folder + '/test*.mat') + glob.glob(folder + '/[bl]*_endian.mat') + [folder + '/logical_sparse.mat']):
    if 'hdf5' in path: continue
    for name, value in sio.loadmat(path).items():
        if sp.issparse(value): value = value.toarray()
        if name[0] != '_' and value.ndim == 2 and value.dtype.kind in 'biuf':
            matrices.append([os.path.basename(path), name, value.astype(float).tolist()])
print(json.dumps(dict(folder=folder, matrices=matrices)))`,
  ),
);
const bytesOf = (file) => readFileSync(join(folder, file));

test('each real matrix, dense or sparse, is read as SciPy reads it', () => {
  expect(matrices.length).toBeGreaterThan(30);
  for (const [file, name, rows] of matrices) {
    expect(readMatrices(bytesOf(file), [name])[name].toArray(), `${name} in ${file}`).toEqual(rows);
  }
});

test.each([
  ['testhdf5_7.4_GLNX86.mat', 'testdouble', /version 7\.3.*'-v7'/],
  ['testobject_6.1_SOL2.mat', 'testobject', /object/],
  ['testobject_7.4_GLNX86.mat', 'testobject', /object/],
  ['testcomplex_4.2c_SOL2.mat', 'testcomplex', /is complex/],
  ['testsparsecomplex_4.2c_SOL2.mat', 'testsparsecomplex', /is complex/],
  ['testsparsecomplex_7.4_GLNX86.mat', 'testsparsecomplex', /is complex/],
  ['test3dmatrix_7.1_GLNX86.mat', 'test3dmatrix', /dimensions/],
  ['teststring_4.2c_SOL2.mat', 'teststring', /text/],
])('%s is refused with its cause', (file, name, cause) => {
  expectRefusal(() => readMatrices(bytesOf(file), [name]), 'parse', cause);
});

test.each(['parabola.mat', 'sqr.mat', 'teststructnest_7.4_GLNX86.mat'])('%s holds no model', (file) => {
  expectRefusal(() => readModel(bytesOf(file)), 'parse', /holds no model/);
});

test.each(['testdouble_4.2c_SOL2.mat', 'testdouble_7.4_GLNX86.mat'])('%s is not taken for a lone matrix', (file) => {
  expectRefusal(() => readMatrix(bytesOf(file)), 'parse', /named variables.*readMatrices/);
});
