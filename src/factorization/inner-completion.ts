/** Completes a tall inner system to a square one of the same degree. */
import { gramianFactor } from '../equations/gramian-factor.js';
import { qr, svd } from '../lapack/index.js';
import { schur, type SchurForm } from '../lapack/schur.js';
import { Matrix } from '../matrix/index.js';
import type { DescriptorSystem } from '../model/index.js';
import { EPS } from '../options/index.js';
import { scaleColumns } from '../slicot/realization/scaling.js';

/** Hankel singular values up to this many roundings of the Gramians' factors are noise. */
const NOISE = 16 * EPS;

/**
 * A standard realization whose observability Gramian is the identity, with the states in the order of their Hankel
 * singular values. A column of A and C is the less accurate the smaller its value is, but the input excites it as little.
 */
function outputNormal(R: DescriptorSystem, modes?: () => SchurForm): { A: Matrix; B: Matrix; C: Matrix } {
  const { A, E, Q, Z } = modes?.() ?? schur(R.A, R.E);
  const [B, C] = [Q.transposeMul(R.B), R.C.mul(Z)];
  const pencil = { a: A, e: R.isStandard ? undefined : E, discrete: R.isDiscrete };
  const observability = gramianFactor({ ...pencil, c: C }).transpose();
  const controllability = gramianFactor({ ...pencil, c: B, trans: true });
  const weighted = R.isStandard ? controllability : E.mul(controllability);
  const { U, s, V } = svd(observability.mul(weighted), { thin: true });
  const noise = NOISE * observability.maxAbs() * weighted.norm();
  const values = s.filter((value) => value > noise);
  const left = U.columnRange(0, values.length).transposeMul(observability);
  const right = scaleColumns(
    controllability.mul(V.columnRange(0, values.length)),
    values.map((value) => 1 / value),
  );
  return { A: left.mul(A).mul(right), B: left.mul(B), C: C.mul(right) };
}

/** An orthogonal matrix that starts with the nearly orthonormal columns of M. Each is corrected only by those before it. */
function completedBasis(M: Matrix): Matrix {
  const { Q, R } = qr(M);
  return scaleColumns(
    Q,
    Array.from({ length: Q.cols }, (_, j) => (j < M.cols && R.get(j, j) < 0 ? -1 : 1)),
  );
}

/**
 * The square inner [R R⊥]. `modes` gives the Schur form of R, if one is at hand.
 *
 * In output-normal coordinates a square inner system has an orthogonal [A B; C D] in discrete time, and A + Aᵀ = −Cᵀ·C
 * and B = −Cᵀ·D in continuous time. These conditions give the missing columns. They also give the weak columns of A and C
 * from the accurate rows, so the result is inner to rounding even where the Gramians are singular to working precision,
 * as they are at all but small orders, and the textbook formula with the inverse of a Gramian fails.
 */
export function completeInner(R: DescriptorSystem, modes?: () => SchurForm): DescriptorSystem {
  const [p, r] = [R.outputs, R.inputs];
  if (p === r) return R;
  const { A, B, C } = outputNormal(R, modes);
  const n = A.rows;
  const E = Matrix.identity(n);
  if (R.isDiscrete) {
    const whole = completedBasis(
      Matrix.blocks([
        [B, A],
        [R.D, C],
      ]),
    );
    const [states, inputs] = [
      whole.columnRange(r, r + n),
      Matrix.hcat(whole.columnRange(0, r), whole.columnRange(r + n)),
    ];
    return R.with({
      A: states.rowRange(0, n),
      E,
      B: inputs.rowRange(0, n),
      C: states.rowRange(n),
      D: inputs.rowRange(n),
    });
  }
  const D = completedBasis(R.D);
  const input = Matrix.hcat(B, C.transposeMul(D.columnRange(r)).neg());
  const loss = input.mulTranspose(input);
  const entry = (i: number, j: number): number =>
    i > j ? A.get(i, j) : i === j ? -loss.get(i, i) / 2 : -A.get(j, i) - loss.get(i, j);
  return R.with({ A: Matrix.build(n, n, entry), E, B: input, C: D.mulTranspose(input).neg(), D });
}
