/** The right Kronecker structure of a system pencil, from which nullspaces and least-order solutions are read. */
import { Matrix } from '../matrix/index.js';
import type { Realization } from '../model/index.js';
import type { PencilTolerances } from '../pencil/kronecker-form.js';
import { realizationOf, type Stairs } from './chains.js';
import { outputRange } from './parts.js';
import { systemForm } from './system-form.js';

export interface NullPencil {
  /** A proper basis N of the nullspace, with the extra outputs times N below it, in staircase form. */
  basis: Realization;
  stairs: Stairs;
  /** The lengths of the chains, in the order of the inputs at which they start. */
  degrees: number[];
}

/** The nullspace of a scaled model without its last `extra` outputs (Varga 2003). */
export function nullPencil(model: Realization, tolerances: PencilTolerances, extra = 0): NullPencil {
  const [n, m, p] = [model.A.rows, model.D.cols, model.D.rows - extra];
  const inputs = Matrix.hcat(Matrix.zeros(m, n), Matrix.identity(m));
  const startZ = Matrix.vcat(inputs, Matrix.hcat(model.C, model.D).rowRange(p));
  const { A, E, Z, right, mr, kr } = systemForm(outputRange(model, 0, p), {
    ...tolerances,
    job: 'right',
    wantQ: false,
    startZ,
  });
  const basis = realizationOf({
    M: A.block(0, right.rows, 0, right.cols),
    N: E.block(0, right.rows, 0, right.cols),
    W: Z.columnRange(0, right.cols),
  });
  return { basis, stairs: { inputs: [kr.length], states: mr.filter((height) => height > 0) }, degrees: kr };
}
