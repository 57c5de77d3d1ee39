/** Structural models often come in modal form. Their modes show in O(n²) operations that none is hidden. */
import { decideRank } from '../../lapack/index.js';
import { type Matrix, tentatively } from '../../matrix/index.js';
import { LEAST_GAP, type Search } from './hidden-modes.js';
import { isStandard, type ModelMatrices } from './model.js';

/** Below this order the staircases take no longer. */
const LEAST_ORDER = 32;

/** One state with a real pole, or two with a complex pair. */
interface Mode {
  states: number[];
  re: number;
  im: number;
  /** The condition number of its pole. */
  condition: number;
}

/** For each state, the one other state that A links it with, or itself. There is no result if there are more. */
function partnersOf({ rows: n, data }: Matrix): number[] | undefined {
  const partners: number[] = [];
  for (let j = 0; j < n; j++) {
    partners.push(j);
    for (let i = 0; i < n; i++) {
      if (i === j || data[j * n + i] === 0) continue;
      if (partners[j] !== j || data[i * n + j] === 0) return undefined;
      partners[j] = i;
    }
  }
  return partners;
}

function modesOf(A: Matrix): Mode[] | undefined {
  const modes = partnersOf(A)?.flatMap((j, i): Mode[] => {
    if (j <= i) return j < i ? [] : [{ states: [i], re: A.get(i, i), im: 0, condition: 1 }];
    const [half, upper, lower] = [(A.get(i, i) - A.get(j, j)) / 2, A.get(i, j), A.get(j, i)];
    const im = Math.sqrt(-upper * lower - half * half);
    return [{ states: [i, j], re: A.get(j, j) + half, im, condition: Math.abs(upper - lower) / (2 * im) }];
  });
  return modes?.every(({ condition }) => condition < Infinity) ? modes : undefined;
}

/** The least change of A that makes two poles meet. */
function leastGap(modes: Mode[]): number {
  let least = Infinity;
  modes.forEach(({ re, im, condition }, k) => {
    if (im > 0) least = Math.min(least, im / condition);
    for (let j = 0; j < k; j++) {
      const [x, y] = [modes[j].re - re, modes[j].im - im];
      least = Math.min(least, Math.sqrt(x * x + y * y) / (condition + modes[j].condition));
    }
  });
  return least;
}

/** The least change of B that cuts a mode off. */
function leastCoupling(modes: Mode[], B: Matrix): number {
  return Math.min(...modes.map(({ states, condition }) => B.select(states).norm() / condition));
}

/** Whether a scaled model is in modal form, with gaps and couplings all far above rounding errors. */
export function isClearModalForm(model: ModelMatrices, { tolerances, isGiven }: Search): boolean {
  const modes = !isGiven && model.A.rows >= LEAST_ORDER && modesOf(model.A);
  if (!modes || !isStandard(model)) return false;
  const least = { A: leastGap(modes), B: leastCoupling(modes, model.B), C: leastCoupling(modes, model.C.transpose()) };
  const names = ['A', 'B', 'C'] as const;
  if (!names.every((name) => least[name] > LEAST_GAP * tolerances[name].lower)) return false;
  return (
    tentatively(() => names.every((name) => decideRank([least[name]], tolerances[name]) === 1) || undefined) ?? false
  );
}
