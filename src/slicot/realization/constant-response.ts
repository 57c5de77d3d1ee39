/**
 * Recognizes a model whose terms cancel, so that its transfer function matrix is constant. Where the poles are ill
 * conditioned, rounding errors pull the copies of a pole so far apart that no rank shows this. The response still does.
 */
import { decideRank, lu } from '../../lapack/index.js';
import { schur } from '../../lapack/schur.js';
import { call, type Complex, Matrix, modulus } from '../../matrix/index.js';
import { EPS, RESPONSE_TOLERANCE, roundingLevel } from '../../options/index.js';
import { dualModel, type ModelMatrices, typicalFrequency } from './model.js';

/** Each pole is approached in steps of this factor, until a mode just above rounding errors would stand out. */
const STEP = 32;
const STEPS = 9;

/** A direction in which a model has no reason to have its next pole. */
const DIRECTION = { re: 0.739_085_133_2, im: 0.673_612_029_2 };

/** About this many columns are solved for at once. */
const BATCH = 256;

const moduli = (M: Matrix): Matrix => new Matrix(M.rows, M.cols, M.data.map(Math.abs));

/**
 * Whether each entry of G changes between two frequencies by far less than the terms that it is the sum of. A response
 * that is small without any cancellation, as at the end of a long cascade, is data.
 */
function termsCancel({ A, E, B, C }: ModelMatrices, frequency: number): boolean {
  const pencils = [DIRECTION.re, 4 * DIRECTION.im].map((share) => lu(E.scale(share * frequency).sub(A)));
  if (pencils.some((pencil) => pencil.rcond() === 0)) return false;
  const [X, Y] = pencils.map((pencil) => pencil.solve(B));
  const terms = moduli(C).mul(moduli(X).add(moduli(Y)));
  return C.mul(X.sub(Y)).data.every((change, k) => Math.abs(change) <= RESPONSE_TOLERANCE * terms.data[k]);
}

/** Points that close in on each finite pole, on 0 and on infinity. */
function probesAround(poles: Complex[], frequency: number): Complex[] {
  const centres = [{ re: 0, im: 0 }, ...poles.filter((pole) => pole.im >= 0 && Number.isFinite(modulus(pole)))];
  const beside = ({ re, im }: Complex, distance: number): Complex => ({
    re: re + distance * DIRECTION.re,
    im: im + distance * DIRECTION.im,
  });
  const points: Complex[] = [];
  for (let k = 0, share = 1; k < STEPS; k++, share /= STEP) {
    points.push(beside(centres[0], (4 * frequency) / share));
    points.push(...centres.map((centre) => beside(centre, share * (modulus(centre) || frequency))));
  }
  return points;
}

/** [Re X, Im X] for X = (λE − A)⁻¹·B at each point. The pencil is in Schur form. */
function statesAt({ A, E, B }: ModelMatrices, points: Complex[]): Matrix[] {
  const [n, m] = [B.rows, B.cols];
  const at = { points: points.length, re: points.map(({ re }) => re), im: points.map(({ im }) => im) };
  const { x } = call('schur_states', { n, m, a: A, e: E, b: B, ...at, x: { rows: n, cols: 2 * m * points.length } });
  return points.map((_, k) => x.columnRange(2 * m * k, 2 * m * (k + 1)));
}

interface Probe {
  /** The real and the imaginary part of C·(λE − A)⁻¹·B, side by side. */
  g: Matrix;
  /** The change of G for a relative change of 1 in A, E, B and C, to first order. */
  sensitivity: number;
}

function probe(form: ModelMatrices, points: Complex[]): Probe[] {
  const dual = dualModel(form);
  const [a, e, b, c] = [form.A, form.E, form.B, form.C].map((M) => M.norm());
  const count = Math.ceil(BATCH / (form.B.cols + form.C.rows));
  const probes: Probe[] = [];
  for (let first = 0; first < points.length; first += count) {
    const batch = points.slice(first, first + count);
    const costates = statesAt(dual, batch);
    statesAt(form, batch).forEach((X, k) => {
      const [x, y] = [X.norm(), costates[k].norm()];
      const sensitivity = y * (a + modulus(batch[k]) * e) * x + c * x + y * b;
      // A point that overflows is a pole, to working precision.
      if (sensitivity < Infinity) probes.push({ g: form.C.mul(X), sensitivity });
    });
  }
  return probes;
}

/**
 * The value of a scaled model's transfer function matrix if that is constant, and otherwise nothing. It is constant if
 * rounding errors in the data explain all that it varies, near every pole and away from them.
 */
export function constantResponse(model: ModelMatrices, isProper: boolean): Matrix | undefined {
  const { B, C, D } = model;
  const frequency = typicalFrequency(model);
  if (D.data.length === 0 || !termsCancel(model, frequency)) return undefined;
  const { A, E, Q, Z, eigenvalues } = schur(model.A, model.E);
  const probes = probe({ A, E, B: Q.transposeMul(B), C: C.mul(Z), D }, probesAround(eigenvalues, frequency));
  if (probes.length === 0) return undefined;

  const none = Matrix.zeros(D.rows, D.cols);
  const best = probes.reduce((least, next) => (next.sensitivity < least.sensitivity ? next : least));
  const [gain, doubt] = isProper ? [none, 0] : [best.g.columnRange(0, D.cols), best.sensitivity];
  const expected = Matrix.hcat(gain, none);
  const rounding = roundingLevel(A.rows);
  const error = probes.reduce((worst, { g, sensitivity }) => {
    const change = g.sub(expected).norm();
    return change === 0 ? worst : Math.max(worst, change / (sensitivity + doubt));
  }, 0);
  if (!Number.isFinite(error) || decideRank([error], { lower: rounding, upper: rounding }) > 0) return undefined;
  const noise = EPS * doubt;
  return new Matrix(
    D.rows,
    D.cols,
    D.add(gain).data.map((entry) => (Math.abs(entry) <= noise ? 0 : entry)),
  );
}
