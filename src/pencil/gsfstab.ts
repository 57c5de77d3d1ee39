import { qr, solveTriangular } from '../lapack/index.js';
import { asSchurForm, reorderSchur, schur, type SchurForm } from '../lapack/schur.js';
import { type Complex, type Margin, Matrix, type MatrixLike, withMargin } from '../matrix/index.js';
import {
  flag,
  type OptionsOf,
  type RankOptions,
  rankOptionsOf,
  rankSchema,
  readOptions,
  toleranceFor,
} from '../options/index.js';
import { excess, withinMargin } from '../options/stability.js';
import { assignEigenvalues } from '../slicot/assignment/assign-eigenvalues.js';
import type { ModelMatrices } from '../slicot/realization/model.js';
import { prescale, scaleColumns, scaleRows, type Scaling, unscale } from '../slicot/realization/scaling.js';
import { separateSpectrum } from '../slicot/spectral/sl-gsep.js';
import { checkPoleOptions, type PoleOptions, poleSchema } from './pole-options.js';

export interface StateFeedbackOptions extends PoleOptions, RankOptions {
  /** Discrete time, where moduli count. By default, whether `sdeg` is 0 or more. */
  disc?: boolean;
  /** Use up `poles`, on eigenvalues that already satisfy `sdeg` too. Default `false`. */
  usepoles?: boolean;
  /** Set the infinite eigenvalues apart by rank decisions (the default). With `false`, E is taken to be invertible. */
  sepinf?: boolean;
}

export interface StateFeedback {
  F: Matrix;
  info: {
    /** Q·(A + B·F)·Z, upper quasi-triangular, with diagonal blocks of the orders `ninf`, `nfg`, `naf` and `nuf`. */
    Acl: Matrix;
    /** Q·E·Z, upper triangular. */
    Ecl: Matrix;
    /** Q·B; its last `nuf` rows are zero. */
    Bcl: Matrix;
    Q: Matrix;
    Z: Matrix;
    /** The number of infinite eigenvalues. */
    ninf: number;
    /** The number of finite eigenvalues that were kept. */
    nfg: number;
    /** The number of assigned eigenvalues. */
    naf: number;
    /** The number of eigenvalues that should have moved, but are uncontrollable. */
    nuf: number;
    margin: Margin;
  };
}

const schema = { ...rankSchema, ...poleSchema, disc: flag, usepoles: flag, sepinf: flag };

/** A Schur form in which the infinite eigenvalues lead. */
function infiniteFirst(A: Matrix, E: Matrix, sepinf: boolean, options: RankOptions): SchurForm {
  if (!sepinf || E.isIdentity()) return reorderSchur(schur(A, E), ({ re }) => re === Infinity);
  const form = separateSpectrum({ A, E }, { job: 'infinite', form: 'schur', ...options });
  const infinite = Array.from({ length: form.leading }, () => ({ re: Infinity, im: 0 }));
  return { A: form.A, E: form.E, Q: form.Q, Z: form.Z, eigenvalues: [...infinite, ...form.eigenvalues] };
}

/** The positions of the eigenvalues that are to move: those outside `sdeg`, and at least the `count` least stable ones. */
function positionsToMove(values: Complex[], ts: number, sdeg: number | undefined, count: number): Set<number> {
  const finite = [...values.keys()].filter((k) => Number.isFinite(values[k].re));
  finite.sort((first, second) => excess(ts, values[second]) - excess(ts, values[first]) || first - second);
  const moved = new Set(finite.filter((k, rank) => rank < count || !withinMargin(ts, values[k], sdeg ?? Infinity)));
  for (const k of moved) if (values[k].im !== 0) moved.add(k + Math.sign(values[k].im));
  return moved;
}

type ClosedLoop = Pick<StateFeedback['info'], 'Acl' | 'Ecl' | 'Bcl' | 'Q' | 'Z'>;

/** Standardizes the diagonal blocks, and moves the eigenvalues at the chosen positions to the front. */
function reordered(loop: ClosedLoop, leads: (position: number) => boolean): ClosedLoop {
  const { A, E, Q, Z } = reorderSchur(asSchurForm(loop.Acl, loop.Ecl), (_, k) => leads(k));
  return { Acl: A, Ecl: E, Bcl: Q.transposeMul(loop.Bcl), Q: Q.transposeMul(loop.Q), Z: loop.Z.mul(Z) };
}

