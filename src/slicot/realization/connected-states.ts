/** The states that the zeros of a model leave connected with its inputs or outputs. The others are hidden exactly. */
import type { Reduction, Search } from './hidden-modes.js';
import { isStandard, type ModelMatrices } from './model.js';

/** The states to which a path of nonzero entries leads from an input, or from which one leads to an output. */
function connectedStates({ A, E, B, C }: ModelMatrices, to: 'inputs' | 'outputs'): number[] {
  const n = A.rows;
  const isFound = new Uint8Array(n);
  const found: number[] = [];
  const { data, rows } = to === 'inputs' ? B : C;
  for (let k = 0; k < data.length && found.length < n; k++) {
    const state = to === 'inputs' ? k % n : Math.floor(k / rows);
    if (data[k] === 0 || isFound[state]) continue;
    isFound[state] = 1;
    found.push(state);
  }
  const [along, across] = to === 'inputs' ? [1, n] : [n, 1];
  const links = found.length === n || isStandard({ E }) ? [A.data] : [A.data, E.data];
  const left: number[] = [];
  for (let state = 0; state < n; state++) if (!isFound[state]) left.push(state);
  let count = left.length;
  for (let head = 0; head < found.length && count > 0; head++) {
    const start = found[head] * across;
    for (const entries of links) {
      for (let k = count - 1; k >= 0; k--) {
        if (entries[start + left[k] * along] === 0) continue;
        found.push(left[k]);
        left[k] = left[--count];
      }
    }
  }
  return found;
}

/** The model on those states. If that is all of them, it comes back as it is. */
function connectedPart(model: ModelMatrices, to: 'inputs' | 'outputs'): ModelMatrices {
  const { A, E, B, C, D } = model;
  const states = connectedStates(model, to);
  if (states.length === A.rows) return model;
  states.sort((first, second) => first - second);
  return {
    A: A.select(states, states),
    E: E.select(states, states),
    B: B.select(states),
    C: C.select(undefined, states),
    D,
  };
}

/** Removes the other states, on the sides that a search for finite eigenvalues asks for. */
export function removeUnconnected(model: ModelMatrices, { controllability, observability, finite }: Search): Reduction {
  const reached = finite && controllability ? connectedPart(model, 'inputs') : model;
  const seen = finite && observability ? connectedPart(reached, 'outputs') : reached;
  return { model: seen, uncontrollable: model.A.rows - reached.A.rows, unobservable: reached.A.rows - seen.A.rows };
}
