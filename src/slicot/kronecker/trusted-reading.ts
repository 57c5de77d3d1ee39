/**
 * Guards a staircase against the growth of errors. Beside an eigenvalue λ they grow by about |λ| with each stair, until
 * one of them passes for a stair itself. No single singular value shows that, but a second run on data whose last digits
 * differ does: true stairs come out as before, and false ones do not. Only then are other readings tried.
 */
import { type Matrix, Random, tentatively } from '../../matrix/index.js';
import { EPS } from '../../options/index.js';
import type { PencilTolerances } from './pencil-tolerances.js';

/** A staircase shorter than this has no room for a true stair, a false one and an end. */
const SHORTEST = 3;

/** The relative change of the data: about the error that a few earlier reductions leave in them. */
const JITTER = 1024 * EPS;

/** The change in `volume` that counts as none. */
const AGREEMENT = 1e-3;

/** The multiples of a default tolerance's upper end that are tried while the normal rank comes out too high. */
const RAISES = [1, 32, 1024];

/** What a reduction has found. */
export interface Reading {
  nrank: number;
  /** The sum of the Kronecker indices. */
  chained: number;
  /** The number of infinite eigenvalues. */
  niev: number;
}

export interface StaircaseReading extends Reading {
  /** The length of the longest staircase. */
  stairs: number;
  /**
   * The sum of the logarithms of the stairs' singular values. Each stair is weighted by its number, because the plain
   * sum stays the same wherever in the chain an eigenvalue is swallowed.
   */
  volume: number;
}

/** The ways to reduce one pencil. */
export interface Reductions<Result> {
  /** The plain staircase, on the data as `change` leaves them. */
  byStaircase: (tolerances: PencilTolerances, change?: (M: Matrix) => Matrix) => Result & StaircaseReading;
  byDeflation: (tolerances: PencilTolerances) => (Result & Reading) | undefined;
  /** The largest rank at some points, up to the one claimed. No staircase has touched it. */
  rankAtPoints: (claimed: number) => number;
  /** The last resort, where no equivalence is promised: a staircase that drops all pivots beyond the rank. */
  withRank?: (rank: number) => Result & Reading;
}

/** Each entry changed in its last digits, always in the same way. Zeros stay, so exact sparse data stay exact. */
function jittered(M: Matrix): Matrix {
  const random = new Random(M.data.length);
  const result = M.clone();
  for (let k = 0; k < result.data.length; k++) result.data[k] *= 1 + random.uniform(-JITTER, JITTER);
  return result;
}

/** Keeps a trial's rank decisions out of the margin. */
function unrecorded<T>(trial: () => T): T {
  const results: T[] = [];
  tentatively(() => void results.push(trial()));
  return results[0];
}

/** Errors raise the rank, draw eigenvalues into chains, and make infinite ones finite. They never do the opposite. */
const showsMore = (first: Reading, second: Reading): boolean =>
  (second.nrank - first.nrank || second.chained - first.chained || first.niev - second.niev) > 0;

/** The plain staircase if it can be reproduced, and otherwise the reading that shows the most structure. */
export function trustedReading<Result>(ways: Reductions<Result>, tolerances: PencilTolerances): Result {
  const isReproducible = ({ stairs, volume }: StaircaseReading, used: PencilTolerances): boolean =>
    stairs < SHORTEST || Math.abs(unrecorded(() => ways.byStaircase(used, jittered)).volume - volume) <= AGREEMENT;
  let best: Reading = { nrank: Infinity, chained: 0, niev: 0 };
  const plain = tentatively(() => {
    const reading = ways.byStaircase(tolerances);
    best = reading;
    return isReproducible(reading, tolerances) ? reading : undefined;
  });
  if (plain) return plain;

  // The winner is run once more at the end, so that the margin is its own.
  let winner = (): Result | undefined => undefined;
  const consider = <Found extends Result & Reading>(
    run: () => Found | undefined,
    isBacked: (found: Found) => boolean,
  ): void => {
    const found = unrecorded(run);
    if (found && showsMore(found, best) && isBacked(found)) [best, winner] = [found, run];
  };
  consider(
    () => ways.byDeflation(tolerances),
    () => true,
  );

  const { lower, upper } = tolerances.tolA;
  const rank = lower < upper ? ways.rankAtPoints(best.nrank) : undefined;
  for (const raise of RAISES) {
    if (rank === undefined || (raise > 1 && best.nrank <= rank)) break;
    const raised = { ...tolerances, tolA: { lower: raise * upper, upper: raise * upper } };
    const mendsRank = ({ nrank }: Reading): boolean => nrank >= rank && nrank < best.nrank;
    // Within the default range it is enough that the doubt goes away with the values that are dropped.
    const mendsDoubt = (found: StaircaseReading): boolean =>
      raise === 1 && found.nrank === best.nrank && isReproducible(found, raised);
    consider(
      () => ways.byStaircase(raised),
      (found) => mendsRank(found) || mendsDoubt(found),
    );
  }
  const { withRank } = ways;
  if (withRank && rank !== undefined && best.nrank > rank)
    consider(
      () => withRank(rank),
      ({ nrank }) => nrank === rank,
    );
  return winner() ?? ways.byStaircase(tolerances);
}
