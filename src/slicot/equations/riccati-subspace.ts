/** The core of SB02OD and SG02AD without their scaling, for `care` and `dare`. */
import { checkConvergence } from '../../lapack/index.js';
import { call, type Complex, Matrix } from '../../matrix/index.js';

export interface RiccatiData {
  discrete: boolean;
  A: Matrix;
  E: Matrix;
  B: Matrix;
  Q: Matrix;
  R: Matrix;
  S: Matrix;
}

/** The pencil is singular, has eigenvalues on the boundary, or its stable subspace is not the graph of a matrix. */
export type SubspaceFailure = 'singular' | 'boundary' | 'unbounded';

export interface SubspaceSolution {
  X: Matrix;
  poles: Complex[];
  /** Its leading columns span deflating subspaces of the closed loop, as far as X is accurate. */
  basis: Matrix;
}

/** The solution from the stable subspace of the extended pencil. If G = B·R⁻¹·Bᵀ is given, B, R and S are not read. */
export function riccatiSubspace(data: RiccatiData, G?: Matrix): SubspaceSolution | SubspaceFailure {
  const { discrete, A: a, E: e, B, Q: q, R: r, S: l } = data;
  const n = a.rows;
  // LAPACK's iterations are not bounded on NaN.
  const matrices = { a, e, b: G ?? B, q, r, l };
  for (const M of Object.values(matrices)) Matrix.from(M, 'the data are too close to overflow: an intermediate result');
  const form = { discrete, general: !e.isIdentity(), given_g: G !== undefined, n, m: B.cols };
  const size = { rows: n, cols: n };
  const room = { x: size, basis: size, alphar: 2 * n, alphai: 2 * n, beta: 2 * n };
  const { x, basis, alphar, alphai, beta, info } = call('riccati_subspace', { ...form, ...matrices, ...room });
  if (info === 2) checkConvergence('SG02AD', info, 'the QZ iteration');
  if (info === 1) return 'singular';
  if (info === 7 || !Number.isFinite(x.maxAbs())) return 'unbounded';
  if (info !== 0) return 'boundary';
  const poles = Array.from({ length: n }, (_, k) => {
    const first = alphai[k] < 0 ? k - 1 : k;
    return { re: alphar[first] / beta[first], im: (Math.sign(alphai[k]) * alphai[first]) / beta[first] + 0 };
  });
  return { X: x, poles, basis };
}
