/** G·X = F on a scaled and irreducible realization of [G F]. */
import { DescriptorError } from '../errors.js';
import { rankOf } from '../lapack/index.js';
import { Matrix } from '../matrix/index.js';
import type { Realization } from '../model/index.js';
import { range } from './chains.js';
import { type Conditioning, worstOf } from './conditioning.js';
import { columnDegrees, polynomialDegrees } from './degrees.js';
import type { PoleRequest } from './free-poles.js';
import { closedGenerator, type ReducedEquation, reduceEquation, rightPoleGain } from './generator.js';
import { nullPencil } from './null-pencil.js';
import { inputRange, outputRange, stateRange } from './parts.js';
import type { ScaledSystem } from './scaled-system.js';
import {
  constrainedSolution,
  hasProperSolution,
  leastImproperSolution,
  leastProperSolution,
} from './solution-bases.js';

export interface ScaledSolution {
  /** A minimal realization of the solution that was asked for. */
  X: Realization;
  /** [X0 N]. */
  generator: Realization;
  info: Conditioning & { nrank: number; rdeg: number[]; nr: number; nf: number; ninf: number; mr: number };
}

function incompatible(operation: string, rank: number, jointRank: number): DescriptorError {
  const [problem, compound] = operation === 'glsol' ? ['X·G = F', '[G; F]'] : ['G·X = F', '[G F]'];
  return new DescriptorError(
    'no-solution',
    `${operation}: ${problem} has no solution, because G has rank ${rank} and ${compound} has rank ${jointRank}; ` +
      'try grasol or glasol for the best approximation, or a larger atol if the data are inexact',
  );
}

/** The left part is observable, so an equation is compatible if and only if that part is not driven at all. */
function drivesLeftPart({ generator, constraint, sizes }: ReducedEquation, { tolerances }: ScaledSystem): boolean {
  const B = generator.B.block(generator.A.rows - sizes.nl, generator.A.rows, 0, constraint.D.cols);
  return rankOf(Matrix.vcat(B, constraint.D), tolerances.tolA) > 0;
}

/** The null vectors [U; V] of [G F], and below them what the free unknowns get beyond the feedback `gain`. */
function nullVectors(equation: ReducedEquation, gain: Matrix, { model, tolerances }: ScaledSystem): Realization {
  const { rows: n, cols: inputs } = model.B;
  const excess = Matrix.hcat(Matrix.identity(gain.rows), gain.neg()).mul(equation.rightUnknowns);
  const rows = Matrix.zeros(gain.rows, n + inputs).setBlock(0, 0, excess);
  const observed = {
    ...model,
    C: Matrix.vcat(model.C, rows.columnRange(0, n)),
    D: Matrix.vcat(model.D, rows.columnRange(n)),
  };
  return nullPencil(observed, tolerances, gain.rows).basis;
}

/** The same from the generator. That agrees with the rank found for G, but has more rounding errors. */
function generatedVectors(generator: Realization, mf: number, { operation, tolerances }: ScaledSystem): Realization {
  const signals = nullPencil(generator, tolerances, generator.D.rows).basis;
  const inputs = generator.D.cols;
  if (signals.D.cols !== inputs) {
    const cause = 'the model is so close to one of another rank that its rank decisions contradict each other';
    throw new DescriptorError('no-solution', `${operation}: ${cause}; try another atol or rtol`);
  }
  const ordered = (X: Matrix): Matrix =>
    Matrix.vcat(X.rowRange(inputs), X.rowRange(0, mf).neg(), X.rowRange(mf, inputs));
  return { ...signals, C: ordered(signals.C), D: ordered(signals.D) };
}

/** G has the first `m` inputs. */
export function solveScaled(
  scaled: ScaledSystem,
  m: number,
  request: PoleRequest & { mindeg?: boolean },
): ScaledSolution {
  const F = inputRange(scaled.model, m);
  const mf = F.D.cols;
  const equation = reduceEquation(inputRange(scaled.model, 0, m), Matrix.vcat(F.B, F.D), scaled.tolerances);
  const { nr, nf, ninf, mr } = equation.sizes;
  const gain = rightPoleGain(equation, request, scaled);
  const generator = stateRange(closedGenerator(equation, gain), 0, nr + nf + ninf);

  const found = nullVectors(equation, gain, scaled);
  const [nrank, jointRank] = [m - mr, m + mf - found.D.cols];
  if (jointRank > nrank && (equation.squaredDown || drivesLeftPart(equation, scaled)))
    throw incompatible(scaled.operation, nrank, jointRank);
  const basis = jointRank === nrank ? found : generatedVectors(generator, mf, scaled);
  const vectors = outputRange(basis, 0, m + mf);
  const proper = hasProperSolution(vectors, m, scaled);

  const least = request.mindeg && mr > 0;
  const { X, ...conditioning } = least
    ? (proper ? leastProperSolution : leastImproperSolution)(vectors, m, scaled)
    : constrainedSolution(basis, { m, constraints: mr, proper }, scaled);
  const infinitePart = stateRange(inputRange(generator, 0, mf), nr + nf, nr + nf + ninf);
  const degrees = (): number[] => (least ? columnDegrees(X, scaled) : polynomialDegrees(infinitePart, scaled));
  const rdeg = proper ? range(mf).fill(0) : degrees();
  return { X, generator, info: { nrank, rdeg, nr, nf, ninf, mr, ...worstOf(conditioning, { fnorm: gain.norm() }) } };
}
