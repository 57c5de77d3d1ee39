/**
 * Tells whether a staircase has been decided by the data or by rounding errors. Beside an eigenvalue λ, errors grow by
 * about |λ| with each stair, until one of them passes for a stair itself. No single singular value shows that, but a
 * second run on data whose last bits differ does: true stairs come out as before, and false ones do not.
 */
import { type Matrix, Random } from '../../matrix/index.js';
import { EPS } from '../../options/index.js';

/** A staircase shorter than this has no room for a true stair, a false one and an end. */
const SHORTEST = 3;

/** The change in `volume` that counts as none. */
const AGREEMENT = 1e-3;

/** Each entry changed in its last bits, always in the same way. Zeros stay, so exact sparse data stay exact. */
export function jittered(M: Matrix): Matrix {
  const random = new Random(M.data.length);
  const result = M.clone();
  for (let k = 0; k < result.data.length; k++) result.data[k] *= 1 + random.uniform(-4, 4) * EPS;
  return result;
}

/**
 * `volume` sums the logarithms of the stairs' singular values, and `repeat` gives it for jittered data. Each stair is
 * weighted by its number: the plain sum stays the same wherever in the chain an eigenvalue is swallowed.
 */
export function isReproducible(stairs: number, volume: number, repeat: () => number): boolean {
  return stairs < SHORTEST || Math.abs(repeat() - volume) <= AGREEMENT;
}