function closeLoop(
  { A, E, B }: ModelMatrices,
  options: OptionsOf<typeof schema>,
  discrete: boolean,
): { F: Matrix; loop: ClosedLoop } & Record<'ninf' | 'nfg' | 'naf' | 'nuf', number> {
  const { poles = [], sdeg, usepoles = false, sepinf = true } = options;
  const [n, m] = [A.rows, B.cols];
  const unordered = infiniteFirst(A, E, sepinf, rankOptionsOf(options));
  const ninf = unordered.eigenvalues.filter(({ re }) => re === Infinity).length;
  const least = usepoles || sdeg === undefined ? poles.length : 0;
  const moved = positionsToMove(unordered.eigenvalues, Number(discrete), sdeg, least);
  const form = reorderSchur(unordered, (_, k) => !moved.has(k));
  // Without sdeg, a stable eigenvalue takes the pole that an uncontrollable one leaves.
  const kept = sdeg === undefined ? ninf : form.selected;

  // Q rides along beside B, and Z and F as outputs.
  const standard = E.isIdentity();
  const carried = standard ? Matrix.zeros(n, 0) : form.Q.transpose();
  const closed = assignEigenvalues(
    {
      A: form.A,
      E: form.E,
      B: Matrix.hcat(form.Q.transposeMul(B), carried),
      C: Matrix.vcat(form.Z, Matrix.zeros(m, n)),
      D: Matrix.zeros(n + m, m + carried.cols).setBlock(n, 0, Matrix.identity(m)),
    },
    { discrete, poles, policy: sdeg === undefined ? 'keep' : 'project', bound: sdeg },
    { kept, inputs: m, tolA: toleranceFor(options, 'A', A.norm(), n), tolB: toleranceFor(options, 'A', B.norm(), n) },
  );
  const { assigned: naf, uncontrollable: nuf } = closed;
  const Z = closed.C.rowRange(0, n);
  const Q = standard ? Z.transpose() : closed.B.columnRange(m);
  const loop = { Acl: closed.A, Ecl: closed.E, Bcl: closed.B.columnRange(0, m), Q, Z };
  const isUnchanged = (k: number): boolean => k < kept || (k >= kept + naf && k < n - nuf);
  return {
    F: closed.C.rowRange(n).mulTranspose(Z),
    loop: kept + naf + nuf === n ? loop : reordered(loop, isUnchanged),
    ninf,
    nfg: n - ninf - naf - nuf,
    naf,
    nuf,
  };
}

const reciprocals = (factors: Float64Array): Float64Array => factors.map((factor) => 1 / factor);

/** The QR factorization of diag(factors)·U. With the large rows first, the small ones keep their accuracy. */
function gradedQr(U: Matrix, factors: Float64Array): { Q: Matrix; R: Matrix } {
  const order = [...factors.keys()].sort((first, second) => factors[second] - factors[first]);
  const { Q, R } = qr(scaleRows(U, factors).select(order));
  return { Q: Q.select(order.map((_, row) => order.indexOf(row))), R };
}

/** The Schur form of the scaled pair spans the same nested subspaces as an orthogonal one of the given pair. */
function inGivenUnits(loop: ClosedLoop, { left, right, input, time }: Scaling): ClosedLoop {
  const Bcl = scaleColumns(loop.Bcl, reciprocals(input));
  const equations = left.map((factor) => 1 / (time * factor));
  if ([...equations, ...right].every((factor) => factor === 1)) return { ...loop, Bcl };
  const [rows, columns] = [gradedQr(loop.Q.transpose(), equations), gradedQr(loop.Z, right)];
  const unscaled = (M: Matrix): Matrix => solveTriangular(columns.R, rows.R.mul(M), { right: true });
  const isSimilarity = loop.Ecl.isIdentity() && right.every((factor, k) => factor === equations[k]);
  const Ecl = isSimilarity ? loop.Ecl : unscaled(loop.Ecl);
  return reordered(
    { Acl: unscaled(loop.Acl), Ecl, Bcl: rows.R.mul(Bcl), Q: rows.Q.transpose(), Z: columns.Q },
    () => false,
  );
}

/**
 * A state feedback F that moves the controllable finite eigenvalues of A + B·F − λE into the region given by `sdeg`.
 *
 * The eigenvalues outside that region go to `poles`, each to the nearest one, and once those are used up to the nearest
 * point of the region. With `poles` alone, the least stable eigenvalues are replaced and the others stay. With neither,
 * `sdeg` is −0.2, or 0.8 with `disc`. E may be singular; `undefined` or `[]` stands for the identity.
 *
 * Method: the Schur method (Varga, "A Schur method for pole assignment", 1981) and its generalization (Varga, "On
 * stabilization methods of descriptor systems", 1995), with the gain of least norm at each step.
 *
 * @example
 * ```ts
 * const { F } = gsfstab([[0, 1], [0, 0]], undefined, [[0], [1]], { poles: [-1, -2] }); // [-2 -3]
 * ```
 */
export function gsfstab(
  A: MatrixLike,
  E: MatrixLike | undefined,
  B: MatrixLike,
  options?: StateFeedbackOptions,
): StateFeedback {
  const given = readOptions('gsfstab', options, schema);
  const { poles = [], disc: discrete = (given.sdeg ?? -1) >= 0 } = given;
  checkPoleOptions('gsfstab', given, discrete);
  const sdeg = given.sdeg ?? (poles.length > 0 ? undefined : discrete ? 0.8 : -0.2);
  const [a, e, b] = [Matrix.from(A, 'A'), Matrix.from(E ?? [], 'E'), Matrix.from(B, 'B')];
  const [n, m] = [a.rows, b.cols];
  a.checkSize(n, n, 'A');
  b.checkSize(n, m, 'B');
  const descriptor = e.rows === 0 ? Matrix.identity(n) : e.checkSize(n, n, 'E');

  const { result, margin } = withMargin(() => {
    const { scaling, ...scaled } = prescale({ A: a, E: descriptor, B: b }, given);
    const pair = unscale(scaled, { ...scaling, input: new Float64Array(m).fill(1) });
    const { F, loop, ...counts } = closeLoop(pair, { ...given, sdeg }, discrete);
    const feedback = scaleRows(scaleColumns(F, reciprocals(scaling.right)), scaling.input);
    return {
      F: feedback,
      info: { ...inGivenUnits(loop, scaling), ...counts },
    };
  });
  for (const [name, M] of Object.entries({ F: result.F, ...result.info })) {
    if (M instanceof Matrix) Matrix.from(M, `gsfstab: A, E and B are too close to overflow: ${name}`);
  }
  return { F: result.F, info: { ...result.info, margin } };
}
