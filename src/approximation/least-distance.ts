/** The least-distance problem: the stable Y that minimizes the norm of [F1 − Y; F2]. */
import { gh2norm } from '../analysis/gh2norm.js';
import { glinfnorm } from '../analysis/glinfnorm.js';
import { sylvester } from '../equations/sylvester.js';
import { DescriptorError } from '../errors.js';
import { glcfid } from '../factorization/grcfid.js';
import { rightSpectralFactor } from '../factorization/grsfg.js';
import { solve, solveTriangular } from '../lapack/index.js';
import { Matrix } from '../matrix/index.js';
import { type DescriptorSystem, vcat } from '../model/index.js';
import { EPS, nonNegative, reader } from '../options/index.js';
import { nehariApproximation } from './glover.js';
import {
  type Balanced,
  balanced,
  balancedMirror,
  inContinuousTime,
  inTimeOf,
  mirrored,
  NOISE,
  type StableParts,
} from './stable-parts.js';

/** The options of the γ-iteration. */
export interface DistanceOptions {
  /** A bound on the error, above the least one, for a suboptimal solution. Default: the optimal solution. */
  gamma?: number;
  /** The γ-iteration ends when its interval has shrunk to this share of the first one. Default: 1e-4. */
  reltol?: number;
}

export const distanceSchema = {
  gamma: nonNegative,
  reltol: reader<number>(
    'a number above 0 and at most 1',
    (value) => typeof value === 'number' && value > 0 && value <= 1,
  ),
};

export interface DistanceProblem {
  operation: string;
  first: StableParts;
  second: StableParts;
  /** The gain of the data that the blocks were computed from, beside which noise is told; 0 for given blocks. */
  size: number;
}

export interface Distance {
  Y: DescriptorSystem;
  distance: number;
}

/** The two blocks in continuous time, with E = I: the antistable part of F1 as its mirror image, and all of F2. */
interface Blocks {
  operation: string;
  mirror: Balanced;
  F2: DescriptorSystem;
}

/** The problem at one level γ, reduced to the Nehari problem of `mirror`. It is solvable if that has a norm up to 1. */
interface Level {
  mirror: Balanced;
  solution(): DescriptorSystem;
}

const peakGain = (G: DescriptorSystem): number => glinfnorm(G, { offset: 0 }).value;
const distanceOf = ({ mirror, F2 }: Blocks, Y: DescriptorSystem): number =>
  peakGain(vcat(mirrored(mirror.model).sub(Y), F2));

/**
 * With γ²·I − N~·N = V~·V, the distance is below γ exactly if ‖(F1 − Y)·V⁻¹‖∞ < 1. A Sylvester equation splits F1·V⁻¹
 * into Ls + Lu, and Y = (Ls + X)·V for the Nehari approximation X of Lu. The product Ls·V is written with the states of
 * V alone, so that nothing has to cancel.
 */
function levelAt({ operation, mirror }: Blocks, N: DescriptorSystem, gamma: number): Level | undefined {
  let V: DescriptorSystem;
  try {
    V = rightSpectralFactor(N, gamma);
  } catch (error) {
    if (error instanceof DescriptorError && error.code === 'no-solution') return undefined;
    throw error;
  }
  const F1 = mirrored(mirror.model);
  const gain = solveTriangular(V.D, V.C);
  const T = sylvester(F1.A, V.B.mul(gain).sub(V.A), F1.B.mul(gain).neg());
  const B = solveTriangular(V.D, F1.B.add(T.mul(V.B)), { right: true });
  const weighted = balanced(operation, mirrored(F1.with({ B, D: Matrix.zeros(F1.outputs, F1.inputs) })));
  if ((weighted.hsv[0] ?? 0) > 1) return undefined;
  return {
    mirror: weighted,
    solution() {
      const X = nehariApproximation(weighted);
      const A = Matrix.blockDiagonal(X.A, V.A).setBlock(0, X.order, X.B.mul(V.C));
      const C = Matrix.hcat(X.C, X.D.mul(V.C).sub(F1.C.mul(T)));
      return X.with({ A, E: Matrix.identity(A.rows), B: Matrix.vcat(X.B.mul(V.D), V.B), C, D: X.D.mul(V.D).add(F1.D) });
    },
  };
}

