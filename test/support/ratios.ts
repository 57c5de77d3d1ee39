/** LAPACK-style test ratios: residual / (norm · n · ε), judged against one threshold. */
import { expect } from 'vitest';
import { Matrix } from '../../src/matrix/index.js';

export const THRESHOLD = 30;

export function ratio(residual: Matrix, norm: number, n = Math.max(residual.rows, residual.cols)) {
  const size = residual.norm();
  return size === 0 ? 0 : size / (norm * Math.max(n, 1) * Number.EPSILON);
}

export function expectSmall(residual: Matrix, norm: number, what = 'the residual') {
  expect(ratio(residual, norm), what).toBeLessThan(THRESHOLD);
}

export function expectOrthogonal(Q: Matrix, what = 'Q') {
  expectSmall(Q.transposeMul(Q).sub(Matrix.identity(Q.cols)), 1, `${what} is orthogonal`);
}

/** Qᵀ·original·Z = reduced. */
export function expectEquivalent(Q: Matrix, original: Matrix, Z: Matrix, reduced: Matrix, what = 'the reduced matrix') {
  expectSmall(Q.transposeMul(original).mul(Z).sub(reduced), original.norm(), what);
}

export function expectError(action: () => unknown, code: string, message: RegExp = /./) {
  expect(action).toThrow(
    expect.objectContaining({ name: 'DescriptorError', code, message: expect.stringMatching(message) }),
  );
}
