/** The gateway to the zeros and the Kronecker structure of a system pencil. */
import { eigenvalues } from '../../lapack/schur.js';
import { call, type Complex, Matrix, type MatrixLike } from '../../matrix/index.js';
import { matrix, type RankOptions, rankSchema, readOptions } from '../../options/index.js';
import { modelOf } from '../arguments.js';
import type { ModelMatrices } from '../realization/model.js';
import { prescale } from '../realization/scaling.js';
import { leading, pencilTolerances, toleranceList } from './pencil-tolerances.js';

/** The Kronecker structure of the pencil [A − λE B; C D]. */
export interface PencilStructure {
  /** The normal rank of the pencil. */
  nrank: number;
  /** The right Kronecker indices, ascending. */
  kr: number[];
  /** The left Kronecker indices, ascending. */
  kl: number[];
  /** The orders of the infinite Jordan blocks, ascending. */
  miev: number[];
  /** The number of finite eigenvalues. */
  nf: number;
}

/** A structure whose finite eigenvalues, which cost the most, are computed only when they are asked for. */
export interface SystemStructure extends PencilStructure {
  finite: () => Complex[];
}

/** The structure of the system pencil of a checked model, in which A may be rectangular. The model is scaled first. */
export function systemStructure(model: ModelMatrices, options: RankOptions): SystemStructure {
  const { A, E, B, C, D, scaling } = prescale(model, options);
  const [l, n, m, p] = [A.rows, A.cols, D.cols, D.rows];
  const tolerances = pencilTolerances(
    Matrix.blocks([
      [A, B],
      [C, D],
    ]),
    E,
    options,
  );
  const standard = E.isIdentity() && tolerances.tolE.upper < 1;
  const room = { rows: Math.min(l, n), cols: Math.min(l, n) };
  const out = call('sl_gzero', {
    // The shorter staircase goes first, so that the infinite structure is read before errors have grown.
    ...{ standard, fast: options.fast ?? true, left_first: l + p < n + m, l, n, m, p },
    ...{ a: A, e: standard ? 0 : E, b: B, c: C, d: D, tolerances: toleranceList(tolerances) },
    ...{ kr: n + m, kl: l + p, miev: n + m, af: room, ef: room },
  });
  const { nf, nrank } = out;
  return {
    ...{ nrank, nf, kr: leading(out.kr, out.nkr), kl: leading(out.kl, out.nkl), miev: leading(out.miev, out.ninf) },
    finite: () =>
      eigenvalues(out.af.block(0, nf, 0, nf), out.ef.block(0, nf, 0, nf)).map(({ re, im }) => ({
        re: re * scaling.time,
        im: im * scaling.time,
      })),
  };
}

/** The structure of the pencil A − λE alone. */
export function poleStructure(A: Matrix, E: Matrix, options: RankOptions): SystemStructure {
  return systemStructure({ A, E, B: Matrix.zeros(A.rows, 0), C: Matrix.zeros(0, A.cols), D: Matrix.zeros(0) }, options);
}

/** The matrices of a system pencil. A may be rectangular; E defaults to the identity, and B, C and D to none. */
export interface SystemPencil {
  A: MatrixLike;
  E?: MatrixLike;
  B?: MatrixLike;
  C?: MatrixLike;
  D?: MatrixLike;
}

/**
 * The finite zeros and the Kronecker structure of [A − λE B; C D], by the reductions of AB08ND and AG08BD.
 *
 * @example
 * ```ts
 * const { finite } = slGzero({ A: -1, B: 1, C: 1, D: 1 }); // (s + 2)/(s + 1) has the zero −2
 * ```
 */
export function slGzero(pencil: SystemPencil, options?: RankOptions): PencilStructure & { finite: Complex[] } {
  const read = (name: keyof SystemPencil): Matrix | undefined => {
    const value = (pencil as Partial<SystemPencil> | undefined)?.[name];
    return value === undefined ? undefined : matrix(value, `slGzero: ${name}`);
  };
  const given = { a: read('A'), e: read('E'), b: read('B'), c: read('C'), d: read('D') };
  const { a: A, e: E, b: B, c: C, d: D } = modelOf('slGzero', given, { square: false });
  const structure = systemStructure({ A, E, B, C, D }, readOptions('slGzero', options, rankSchema));
  return { ...structure, finite: structure.finite() };
}
