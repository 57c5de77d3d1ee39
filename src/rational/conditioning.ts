/** What an operation reports about its steps that are not orthogonal. */
import { singularValues } from '../lapack/index.js';
import type { Margin, Matrix } from '../matrix/index.js';

/** The fields that the `info` of every operation on rational matrices has. */
export interface ConditionInfo {
  /** The largest 2-norm condition number of a change of coordinates that is not orthogonal; 1 if there is none. */
  tcond: number;
  /** The largest Frobenius norm of a gain that was used, in the coordinates of the scaled model; 0 if there is none. */
  fnorm: number;
  /** The closest rank decision. */
  margin: Margin;
}

export type Conditioning = Omit<ConditionInfo, 'margin'>;

export const ORTHOGONAL: Conditioning = { tcond: 1, fnorm: 0 };

export function worstOf(...steps: Partial<Conditioning>[]): Conditioning {
  return steps.reduce<Conditioning>(
    (worst, { tcond = 1, fnorm = 0 }) => ({ tcond: Math.max(worst.tcond, tcond), fnorm: Math.max(worst.fnorm, fnorm) }),
    { ...ORTHOGONAL },
  );
}

/** The condition number of a transformation that is cut from an orthogonal one, so that its scale is 1. */
export function conditionOf(T: Matrix): number {
  const values = singularValues(T);
  return values.length === 0 ? 1 : Math.max(1, values[0]) / Math.min(1, values[values.length - 1]);
}
