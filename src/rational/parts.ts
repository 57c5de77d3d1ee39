/** Parts of a realization. Ranges leave out their end. */
import { Matrix } from '../matrix/index.js';
import type { Realization } from '../model/index.js';

export { stateRange } from '../slicot/realization/model.js';

export function inputRange(model: Realization, from: number, to?: number): Realization {
  return { ...model, B: model.B.columnRange(from, to), D: model.D.columnRange(from, to) };
}

export function outputRange(model: Realization, from: number, to?: number): Realization {
  return { ...model, C: model.C.rowRange(from, to), D: model.D.rowRange(from, to) };
}

/** The model with its inputs, and then its states, as further outputs. */
export function fullyObserved(model: Realization): Realization {
  const { rows: n, cols: m } = model.B;
  return {
    ...model,
    C: Matrix.vcat(model.C, Matrix.zeros(m, n), Matrix.identity(n)),
    D: Matrix.vcat(model.D, Matrix.identity(m + n, m)),
  };
}
