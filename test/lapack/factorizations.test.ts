import { describe, expect, test } from 'vitest';
import { onNative } from '../../bench/native/driver.js';
import * as lapack from '../../src/lapack/index.js';
import { Matrix, Random, withMargin } from '../../src/matrix/index.js';
import { expectEquivalent, expectError, expectOrthogonal, expectSmall } from '../support/ratios.js';

const SIZES = [0, 1, 2, 5, 17, 70];

describe.each(SIZES.flatMap((m) => SIZES.map((n) => [m, n])))('a %i×%i matrix', (m, n) => {
  const M = new Random(100 * m + n).matrix(m, n);

  test('QR, RQ and pivoted QR', () => {
    for (const { Q, R } of [lapack.qr(M), lapack.qr(M, { thin: true })]) {
      expectOrthogonal(Q);
      expectSmall(Q.mul(lapack.upperTriangle(R)).sub(M), M.norm());
    }
    const rq = lapack.rq(M);
    expectOrthogonal(rq.Q);
    expectSmall(
      lapack
        .upperTriangle(rq.R, n - m)
        .mul(rq.Q)
        .sub(M),
      M.norm(),
    );
    const { Q, R, pivots } = lapack.pivotedQr(M);
    expectSmall(Q.mul(R).sub(M.select(undefined, pivots)), M.norm());
  });

  test('singular value decomposition', () => {
    const { U, s, V } = lapack.svd(M);
    expectOrthogonal(U);
    expectOrthogonal(V);
    expectEquivalent(U, M, V, Matrix.zeros(m, n).setBlock(0, 0, Matrix.diagonal(s)));
  });
});

test.each(SIZES)('linear equations of order %i', (n) => {
  const random = new Random(n);
  const [M, B] = [random.matrix(n), random.matrix(n, 3)];
  const X = lapack.solve(M, B);
  expectSmall(M.mul(X).sub(B), M.norm() * X.norm());
  const gram = M.transposeMul(M);
  const R = lapack.cholesky(gram) as Matrix;
  expectSmall(R.transposeMul(R).sub(gram), gram.norm());
  const Y = lapack.solveTriangular(R, B, { transpose: true });
  expectSmall(R.transposeMul(Y).sub(B), R.norm() * Y.norm());
  const { values, V } = lapack.symmetricEigen(gram);
  expectEquivalent(V, gram, V, Matrix.diagonal(values));
});

test('a singular matrix is refused by name', () => {
  expectError(() => lapack.solve(Matrix.zeros(2), Matrix.identity(2), 'D'), 'no-solution', /D is singular/);
});

test('a rank decision records its margin', () => {
  const { result, margin } = withMargin(() =>
    lapack.rankOf(Matrix.diagonal([1, 1e-3, 1e-9]), { lower: 1e-6, upper: 1e-6 }),
  );
  expect(result).toBe(2);
  expect(margin).toEqual({ kept: 1e-3, dropped: 1e-9, tol: 1e-6 });
});

test('singular values agree with native LAPACK', () => {
  const M = new Random(1).matrix(9, 6);
  const native = onNative('dgesvd', () => lapack.singularValues(M)).result;
  expectSmall(Matrix.diagonal(native).sub(Matrix.diagonal(lapack.singularValues(M))), M.norm());
});
