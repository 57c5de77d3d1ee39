/** Real Schur forms of matrices and of pencils. Where E is the identity, the QR iteration does the work of QZ. */
import { DescriptorError } from '../errors.js';
import { call, type Complex, Matrix } from '../matrix/index.js';
import { checkConvergence } from './status.js';

/** A = Qᵀ·A₀·Z is upper quasi-triangular and E = Qᵀ·E₀·Z upper triangular. If E₀ is the identity, so is E, and Q is Z. */
export interface SchurForm {
  A: Matrix;
  E: Matrix;
  Q: Matrix;
  Z: Matrix;
  /** In the order of the diagonal. Only an exact zero on the diagonal of E gives `re: Infinity`: no rank is decided. */
  eigenvalues: Complex[];
}

/** LAPACK's iterations are not bounded on NaN. */
const finite = (M: Matrix): Matrix => Matrix.from(M, 'an intermediate result');

function quotients(re: Float64Array, im: Float64Array, beta?: Float64Array): Complex[] {
  const values: Complex[] = [];
  for (let k = 0; k < re.length; k++) {
    const value = { re: re[k] / (beta?.[k] ?? 1), im: im[k] / (beta?.[k] ?? 1) + 0 };
    if (!Number.isFinite(value.re) || !Number.isFinite(value.im)) values.push({ re: Infinity, im: 0 });
    // The two members of a pair have their own denominators, and would differ by rounding.
    else values.push(im[k] < 0 && k > 0 ? { re: values[k - 1].re, im: -values[k - 1].im } : value);
  }
  return values;
}

function qz(A: Matrix, E: Matrix): SchurForm {
  const n = A.rows;
  const vectors = { rows: n, cols: n };
  const pencil = { jobvsl: 'V', jobvsr: 'V', sort: 'N', n, a: finite(A), b: finite(E) };
  const args = { ...pencil, alphar: n, alphai: n, beta: n, vsl: vectors, vsr: vectors };
  const { a, b, vsl, vsr, alphar, alphai, beta, info } = call('dgges3', args);
  checkConvergence('DGGES3', info, 'the QZ iteration');
  return { A: a, E: b, Q: vsl, Z: vsr, eigenvalues: quotients(alphar, alphai, beta) };
}

/** Below this order the iteration costs no more than the test of a basis. */
const BASIS_FROM = 16;

function fromBasis(A: Matrix, E: Matrix, basis: Matrix): SchurForm | undefined {
  const [n, standard] = [A.rows, E.isIdentity()];
  // Only LAPACK's drivers scale extreme entries.
  const isOrdinary = (M: Matrix): boolean => Math.abs(Math.log10(M.maxAbs())) < 100;
  if (n < BASIS_FROM || ![A, E, basis].every(isOrdinary)) return undefined;
  const room = { rows: n, cols: standard ? 0 : n };
  const args = { standard, n, a: A, e: standard ? room : E, q: room, z: basis, alphar: n, alphai: n, beta: n };
  const { a, e, q, z, alphar, alphai, beta, accepted } = call('schur_from_basis', args);
  if (!accepted) return undefined;
  if (standard) return { A: a, E, Q: z, Z: z, eigenvalues: quotients(alphar, alphai) };
  return { A: a, E: e, Q: q, Z: z, eigenvalues: quotients(alphar, alphai, beta) };
}

/**
 * The real Schur form of A, or the generalized real Schur form of A − λE. A `basis` whose leading columns span the
 * deflating subspaces saves the iteration, if it proves to be as accurate as that.
 */
export function schur(A: Matrix, E: Matrix = Matrix.identity(A.rows), basis?: Matrix): SchurForm {
  const known = basis && fromBasis(A, E, basis);
  if (known) return known;
  if (!E.isIdentity()) return qz(A, E);
  const n = A.rows;
  const square = { rows: n, cols: n };
  const { a, vs, wr, wi, info } = call('dgees', { jobvs: 'V', sort: 'N', n, a: finite(A), wr: n, wi: n, vs: square });
  checkConvergence('DGEES', info, 'the QR iteration');
  return { A: a, E, Q: vs, Z: vs, eigenvalues: quotients(wr, wi) };
}

/**
 * The eigenvalues of A, which is balanced first, or those of A − λE as it stands. `prescale` scales a matrix as a model
 * is, too. Each of the diagonal blocks into which zeros split the pencil is solved by itself.
 */
