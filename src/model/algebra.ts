/** Sums, products and concatenations of realizations whose sizes fit. None of them inverts anything. */
import { checkOrder, Matrix } from '../matrix/index.js';
import { transposedModel } from '../slicot/realization/model.js';
import type { Realization } from './realization.js';

type Join = (...blocks: Matrix[]) => Matrix;

/** The states of all parts side by side, with B, C and D joined as given. */
function sideBySide(parts: readonly Realization[], joinB: Join, joinC: Join, joinD: Join): Realization {
  checkOrder(parts.reduce((order, { A }) => order + A.rows, 0));
  const all = (name: keyof Realization): Matrix[] => parts.map((part) => part[name]);
  return {
    A: Matrix.blockDiagonal(...all('A')),
    E: Matrix.blockDiagonal(...all('E')),
    B: joinB(...all('B')),
    C: joinC(...all('C')),
    D: joinD(...all('D')),
  };
}

export function sumOf(parts: readonly Realization[]): Realization {
  return sideBySide(parts, Matrix.vcat, Matrix.hcat, (...terms) => terms.reduce((sum, term) => sum.add(term)));
}

export function rowOf(parts: readonly Realization[]): Realization {
  return sideBySide(parts, Matrix.blockDiagonal, Matrix.hcat, Matrix.hcat);
}

export function columnOf(parts: readonly Realization[]): Realization {
  return sideBySide(parts, Matrix.vcat, Matrix.blockDiagonal, Matrix.vcat);
}

export function diagonalOf(parts: readonly Realization[]): Realization {
  return sideBySide(parts, Matrix.blockDiagonal, Matrix.blockDiagonal, Matrix.blockDiagonal);
}

/** G·H, with the states of G first, so that upper triangular pencils stay so. */
export function productOf(G: Realization, H: Realization): Realization {
  checkOrder(G.A.rows + H.A.rows);
  return {
    A: Matrix.blockDiagonal(G.A, H.A).setBlock(0, G.A.cols, G.B.mul(H.C)),
    E: Matrix.blockDiagonal(G.E, H.E),
    B: Matrix.vcat(G.B.mul(H.D), H.B),
    C: Matrix.hcat(G.C, G.D.mul(H.C)),
    D: G.D.mul(H.D),
  };
}

export function scaledBy({ A, E, B, C, D }: Realization, factor: number): Realization {
  return { A, E, B, C: C.scale(factor), D: D.scale(factor) };
}

export const transposeOf: (G: Realization) => Realization = transposedModel;

/** Gᵀ(−s). */
export function continuousConjugateOf(G: Realization): Realization {
  const { A, E, B, C, D } = transposeOf(G);
  return { A: A.neg(), E, B, C: C.neg(), D };
}

/** Gᵀ(1/z) = Dᵀ + z·Bᵀ·(Eᵀ − z·Aᵀ)⁻¹·Cᵀ. The factor z takes one more state for each input or output, the fewer. */
export function discreteConjugateOf(G: Realization): Realization {
  if (G.A.rows === 0) return transposeOf(G);
  if (G.D.cols > G.D.rows) return transposeOf(discreteConjugateOf(transposeOf(G)));
  const { A, E, B, C, D } = transposeOf(G);
  const [n, p, m] = [A.rows, D.rows, D.cols];
  checkOrder(n + p);
  return {
    A: Matrix.blockDiagonal(E, Matrix.identity(p)),
    E: Matrix.hcat(Matrix.vcat(A, C), Matrix.zeros(n + p, p)),
    B: Matrix.vcat(B.neg(), Matrix.zeros(p, m)),
    C: Matrix.hcat(Matrix.zeros(p, n), Matrix.identity(p)),
    D,
  };
}
