/** The eigenvectors of a pencil in generalized real Schur form. */
import { call, type Matrix } from '../matrix/index.js';
import type { SchurForm } from './schur.js';
import { checkConvergence } from './status.js';

/**
 * The left and right eigenvectors of the pencil that was reduced, in the order of the eigenvalues. For a complex pair
 * the two columns are the real and the imaginary part of the first one's vector.
 */
export function pencilEigenvectors({ A, E, Q, Z }: SchurForm): { left: Matrix; right: Matrix } {
  const n = A.rows;
  const args = { side: 'B', howmny: 'B', select: n, n, s: A, p: E, vl: Q, vr: Z, mm: n, work: 6 * n };
  const { vl, vr, info } = call('dtgevc', args);
  checkConvergence('DTGEVC', info, 'the computation of eigenvectors');
  return { left: vl, right: vr };
}
