/** One run of the staircase algorithm on a pencil. */
import { call, type Matrix } from '../../matrix/index.js';
import { leading } from '../outputs.js';
import { type PencilTolerances, toleranceList } from './pencil-tolerances.js';

/** A pencil, and matrices of any number of rows that are multiplied by its left and right transformations. */
export type TrackedPencil = Record<'A' | 'E' | 'Q' | 'Z', Matrix>;

/** A reduced pencil, with the sizes of its blocks from the top left. */
export type Reduction = TrackedPencil & Record<'mr' | 'nr' | 'minf' | 'ml' | 'nl', number[]>;

export const NO_BLOCKS = { mr: [], nr: [], minf: [], ml: [], nl: [] };

export const sumOf = (list: readonly number[]): number => list.reduce((sum, value) => sum + value, 0);

/** The pencil transposed about its antidiagonal, which has the same parts in the opposite order. */
export function pertransposed({ A, E, Q, Z, ...blocks }: Reduction): Reduction {
  const { mr, nr, minf, ml, nl } = blocks;
  const reversed = (list: number[]): number[] => [...list].reverse();
  return {
    A: A.pertranspose(),
    E: E.pertranspose(),
    Q: Z.reverseColumns(),
    Z: Q.reverseColumns(),
    mr: reversed(nl),
    nr: reversed(ml),
    minf: reversed(minf),
    ml: reversed(nr),
    nl: reversed(mr),
  };
}

/** Splits off the right and the infinite structure and, if `complete`, the left structure. */
export function staircase(
  { A, E, Q, Z }: TrackedPencil,
  complete: boolean,
  tolerances: PencilTolerances,
): { form: Reduction; volume: number } {
  const { rows: m, cols: n } = A;
  const out = call('sl_klf', {
    complete,
    fast: tolerances.fast ?? true,
    m,
    n,
    a: A,
    e: E,
    q_rows: Q.rows,
    q: Q,
    z_rows: Z.rows,
    z: Z,
    tolerances: toleranceList(tolerances),
    mr: n,
    nr: n,
    minf: n,
    ml: m,
    nl: m,
  });
  const form = {
    A: out.a,
    E: out.e,
    Q: out.q,
    Z: out.z,
    mr: leading(out.mr, out.nright),
    nr: leading(out.nr, out.nright),
    minf: leading(out.minf, out.ninf).reverse(),
    ml: leading(out.ml, out.nleft).reverse(),
    nl: leading(out.nl, out.nleft).reverse(),
  };
  return { form, volume: out.volume };
}
