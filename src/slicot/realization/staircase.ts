/** The controllability and observability staircase forms. Nothing is scaled here. */
import { changeCoordinates, type FormOptions, type TransformedModel } from './coordinate-forms.js';
import { completeModel, dualModel, type PartialModel } from './model.js';

export interface Staircase extends TransformedModel {
  /** The order of the controllable or observable part. */
  order: number;
  /** The sizes of the stairs. With two groups of signals they belong to the groups in turn, and may be zero. */
  blocks: number[];
}

/**
 * Qᵀ·[B | A − λE]·Z = [Bc | Ac − λEc, *; 0 | 0, Au − λEu], with E upper triangular and [Bc Ac] a staircase whose stairs
 * have full row rank. Au − λEu holds the finite uncontrollable eigenvalues. E = I stays so.
 *
 * With `m1`, the first `m1` inputs are one group and the others a second: the first two stairs compress B₁ and what is
 * left of B₂, and each later one the columns of A that the stair two before it has reached.
 */
export function controllabilityStaircase(model: PartialModel, options: FormOptions & { m1?: number } = {}): Staircase {
  const form = changeCoordinates('C', model, options);
  return { ...form, order: form.blocks.reduce((sum, size) => sum + size, 0) };
}

/** The dual of {@link controllabilityStaircase}. The observable part trails, and stairs count from the last column. */
export function observabilityStaircase(model: PartialModel, options: FormOptions & { p1?: number } = {}): Staircase {
  const { C, ...pencil } = options.tolerances ?? {};
  const tolerances = C ? { ...pencil, B: C } : pencil;
  const dual = controllabilityStaircase(dualModel(completeModel(model)), { ...options, tolerances, m1: options.p1 });
  const [Q, Z] = [dual.Z, dual.Q].map((M) => M.reverseRows().reverseColumns());
  return { ...dual, ...dualModel(dual), Q, Z };
}
