import { schur } from '../lapack/schur.js';
import type { Complex, Matrix } from '../matrix/index.js';
import { slGlme } from '../slicot/equations/sl-glme.js';
import { symmetricPart } from './symmetry.js';

/** One Schur form of A − λE, for any number of right sides. */
export interface LyapunovOperator {
  eigenvalues: Complex[];
  /** The X with AᵀXE + EᵀXA + C = 0, or AᵀXA − EᵀXE + C = 0, for a symmetric C. */
  solve(C: Matrix): Matrix;
}

export function lyapunovOperator(A: Matrix, E: Matrix, discrete: boolean): LyapunovOperator {
  const { A: a, E: e, Q, Z, eigenvalues } = schur(A, E);
  return {
    eigenvalues,
    solve(C) {
      const { x } = slGlme({ task: 'lyapunov', a, e, c: Z.transposeMul(C).mul(Z), discrete, schur: true });
      return symmetricPart(Q.mul(x).mulTranspose(Q));
    },
  };
}
