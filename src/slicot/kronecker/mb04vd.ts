import { DescriptorError } from '../../errors.js';
import { call, type Matrix } from '../../matrix/index.js';
import { count, listOf, reader, readOptions } from '../../options/index.js';
import { checkInfo, mode, required } from '../arguments.js';
import { type Mb04udInput, pencilArguments, pencilSchema } from './mb04ud.js';
import { leading } from '../outputs.js';

/** The arguments of {@link mb04vd}. `e` is in column echelon form, as {@link mb04ud} gives it. */
export interface Mb04vdInput extends Mb04udInput {
  /** `'B'` gives the staircase, `'T'` makes its stairs triangular, and `'S'` also separates the infinite part. Default: `'B'`. */
  mode?: 'B' | 'T' | 'S';
  ranke: number;
  istair: readonly number[];
}

/** The results of {@link mb04vd}. */
export interface Mb04vdResult {
  a: Matrix;
  e: Matrix;
  q: Matrix;
  z: Matrix;
  nblcks: number;
  nblcki: number;
  /** The columns of the stairs. */
  imuk: number[];
  /** The rows of the stairs. */
  inuk: number[];
  /** For `'S'`, the orders of the infinite part's diagonal blocks. Entry k counts the divisors of degree above k. */
  imuk0: number[];
  /** The rows and columns of the staircase, and for `'S'` the order of the infinite part. */
  mnei: number[];
}

const whole = reader<number>('a whole number', Number.isInteger);
const schema = { ...pencilSchema, mode: mode('B', 'T', 'S'), ranke: count, istair: listOf(whole) };

/** The corners lie in the last `rank` columns, one in each, and no row starts to the left of the next corner. */
function describesEchelonForm(istair: number[], rank: number, m: number, n: number): boolean {
  let corner = n - rank + 1;
  const fits = (start: number): boolean => (start > 0 ? start === corner++ : -start >= corner && -start <= n + 1);
  return istair.length === m && rank <= n && istair.every(fits) && corner === n + 1;
}

/**
 * Splits the column indices and the infinite elementary divisors off a pencil sE − A, as a staircase at the top left of
 * Qᵀ·(sE − A)·Z (Beelen and Van Dooren, Linear Algebra Appl. 105, 1988).
 *
 * @example
 * ```ts
 * const { imuk, inuk } = mb04vd({ ...mb04ud({ a: [[0, 1]], e: [[1, 0]] }), mode: 'S' }); // [1, 1] and [1, 0]
 * ```
 */
export function mb04vd(input: Mb04vdInput): Mb04vdResult {
  const given = readOptions('mb04vd', input, schema);
  const { jobq, jobz, m, n, a, e, q, z, tol } = pencilArguments('mb04vd', given);
  const [ranke, istair] = [required(given.ranke, 'mb04vd', 'ranke'), required(given.istair, 'mb04vd', 'istair')];
  if (!describesEchelonForm(istair, ranke, m, n)) {
    const form = `a column echelon form of size ${m}×${n} and rank ${ranke}`;
    throw new DescriptorError(
      'dimension',
      `mb04vd: istair does not describe ${form}; take e, ranke and istair from mb04ud`,
    );
  }
  const room = Math.max(n, m + 1);
  const out = call('mb04vd', {
    mode: given.mode ?? 'B',
    jobq,
    jobz,
    m,
    n,
    ranke,
    a,
    e,
    q,
    z,
    istair,
    tol,
    imuk: room,
    inuk: room,
    imuk0: room,
    mnei: 3,
  });
  checkInfo('mb04vd', out.info);
  const { nblcks, nblcki } = out;
  const [imuk, inuk, imuk0] = [leading(out.imuk, nblcks), leading(out.inuk, nblcks), leading(out.imuk0, nblcki)];
  return { a: out.a, e: out.e, q: out.q, z: out.z, nblcks, nblcki, imuk, inuk, imuk0, mnei: leading(out.mnei, 3) };
}