export function eigenvalues(A: Matrix, E?: Matrix, { prescale = false } = {}): Complex[] {
  const [n, standard] = [A.rows, E === undefined || E.isIdentity()];
  const pencil = { standard, n, a: finite(A), e: E && !standard ? finite(E) : 0 };
  const { wr, wi, info } = call('pencil_eigenvalues', { ...pencil, prescale, wr: n, wi: n });
  checkConvergence(standard ? 'DHSEQR' : 'DHGEQZ', info, standard ? 'the QR iteration' : 'the QZ iteration');
  const values: Complex[] = [];
  for (let k = 0; k < n; k++) values.push({ re: wr[k] < Number.MAX_VALUE ? wr[k] : Infinity, im: wi[k] + 0 });
  return values;
}

/** The orders, 1 or 2, of the diagonal blocks of a quasi-triangular matrix. */
export function schurBlockSizes(A: Matrix): number[] {
  const sizes: number[] = [];
  for (let k = 0; k < A.rows; k += sizes[sizes.length - 1]) sizes.push(k + 1 < A.rows && A.get(k + 1, k) !== 0 ? 2 : 1);
  return sizes;
}

/** Completes a quasi-triangular A and a triangular E to a Schur form, by bringing the 2×2 blocks to standard form. */
export function asSchurForm(A: Matrix, E: Matrix = Matrix.identity(A.rows)): SchurForm {
  const n = A.rows;
  const isStandard = E.isIdentity();
  const Q = Matrix.identity(n);
  const form: SchurForm = { A: A.clone(), E: E.clone(), Q, Z: isStandard ? Q : Q.clone(), eigenvalues: [] };
  let start = 0;
  for (const size of schurBlockSizes(A)) {
    const end = start + size;
    if (size === 1) {
      const value = A.get(start, start) / E.get(start, start);
      form.eigenvalues.push({ re: Number.isFinite(value) ? value : Infinity, im: 0 });
    } else {
      const [a, e] = [A, E].map((M) => M.block(start, end, start, end));
      const block = isStandard ? schur(a) : qz(a, e);
      for (const name of isStandard ? (['A'] as const) : (['A', 'E'] as const)) {
        const M = form[name];
        M.setBlock(0, start, M.block(0, start, start, end).mul(block.Z));
        M.setBlock(start, end, block.Q.transposeMul(M.block(start, end, end, n)));
        M.setBlock(start, start, block[name]);
      }
      form.Q.setBlock(start, start, block.Q);
      form.Z.setBlock(start, start, block.Z);
      form.eigenvalues.push(...block.eigenvalues);
    }
    start = end;
  }
  return form;
}

function checkSwap(routine: string, info: number): void {
  if (info === 0) return;
  const cause = `eigenvalues that must be separated are too close to each other (${routine})`;
  throw new DescriptorError('no-solution', `${cause}; try another stability margin, or scale the model`, { info });
}

const isSimilarity = ({ E, Q, Z }: SchurForm): boolean => Q === Z && E.isIdentity();

/** Moves the selected eigenvalues to the front, and counts them. A complex pair moves if either member is selected. */
export function reorderSchur(
  form: SchurForm,
  isSelected: (value: Complex, index: number) => boolean,
): SchurForm & { selected: number } {
  const { A, E, Q, Z } = form;
  const n = A.rows;
  if (n === 0) return { ...form, selected: 0 };
  const select = form.eigenvalues.map((value, k) => Number(isSelected(value, k)));
  if (isSimilarity(form)) {
    const args = { job: 'N', compq: 'V', select, n, t: A, q: Q, wr: n, wi: n, iwork: 1 };
    const { t, q, wr, wi, m, info } = call('dtrsen', args);
    checkSwap('DTRSEN', info);
    return { A: t, E, Q: q, Z: q, eigenvalues: quotients(wr, wi), selected: m };
  }
  const pencil = { ijob: 0, wantq: true, wantz: true, select, n, a: A, b: E, q: Q, z: Z };
  const result = call('dtgsen', { ...pencil, alphar: n, alphai: n, beta: n, dif: 2, iwork: 1 });
  const { a, b, q, z, alphar, alphai, beta, m, info } = result;
  checkSwap('DTGSEN', info);
  return { A: a, E: b, Q: q, Z: z, eigenvalues: quotients(alphar, alphai, beta), selected: m };
}
