/** Splits a transfer function matrix into its proper and polynomial parts, without removing any finite mode. */
import { DescriptorError } from '../errors.js';
import { decideRank, solveTriangular } from '../lapack/index.js';
import { Matrix } from '../matrix/index.js';
import { type RankOptions, rankOptionsOf, type Tolerance, toleranceFor } from '../options/index.js';
import { isStandard, type ModelMatrices, stateRange } from '../slicot/realization/model.js';
import { separateSpectrum } from '../slicot/spectral/sl-gsep.js';

/** G(λ) = C·(λE − A)⁻¹·B + Σ coefficients[k]·λᵏ, with the matrices of `finite`. */
export interface PolynomialSplit {
  /** The proper part, with an invertible upper triangular E. Its D is the constant term. */
  finite: ModelMatrices;
  /** The rest, with triangular A and E, if it has any states. */
  infinite: ModelMatrices;
  /** Up to the degree of the polynomial. An entry that rounding errors or the tolerances account for is exactly zero. */
  coefficients: Matrix[];
}

/** The sizes that the errors of the four matrices are relative to. */
export type Norms = Record<'A' | 'E' | 'B' | 'C', number>;

export function normsOf({ A, E, B, C }: ModelMatrices): Norms {
  return { A: A.norm(), E: E.norm(), B: B.norm(), C: C.norm() };
}

function columnNorms(M: Matrix): number[] {
  return Array.from({ length: M.cols }, (_, j) => M.columnRange(j, j + 1).norm());
}

/**
 * The coefficients −C·(A⁻¹E)ᵏ·A⁻¹·B of a part with only infinite eigenvalues, and D added to the first. Each entry is
 * set against the most that errors within the tolerances can change it, to first order. Unlike a staircase through the
 * whole model, this does not amplify errors by passing through the finite part.
 */
function coefficientsOf(model: ModelMatrices, degree: number, errors: Record<keyof Norms, Tolerance>): Matrix[] {
  const { A, E, B, C, D } = model;
  let [X, Y] = [solveTriangular(A, B), solveTriangular(A, C.transpose(), { transpose: true })];
  const [right, left, coefficients]: [number[][], number[][], Matrix[]] = [[], [], []];
  for (let k = 0; k <= degree; k++) {
    right.push(columnNorms(X));
    left.push(columnNorms(Y));
    const computed = k === 0 ? D.sub(C.mul(X)) : C.mul(X).neg();
    if (!Number.isFinite(computed.maxAbs())) {
      throw new DescriptorError('not-finite', 'the polynomial part of G overflows; try another unit of time');
    }
    const entry = (i: number, j: number): number => {
      const paths = (sum: number): number => left.reduce((total, y, l) => total + y[i] * (right[sum - l]?.[j] ?? 0), 0);
      const [throughA, throughE] = [paths(k), paths(k - 1)];
      const bound = (end: keyof Tolerance): number =>
        errors.C[end] * right[k][j] + errors.B[end] * left[k][i] + errors.A[end] * throughA + errors.E[end] * throughE;
      const value = computed.get(i, j);
      const tolerance = { lower: bound('lower'), upper: bound('upper') };
      return decideRank([Math.abs(value)], tolerance) > 0 ? value : 0;
    };
    coefficients.push(Matrix.build(D.rows, D.cols, entry));
    X = solveTriangular(A, E.mul(X));
    Y = solveTriangular(A, E.transposeMul(Y), { transpose: true });
  }
  return coefficients;
}

/** The split that takes all eigenvalues as finite. It only refuses a singular pencil. */
export function leaveUnsplit(operation: string, model: ModelMatrices, options: RankOptions): PolynomialSplit {
  if (!isStandard(model)) {
    separateSpectrum(model, {
      ...rankOptionsOf(options),
      operation,
      job: 'infinite',
      form: 'triangular',
      transformations: false,
    });
  }
  return { finite: model, infinite: stateRange(model, 0, 0), coefficients: [model.D] };
}

/** The model must be scaled already. `operation` stands in the error for a singular pencil. */
export function splitPolynomial(
  operation: string,
  model: ModelMatrices,
  options: RankOptions,
  norms: Norms = normsOf(model),
): PolynomialSplit {
  const n = model.A.rows;
  if (isStandard(model)) return leaveUnsplit(operation, model, options);
  const [tolA, tolE] = [toleranceFor(options, 'A', norms.A, n), toleranceFor(options, 'E', norms.E, n)];
  const form = separateSpectrum(model, {
    operation,
    job: 'infinite',
    form: 'decoupled',
    transformations: false,
    tolerances: { tolA, tolE, fast: options.fast },
  });
  const [infinite, finite] = [stateRange(form, 0, form.leading), stateRange(form, form.leading, n)];
  let [coefficients, constant] = [[model.D], model.D];
  if (form.leading > 0) {
    // The decoupling may have lengthened B and C, and their errors with them.
    const B = toleranceFor(options, 'A', Math.max(norms.B, form.B.norm()), n);
    const C = toleranceFor(options, 'A', Math.max(norms.C, form.C.norm()), n);
    coefficients = coefficientsOf(infinite, form.infiniteBlocks.length - 1, { A: tolA, E: tolE, B, C });
    constant = model.D.sub(infinite.C.mul(solveTriangular(infinite.A, infinite.B)));
  }
  while (coefficients.at(-1)?.maxAbs() === 0) coefficients.pop();
  return { finite: { ...finite, D: constant }, infinite: { ...infinite, D: model.D.sub(constant) }, coefficients };
}
