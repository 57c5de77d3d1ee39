import { glinfnorm } from '../analysis/glinfnorm.js';
import { care, dare } from '../equations/riccati.js';
import { DescriptorError } from '../errors.js';
import { cholesky } from '../lapack/index.js';
import { type Margin, Matrix, withMargin } from '../matrix/index.js';
import { type DescriptorSystem, type SystemLike, toSystem } from '../model/index.js';
import { flag, nonNegative, type RankOptions, rankSchema, readOptions, real } from '../options/index.js';
import { inStableCoordinates } from './stable-graph.js';
import { mirroring } from './grcfid.js';
import { irreducible } from './irreducible.js';
import { recursiveFactors } from './recursive-factors.js';

export interface SpectralFactorOptions extends RankOptions {
  /** Mirror the unstable poles first (the default). With `false`, F has the finite poles of G, stable or not. */
  stabilize?: boolean;
  /** A pole this close to the stability boundary is on it. Default √ε. */
  offset?: number;
  /** The tolerance of the preliminary factorization with an inner denominator; see `grcfid`. Default 0. */
  tolmin?: number;
}

export interface SpectralFactor {
  /** Square, proper and minimum-phase, with an invertible E. */
  F: DescriptorSystem;
  info: { margin: Margin };
}

const schema = { ...rankSchema, stabilize: flag, offset: nonNegative, tolmin: nonNegative };

/** The minimum-phase F with the poles of N and γ²·I − N~·N = F~·F. N has an invertible E, and γ > ‖N‖∞. */
export function rightSpectralFactor(N: DescriptorSystem, gamma: number): DescriptorSystem {
  const { A, E, B } = N;
  const [C, D] = [N.C.scale(1 / gamma), N.D.scale(1 / gamma)];
  const R = Matrix.identity(N.inputs).sub(D.transposeMul(D));
  const { X, F } = (N.isDiscrete ? dare : care)(A, B, C.transposeMul(C).neg(), R, { E, S: C.transposeMul(D).neg() });
  const root = cholesky(N.isDiscrete ? R.add(B.transposeMul(X.mul(B))) : R)?.scale(gamma);
  if (!root) throw new DescriptorError('no-solution', `gamma = ${gamma} is not above the peak gain; raise it`);
  return N.with({ C: root.mul(F), D: root });
}

/** The right spectral factor of the transpose of G. */
function transposedFactor(operation: string, G: DescriptorSystem, gamma: number, options: unknown): SpectralFactor {
  const given = readOptions(operation, options, schema);
  real(gamma, `${operation}: gamma`);
  const { result: F, margin } = withMargin(() => {
    const plan = mirroring(operation, G.ts, given.offset, { finite: given.stabilize });
    const { N } = recursiveFactors(irreducible(operation, G, given), plan, { ...given, mininf: true });
    const { value } = glinfnorm(N, { offset: 0 });
    const bound = `the peak gain of G, which is ${value}; raise gamma`;
    if (gamma <= value)
      throw new DescriptorError('no-solution', `${operation}: gamma = ${gamma} must be above ${bound}`);
    try {
      return rightSpectralFactor(
        given.stabilize === false ? inStableCoordinates(N.pertranspose(), given) : N.pertranspose(),
        gamma,
      );
    } catch (cause) {
      if (!(cause instanceof DescriptorError) || cause.code !== 'no-solution') throw cause;
      throw new DescriptorError('no-solution', `${operation}: gamma = ${gamma} is too close to ${bound}`, { cause });
    }
  });
  return { F, info: { margin } };
}

/**
 * The right spectral factor: a stable, proper and minimum-phase F with γ²·I − G~·G = F~·F.
 *
 * G has no pole on the stability boundary; in discrete time it may be improper. A `gamma` that is not above ‖G‖∞ is a
 * `no-solution` error that gives the norm.
 *
 * Method: a left coprime factorization with an inner denominator, which leaves G~·G as it is, and one Riccati equation
 * (Zhou, Doyle and Glover, "Robust and Optimal Control", 1996).
 *
 * @example
 * ```ts
 * const { F } = grsfg(tf`3/(s-1)`, 5); // (5s + 4)/(s + 1)
 * ```
 */
export function grsfg(G: SystemLike, gamma: number, options?: SpectralFactorOptions): SpectralFactor {
  return transposedFactor('grsfg', toSystem(G, 'G').transpose(), gamma, options);
}

/**
 * The left spectral factor: a stable, proper and minimum-phase F with γ²·I − G·G~ = F·F~. The dual of {@link grsfg}.
 *
 * @example
 * ```ts
 * const { F } = glsfg(tf`[z, 1/(z-2)]`, 2);
 * ```
 */
export function glsfg(G: SystemLike, gamma: number, options?: SpectralFactorOptions): SpectralFactor {
  const { F, info } = transposedFactor('glsfg', toSystem(G, 'G'), gamma, options);
  return { F: F.pertranspose(), info };
}
