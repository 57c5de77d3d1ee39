/** The matrices of a model, as the reductions below the model layer take and give them. */
import { Matrix } from '../../matrix/index.js';

/** The five matrices of E·λx = A·x + B·u, y = C·x + D·u. */
export interface ModelMatrices {
  readonly A: Matrix;
  readonly E: Matrix;
  readonly B: Matrix;
  readonly C: Matrix;
  readonly D: Matrix;
}

/** A model in which E defaults to the identity, B and C to no inputs and outputs, and D to zero. */
export type PartialModel = Pick<ModelMatrices, 'A'> & Partial<ModelMatrices>;

export function completeModel({ A, E, B, C, D }: PartialModel): ModelMatrices {
  B ??= Matrix.zeros(A.rows, 0);
  C ??= Matrix.zeros(0, A.cols);
  return { A, E: E ?? Matrix.identity(A.rows, A.cols), B, C, D: D ?? Matrix.zeros(C.rows, B.cols) };
}

let knownIdentity: Matrix | undefined;

export function isStandard({ E }: Pick<ModelMatrices, 'E'>): boolean {
  return E === knownIdentity || E.isIdentity();
}

/** Runs a computation whose steps all ask whether the same E is the identity, and looks at its entries only once. */
export function rememberingIdentity<T>(model: ModelMatrices, compute: () => T): T {
  const outer = knownIdentity;
  if (isStandard(model)) knownIdentity = model.E;
  try {
    return compute();
  } finally {
    knownIdentity = outer;
  }
}

/** The Frobenius norm of E. */
export const normOfE = (model: ModelMatrices): number => (isStandard(model) ? Math.sqrt(model.E.rows) : model.E.norm());

export function transposedModel({ A, E, B, C, D }: ModelMatrices): ModelMatrices {
  return { A: A.transpose(), E: E.transpose(), B: C.transpose(), C: B.transpose(), D: D.transpose() };
}

/** The transposed model with its states in reverse order, which keeps upper triangular forms. It is its own inverse. */
export function dualModel({ A, E, B, C, D }: ModelMatrices): ModelMatrices {
  return {
    A: A.pertranspose(),
    E: E.pertranspose(),
    B: C.transpose().reverseRows(),
    C: B.transpose().reverseColumns(),
    D: D.transpose(),
  };
}

/** The states from `first` up to but not including `end`, with their equations. */
export function stateRange({ A, E, B, C, D }: ModelMatrices, first: number, end: number): ModelMatrices {
  return {
    A: A.block(first, end, first, end),
    E: E.block(first, end, first, end),
    B: B.rowRange(first, end),
    C: C.columnRange(first, end),
    D,
  };
}

/** Numbers between 1 and 2 with no simple relation between them. */
export function genericWeight(k: number): number {
  const multiple = (k + 1) * (k + 7) * Math.SQRT2;
  return 1 + multiple - Math.floor(multiple);
}

/** Each entry changed by up to `level` times that of `sizes`, always in the same way. */
export function withNoise(M: Matrix, sizes: Matrix, level: number): Matrix {
  const result = M.clone();
  for (let k = 0; k < M.data.length; k++) result.data[k] += level * sizes.data[k] * (2 * genericWeight(k) - 3);
  return result;
}

/** The modulus of λ at which A and λE are of one size. */
export function typicalFrequency(model: ModelMatrices): number {
  const ratio = model.A.norm() / normOfE(model);
  return ratio > 0 && ratio < Infinity ? ratio : 1;
}
