/** SLICOT's arguments for an orthogonal factor, and for the tolerance that goes with it. */
import type { Matrix, Shaped } from '../../matrix/index.js';
import { reader } from '../../options/index.js';
import { mode, ofSize } from '../arguments.js';

/** `'N'`: the factor is not wanted, and comes back empty. `'I'`: it is returned. `'U'`: a given one is multiplied by it. */
export type FactorMode = 'N' | 'I' | 'U';

export const factorMode = mode('N', 'I', 'U');

/** The mode and the array for a factor of order n. By default a given factor is updated, and otherwise one is returned. */
export function factorOf(
  routine: string,
  name: string,
  n: number,
  given: Matrix | undefined,
  job: FactorMode = given ? 'U' : 'I',
): [FactorMode, Shaped] {
  if (job === 'U') return [job, ofSize(routine, name, given, n, n)];
  const order = job === 'I' ? n : 0;
  return [job, { rows: order, cols: order }];
}

/** A tolerance that is a reciprocal condition number. */
export const reciprocalCondition = reader<number>('a number below 1', (tol) => Number.isFinite(tol) && Number(tol) < 1);