/** Bisects between a γ that is too small and one that the one-block solution reaches, down to the given width. */
function bisect(blocks: Blocks, N: DescriptorSystem, lower: number, upper: number, width: number): DescriptorSystem {
  let best: Level | undefined;
  while (upper - lower > Math.max(width, 1024 * EPS * upper)) {
    const gamma = lower / 2 + upper / 2;
    const level = levelAt(blocks, N, gamma);
    if (level) [best, upper] = [level, gamma];
    else lower = gamma;
  }
  return best ? best.solution() : nehariApproximation(blocks.mirror);
}

function twoBlockSolution(
  blocks: Blocks,
  whole: () => DescriptorSystem,
  { gamma, reltol = 1e-4 }: DistanceOptions,
): Distance {
  const { operation, mirror, F2 } = blocks;
  const [s1, floor] = [mirror.hsv[0], peakGain(F2)];
  const N = balanced(operation, glcfid(F2, { offset: 0 }).N).model;
  const suboptimal = gamma !== undefined && gamma > Math.max(floor, s1) ? levelAt(blocks, N, gamma) : undefined;
  let Y = suboptimal?.solution();
  if (!Y) {
    const larger = Math.max(floor, s1);
    const upper = larger * Math.sqrt(1 + (Math.min(floor, s1) / larger) * (Math.min(floor, s1) / larger));
    // The guide measures the interval from ‖F2‖ to ‖[F1; F2]‖; the bounds here are mostly closer.
    Y = bisect(blocks, N, larger, upper, reltol * Math.min(upper - larger, peakGain(whole()) - floor));
  }
  return { Y, distance: distanceOf(blocks, Y) };
}

/** The problem in the L∞ norm (Chu, Doyle and Lee, Int. J. Control 44, 1986). */
export function leastPeakDistance(
  { operation, first, second, size }: DistanceProblem,
  options: DistanceOptions,
): Distance {
  const { gamma } = options;
  const mirror = balancedMirror(operation, first.antistable, size);
  const parts = [
    balanced(operation, inContinuousTime(second.stable), size),
    balancedMirror(operation, second.antistable, size),
  ];
  const F2 = parts[0].model.add(mirrored(parts[1].model));
  const blocks = { operation, mirror, F2 };
  const s1 = mirror.hsv[0] ?? 0;
  const hasSecond = F2.order > 0 || F2.D.maxAbs() > NOISE * Math.max(size, s1);

  let found: Distance;
  if (!hasSecond) {
    const isSuboptimal = gamma !== undefined && gamma > s1 && s1 > 0;
    const Y = nehariApproximation(mirror, isSuboptimal ? gamma : s1);
    found = { Y, distance: isSuboptimal ? Math.min(gamma, distanceOf(blocks, Y)) : s1 };
  } else if (s1 === 0) found = { Y: mirror.model, distance: peakGain(F2) };
  else {
    const whole = (): DescriptorSystem => vcat(inContinuousTime(first.stable).add(mirrored(mirror.model)), F2);
    found = twoBlockSolution(blocks, whole, options);
  }
  if (gamma !== undefined && found.distance > gamma * (1 + 16 * NOISE)) {
    const advice = 'raise gamma, or leave it out for the optimal solution';
    const message = `${operation}: gamma = ${gamma} is below the least error, ${found.distance}; ${advice}`;
    throw new DescriptorError('no-solution', message);
  }
  return { Y: first.stable.add(inTimeOf(first.stable.ts, found.Y)), distance: found.distance };
}

/** The orthogonal projection on the stable systems, and the mirror image of what it leaves. */
function project({ stable, antistable }: StableParts): { projection: DescriptorSystem; rest: DescriptorSystem } {
  const { A, B, C, D, ts } = antistable;
  // In discrete time the value of the antistable part at z = 0 is its mean on the circle, and belongs to the projection.
  const mean = ts === 0 ? D : D.sub(C.mul(solve(A, B)));
  const rest = inTimeOf(ts, mirrored(inContinuousTime(antistable.with({ D: D.sub(mean) }))));
  return { projection: stable.with({ D: stable.D.add(mean) }), rest };
}

/** The problem in the L₂ norm, where Y is the projection of F1. */
export function leastQuadraticDistance({ first, second, size }: DistanceProblem): Distance {
  const [F1, F2] = [project(first), project(second)];
  const { D } = F2.projection;
  const unmatched = D.maxAbs() <= NOISE * size ? F2.projection.with({ D: D.scale(0) }) : F2.projection;
  const norms = [F1.rest, F2.rest, unmatched].map((part) => gh2norm(part, { offset: 0 }));
  return { Y: F1.projection, distance: norms.includes(Infinity) ? Infinity : Matrix.diagonal(norms).norm() };
}
