/** The recursive generalized Schur method for right coprime factorizations (Varga 1998, 2017). */
import { solveTriangular } from '../lapack/index.js';
import { asSchurForm, reorderSchur, schur, type SchurForm } from '../lapack/schur.js';
import { type Complex, type Margin, Matrix, modulus } from '../matrix/index.js';
import type { DescriptorSystem, Realization } from '../model/index.js';
import { EPS, flag, nonNegative, type RankOptions, rankOptionsOf, rankSchema } from '../options/index.js';
import { gatherOnBoundary } from '../pencil/boundary-clusters.js';
import { gsorsf } from '../pencil/gsorsf.js';
import { assignEigenvalues, type Targets } from '../slicot/assignment/assign-eigenvalues.js';
import { prescale, scaleColumns, unscale } from '../slicot/realization/scaling.js';

export interface RecursiveFactorOptions extends RankOptions {
  /** Realize M with its own poles only, and not on the states of N. Default `false`. */
  mindeg?: boolean;
  /** Remove the non-dynamic modes, so that the factors have an invertible E. Default `false`. */
  mininf?: boolean;
  /** A pole whose rows of B (columns of C for a left factorization) are this small at its step is dropped. Default 0. */
  tolmin?: number;
}

interface KnownPencil {
  /** E is invertible by construction, so that no rank is decided. */
  hasInvertibleE?: boolean;
}

export interface CoprimeFactors {
  /** The numerator. */
  N: DescriptorSystem;
  /** The denominator, which is square. */
  M: DescriptorSystem;
  info: { margin: Margin };
}

export const recursiveSchema = { ...rankSchema, mindeg: flag, mininf: flag, tolmin: nonNegative };

/** The poles of a system. */
export interface Spectrum {
  finite: Complex[];
  /** The same, with the copies of a multiple pole on the stability boundary put back on it. */
  gathered: Complex[];
  infinite: number;
  /** The unit of frequency in which the model is well scaled. */
  time: number;
}

/** The slowest and the median modulus of the poles above `floor`. Without any, the model's unit of frequency. */
export function speedsOf({ gathered, time }: Spectrum, floor: number): { slowest: number; typical: number } {
  const speeds = gathered.map(modulus).filter((speed) => speed > floor);
  speeds.sort((first, second) => first - second);
  const unit = Math.max(time, floor);
  return { slowest: speeds[0] ?? unit, typical: speeds[speeds.length >> 1] ?? unit };
}

/** Which of the finite poles stay, and where the others go. */
export type Plan = (spectrum: Spectrum) => { keep: boolean[]; targets: Targets };

/** Transforms the states from `start` on, as many as the Schur form has, and their equations. */
function transformed(model: Realization, start: number, form: SchurForm): Realization {
  const [n, end] = [model.A.rows, start + form.A.rows];
  const columns = (M: Matrix, rows: number): Matrix => M.block(0, rows, start, end).mul(form.Z);
  const rows = (M: Matrix, left: number): Matrix => form.Q.transposeMul(M.block(start, end, left, M.cols));
  const pencil = (M: Matrix, block: Matrix): Matrix =>
    end - start === n
      ? block
      : M.clone()
          .setBlock(0, start, columns(M, start))
          .setBlock(start, start, block)
          .setBlock(start, end, rows(M, end));
  return {
    A: pencil(model.A, form.A),
    E: pencil(model.E, form.E),
    B: model.B.clone().setBlock(start, 0, rows(model.B, 0)),
    C: model.C.clone().setBlock(0, start, columns(model.C, model.C.rows)),
    D: model.D,
  };
}

/** Orders the states as non-dynamic modes, finite poles and infinite poles. `finite` is a Schur form of the middle block. */
function separated(
  model: Realization,
  options: RankOptions & KnownPencil,
): { model: Realization; finite: SchurForm; nondynamic: number; infinite: number } {
  if (options.hasInvertibleE || model.E.isIdentity())
    return { model, finite: schur(model.A, model.E), nondynamic: 0, infinite: 0 };
  const { A, E, Q, Z, info } = gsorsf(model.A, model.E, { ...rankOptionsOf(options), smarg: Number.MAX_VALUE });
  const [nondynamic, , , infinite] = info.dims;
  const middle = (M: Matrix): Matrix => M.block(nondynamic, M.rows - infinite, nondynamic, M.rows - infinite);
  const reduced = { A, E, B: Q.transposeMul(model.B), C: model.C.mul(Z), D: model.D };
  return { model: reduced, finite: asSchurForm(middle(A), middle(E)), nondynamic, infinite };
}

