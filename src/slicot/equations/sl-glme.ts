import { DescriptorError } from '../../errors.js';
import { call, Matrix, type MatrixLike } from '../../matrix/index.js';
import { flag, matrix, oneOf, readOptions } from '../../options/index.js';
import { checkInfo, required } from '../arguments.js';
import { rightFactor, sized, square } from './shapes.js';

/** The arguments of {@link slGlme}. */
export interface SlGlmeInput {
  /**
   * | task | continuous | `discrete` |
   * |---|---|---|
   * | `'lyapunov'` | AᵀXE + EᵀXA + C = 0 | AᵀXA − EᵀXE + C = 0 |
   * | `'factor'` | the same with CᵀC for C, and X = UᵀU; A − λE must be stable | likewise |
   * | `'sylvester'` | AX + XB = C | X + AXB = C |
   * | `'coupled'` | AX − YB = C and DX − YE = F | |
   */
  task: 'lyapunov' | 'factor' | 'sylvester' | 'coupled';
  a: MatrixLike;
  b?: MatrixLike;
  c: MatrixLike;
  d?: MatrixLike;
  /** Default: the identity, except for `'coupled'`. */
  e?: MatrixLike;
  f?: MatrixLike;
  /** Default: `false`. */
  discrete?: boolean;
  /** For the first two tasks: Aᵀ and Eᵀ stand for A and E, CCᵀ for CᵀC, and UUᵀ for UᵀU. Default: `false`. */
  trans?: boolean;
  /** The coefficients are in (generalized) real Schur form already. Default: `false`. */
  schur?: boolean;
}

/** The results of {@link slGlme}. */
export interface SlGlmeResult {
  /** X, or for `'factor'` the upper triangular U. */
  x: Matrix;
  /** Y for `'coupled'`; otherwise it has no columns. */
  y: Matrix;
}

const TASKS = { lyapunov: 1, factor: 2, sylvester: 3, coupled: 4 };
const UNUSED = {
  lyapunov: ['b', 'd', 'f'],
  factor: ['b', 'd', 'f'],
  sylvester: ['d', 'e', 'f', 'trans'],
  coupled: ['discrete', 'trans'],
} as const;
const NAME = 'slGlme';

const schema = {
  task: oneOf('lyapunov', 'factor', 'sylvester', 'coupled'),
  ...{ a: matrix, b: matrix, c: matrix, d: matrix, e: matrix, f: matrix },
  ...{ discrete: flag, trans: flag, schur: flag },
};

function checkSchurForm(M: Matrix, name: string, isQuasi: boolean): void {
  const { data, rows: n } = M;
  for (let j = 0; j < n; j++) {
    const mayStartBlock = isQuasi && (j === 0 || data[(j - 1) * n + j] === 0);
    for (let i = j + (mayStartBlock ? 2 : 1); i < n; i++) {
      if (data[j * n + i] === 0) continue;
      const form = isQuasi ? 'quasi-triangular' : 'triangular';
      throw new DescriptorError('option', `${NAME}: ${name} is not upper ${form}; leave out schur: true`);
    }
  }
}

/**
 * The gateway for linear matrix equations: standard and generalized Lyapunov, Stein and Sylvester equations, and the
 * Cholesky factors of Gramians. It reduces the coefficients to Schur form, and solves by recursive blocked substitution
 * (Jonsson and Kågström 2002), or by the method of Hammarling (1982) and Penzl (1998). It does not scale.
 *
 * @example
 * ```ts
 * slGlme({ task: 'factor', a: [[-2]], c: [[4]] }).x.toArray(); // [[2]]
 * ```
 */
export function slGlme(input: SlGlmeInput): SlGlmeResult {
  const given = readOptions(NAME, input, schema);
  const { discrete = false, trans = false, schur = false } = given;
  const task = required(given.task, NAME, 'task');
  const unused = UNUSED[task].find((name) => given[name]);
  if (unused) throw new DescriptorError('option', `${NAME}: the task "${task}" takes no ${unused}`);
  const a = square(given.a, NAME, 'a');
  const m = a.rows;
  const none = Matrix.zeros(0);
  const isCoupled = task === 'coupled';
  const b = isCoupled || task === 'sylvester' ? square(given.b, NAME, 'b') : none;
  const cols = b === none ? m : b.rows;
  const { factor: c, m: n } =
    task === 'factor'
      ? rightFactor(given.c, m, trans, NAME, 'c')
      : { factor: sized(given.c, m, cols, NAME, 'c'), m: cols };

  // In the core, the pencils are A − λE and B − λD.
  const [eName, dName] = isCoupled ? (['d', 'e'] as const) : (['e', 'd'] as const);
  const e = isCoupled || given.e ? sized(given[eName], m, m, NAME, eName) : none;
  const d = isCoupled ? sized(given.e, n, n, NAME, dName) : none;
  const f = isCoupled ? sized(given.f, m, n, NAME, 'f') : none;
  if (schur) {
    checkSchurForm(a, 'a', true);
    checkSchurForm(b, 'b', true);
    checkSchurForm(e, eName, false);
    checkSchurForm(d, dName, false);
  }
  const room = { x: { rows: m, cols }, y: { rows: m, cols: isCoupled ? n : 0 } };
  if (m * cols === 0) return { x: Matrix.zeros(m, cols), y: Matrix.zeros(m, room.y.cols) };
  const form = { task: TASKS[task], discrete, general: isCoupled || !e.isIdentity(), transposed: trans };
  const { x, y, info } = call('sl_glme', { ...form, reduced: schur, m, n, a, e, b, d, c, f, ...room });
  checkInfo(NAME, info, {
    1: ['not-converged', 'the Schur form was not found; try scaling the data'],
    2: ['no-solution', 'the equation is singular to working precision, so it has no unique solution'],
    3: ['no-solution', 'a − λ·e is not stable, so the solution has no Cholesky factor'],
    4: ['no-solution', 'the solution overflows; scale the right side down'],
  });
  return { x, y };
}
