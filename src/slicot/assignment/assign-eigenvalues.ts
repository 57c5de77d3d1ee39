/** The Schur method of eigenvalue assignment, on a model whose pencil is in real Schur form. */
import { call, type Complex, Matrix } from '../../matrix/index.js';
import type { Tolerance } from '../../options/index.js';
import { checkInfo } from '../arguments.js';
import type { ModelMatrices } from '../realization/model.js';

/** The policies of the core's `pole_targets`. */
const POLICIES = { keep: 0, project: 1, reflect: 2, inner: 3 };

/** Where eigenvalues go. */
export interface Targets {
  discrete: boolean;
  /** Used first, the nearest one each time. Conjugate values are neighbours. */
  poles?: readonly Complex[];
  /**
   * What happens to the others. They stay (`keep`); go to the nearest point with the real part or modulus `bound`
   * (`project`); or are reflected in `bound`, at least as far as `depth` (`reflect`). With `inner` all go to their mirror
   * images, and the feedback is that of an inner factor.
   */
  policy: keyof typeof POLICIES;
  bound?: number;
  depth?: number;
  /** The real value for infinite eigenvalues. */
  infinite?: number;
}

export interface AssignmentSetting {
  /** This many leading eigenvalues are left alone. */
  kept: number;
  /** This many trailing eigenvalues are infinite, and become finite. */
  infinite?: number;
  /** Only this many leading columns of B and D belong to inputs. The others follow the row transformations. */
  inputs?: number;
  /** For the tests of controllability. */
  tolA: Tolerance;
  tolB: Tolerance;
  /** Change the units of states as they are fed back, which keeps the gains small. Otherwise all steps are orthogonal. */
  rescale?: boolean;
}

/**
 * The closed loop (A + B·F − λE, B·W, C + D·F, D·W) in new coordinates, again in real Schur form. W is the identity unless
 * infinite eigenvalues move or the factor is inner in discrete time. After the kept eigenvalues stand the assigned ones,
 * those that no target was left for, and the uncontrollable ones.
 */
export function assignEigenvalues(
  { A, E, B, C, D }: ModelMatrices,
  { discrete, poles = [], policy, bound = 0, depth = 0, infinite: infiniteTarget = 0 }: Targets,
  { kept, infinite = 0, inputs = B.cols, tolA, tolB, rescale = false }: AssignmentSetting,
): ModelMatrices & { assigned: number; uncontrollable: number } {
  const [n, p, active] = [A.rows, C.rows, A.rows - kept];
  if (active === 0) return { A, E, B, C, D, assigned: 0, uncontrollable: 0 };
  const standard = E.isIdentity();
  const { s, e, assigned, uncontrollable, info } = call('assign_eigenvalues', {
    standard,
    discrete,
    n: active,
    p: p + kept,
    columns: active + B.cols,
    m: inputs,
    infinite,
    s: Matrix.blocks([
      [C.columnRange(kept), D],
      [A.columnRange(kept), B],
    ]),
    e: standard ? Matrix.zeros(0) : Matrix.vcat(Matrix.zeros(p, active), E.columnRange(kept)),
    policy: POLICIES[policy],
    bound,
    depth,
    infinite_target: infiniteTarget,
    listed: poles.length,
    wr: poles.map(({ re }) => re),
    wi: poles.map(({ im }) => im),
    tolerances: [tolA.lower, tolA.upper, tolB.lower, tolB.upper],
    b_size: rescale ? B.maxAbs() : 0,
    e_size: E.maxAbs(),
  });
  Matrix.from(s, 'the model or its gain is too close to overflow: the closed loop');
  const cause = 'an assigned eigenvalue is too close to one that has yet to move; try other poles or another sdeg';
  checkInfo('the Schur method', info, { 1: ['no-solution', cause] });
  return {
    A: Matrix.hcat(A.columnRange(0, kept), s.block(p, p + n, 0, active)),
    E: standard ? E : Matrix.hcat(E.columnRange(0, kept), e.rowRange(p)),
    B: s.block(p, p + n, active, s.cols),
    C: Matrix.hcat(C.columnRange(0, kept), s.block(0, p, 0, active)),
    D: s.block(0, p, active, s.cols),
    assigned,
    uncontrollable,
  };
}
