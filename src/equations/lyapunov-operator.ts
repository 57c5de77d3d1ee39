import { schur, type SchurForm } from '../lapack/schur.js';
import { Matrix } from '../matrix/index.js';
import { slGlme } from '../slicot/equations/sl-glme.js';
import { symmetricPart } from './symmetry.js';

/** One Schur form of A − λE, for any number of right sides. */
export interface LyapunovOperator {
  form: SchurForm;
  /** The X with AᵀXE + EᵀXA + C = 0, or AᵀXA − EᵀXE + C = 0, for a symmetric C. */
  solve(C: Matrix): Matrix;
  /** For a stable pencil, no X is larger than this times the 2-norm of C: the Frobenius norm of the X for C = I. */
  bound(): number;
}

export function lyapunovOperator(A: Matrix, E: Matrix, discrete: boolean, basis?: Matrix): LyapunovOperator {
  const form = schur(A, E, basis);
  const { A: a, E: e, Q, Z } = form;
  const reduced = (c: Matrix): Matrix => slGlme({ task: 'lyapunov', a, e, c, discrete, schur: true }).x;
  // With a right side of the size of the terms, X is about as large as the condition number.
  const size = Math.min(1e300, Math.max(1e-300, (discrete ? E : A).maxAbs() * E.maxAbs()));
  let bound: number | undefined;
  return {
    form,
    solve: (C) => symmetricPart(Q.mul(reduced(Z.transposeMul(C).mul(Z))).mulTranspose(Q)),
    bound: () => (bound ??= reduced(Matrix.diagonal(new Float64Array(A.rows).fill(size))).norm() / size),
  };
}