/** Eliminates the k leading states, on which E is zero and A is triangular. The rest keeps its Schur form. */
function withoutNondynamic({ A, E, B, C, D }: Realization, k: number): Realization {
  const n = A.rows;
  const [A2, E2, B2] = [A.block(k, n, k, n), E.block(k, n, k, n), B.rowRange(k)];
  const weight = solveTriangular(A.block(0, k, 0, k), C.columnRange(0, k), { right: true });
  const derivative = solveTriangular(E2, weight.mul(E.block(0, k, k, n)), { right: true });
  return {
    A: A2,
    E: E2,
    B: B2,
    C: C.columnRange(k)
      .sub(weight.mul(A.block(0, k, k, n)))
      .add(derivative.mul(A2)),
    D: D.sub(weight.mul(B.rowRange(0, k))).add(derivative.mul(B2)),
  };
}

function statesBetween({ A, E, B, C, D }: Realization, start: number, end: number): Realization {
  const [square, rows] = [(M: Matrix): Matrix => M.block(start, end, start, end), B.rowRange(start, end)];
  return { A: square(A), E: square(E), B: rows, C: C.columnRange(start, end), D };
}

/**
 * G = N·M⁻¹ for an irreducible G. [N; M] is [G; I] after a sequence of elementary factors, each of which moves one real pole or one pair.
 * Both come out in generalized real Schur form.
 */
export function recursiveFactors(
  G: DescriptorSystem,
  plan: Plan,
  options: RecursiveFactorOptions & KnownPencil,
): { N: DescriptorSystem; M: DescriptorSystem } {
  const { mindeg = false, mininf = false, tolmin = 0 } = options;
  const { scaling, ...scaled } = prescale(G, options);
  const { model, finite, nondynamic, infinite } = separated(unscale(scaled, scaling), options);
  const gathered = gatherOnBoundary(finite.A, finite.E, finite.eigenvalues, G.ts);
  const { keep, targets } = plan({ finite: finite.eigenvalues, gathered, infinite, time: scaling.time });
  const ordered = reorderSchur(finite, (_, k) => keep[k]);
  const { A, E, B, C, D } = transformed(model, nondynamic, ordered);
  const kept = nondynamic + ordered.selected;

  // Least gains are measured in balanced units of the inputs, but whether M is inner depends on the given ones.
  const [n, p, m] = [G.order, G.outputs, G.inputs];
  const units = targets.policy === 'inner' ? new Float64Array(m).fill(1) : scaling.input;
  const inverseUnits = units.map((unit) => 1 / unit);
  const graph = {
    A,
    E,
    B: scaleColumns(B, units),
    C: Matrix.vcat(C, Matrix.zeros(m, n)),
    D: scaleColumns(Matrix.vcat(D, Matrix.identity(m)), units),
  };
  // The realization is controllable, so however weak an input is, it is no reason to drop a pole.
  const [tolA, tolB] = [EPS * EPS * A.norm(), tolmin].map((tol) => ({ lower: tol, upper: tol }));
  const closed = assignEigenvalues(graph, targets, { kept, infinite, tolA, tolB, rescale: true });
  const stacked = statesBetween(
    { ...closed, B: scaleColumns(closed.B, inverseUnits), D: scaleColumns(closed.D, inverseUnits) },
    0,
    kept + closed.assigned,
  );

  const outputs = (both: Realization, top: number, bottom: number): DescriptorSystem =>
    G.with({ ...both, C: both.C.rowRange(top, bottom), D: both.D.rowRange(top, bottom) });
  const common = mininf && nondynamic > 0 ? withoutNondynamic(stacked, nondynamic) : stacked;
  return {
    N: outputs(common, 0, p),
    M: outputs(mindeg ? statesBetween(stacked, kept, stacked.A.rows) : common, p, p + m),
  };
}

/** The left factorization of G from the right one of Gᵀ. */
export function dualFactors<Factors extends { N: DescriptorSystem; M: DescriptorSystem }>(factors: Factors): Factors {
  return { ...factors, N: factors.N.pertranspose(), M: factors.M.pertranspose() };
}
