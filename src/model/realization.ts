/** The five matrices of a model, and the one place where input becomes them. */
import { checkOrder, Matrix, type MatrixLike } from '../matrix/index.js';

/** The five matrices of a model. */
export interface Realization {
  readonly A: Matrix;
  readonly E: Matrix;
  readonly B: Matrix;
  readonly C: Matrix;
  readonly D: Matrix;
}

/** The model E·λx = A·x + B·u, y = C·x + D·u. A matrix with no entries may be given as `[]`. */
export interface SystemData {
  A: MatrixLike;
  /** Default: the identity. */
  E?: MatrixLike;
  B: MatrixLike;
  C: MatrixLike;
  /** Default: zero. */
  D?: MatrixLike;
  /** `0` for continuous time (the default), the sampling time, or `-1` to leave it open. */
  ts?: number;
}

export const MATRIX_NAMES = ['A', 'E', 'B', 'C', 'D'] as const;

/** Checked copies of the matrices. `prefix` stands before their names in a message. */
export function readRealization(data: Partial<SystemData>, prefix = ''): Realization {
  if (Array.isArray(data.A)) checkOrder(data.A.length);
  const [A, E, B, C, D] = MATRIX_NAMES.map((name) => {
    const value = data[name];
    const matrix = value === undefined ? undefined : Matrix.from(value, prefix + name);
    // An array of no rows cannot tell how many columns it has, so the other matrices decide.
    return Array.isArray(value) && value.length === 0 ? undefined : matrix;
  });
  const n = (A ?? B)?.rows ?? 0;
  const p = (C ?? D)?.rows ?? 0;
  const m = (B ?? D)?.cols ?? 0;
  checkOrder(n);
  checkOrder(p, 'outputs');
  checkOrder(m, 'inputs');
  const sized = (name: (typeof MATRIX_NAMES)[number], M: Matrix | undefined, rows: number, cols: number): Matrix => {
    if (M === undefined && rows * cols === 0 && (n === 0 || data[name] !== undefined)) return Matrix.zeros(rows, cols);
    const given = M ?? Matrix.from(data[name] as MatrixLike, prefix + name);
    return given.checkSize(rows, cols, prefix + name).clone();
  };
  return {
    A: sized('A', A, n, n),
    E: E === undefined ? Matrix.identity(n) : sized('E', E, n, n),
    B: sized('B', B, n, m),
    C: sized('C', C, p, n),
    D: D === undefined ? Matrix.zeros(p, m) : sized('D', D, p, m),
  };
}

/** The model y = D·u, which has no states. */
export function gainRealization(D: Matrix): Realization {
  return { A: Matrix.zeros(0), E: Matrix.zeros(0), B: Matrix.zeros(0, D.cols), C: Matrix.zeros(D.rows, 0), D };
}

/** Whether the named matrices of two models have the same entries. */
export function haveSame(names: readonly (keyof Realization)[], G: Realization, H: Realization): boolean {
  const same = (X: Matrix, Y: Matrix): boolean =>
    X.rows === Y.rows && X.cols === Y.cols && X.data.every((x, k) => x === Y.data[k]);
  return names.every((name) => same(G[name], H[name]));
}
