/** Collects the rank decisions that the core reports, and keeps the closest call. */

/** How close the closest rank decision was. A structure is certain when `kept` is far above `tol` and `dropped` far below. */
export interface Margin {
  /** The smallest value taken as nonzero in that decision, or `Infinity` if it kept none. */
  kept: number;
  /** The largest value taken as zero in that decision, or 0 if it dropped none. */
  dropped: number;
  /** The tolerance between them. */
  tol: number;
}

/** The factor by which the tolerance would have to change to give another reading. */
const clearance = ({ kept, dropped, tol }: Margin): number =>
  Math.min(tol > 0 ? kept / tol : Infinity, dropped > 0 ? tol / dropped : Infinity);

interface Recording {
  closest?: Margin;
  largestDropped: number;
}

let recording: Recording | undefined;

export function recordRankDecision(kept: number, dropped: number, tol: number): void {
  if (!recording) return;
  recording.largestDropped = Math.max(recording.largestDropped, dropped);
  const margin = { kept: kept >= Number.MAX_VALUE ? Infinity : kept, dropped, tol };
  if (!recording.closest || clearance(margin) < clearance(recording.closest)) recording.closest = margin;
}

/**
 * Runs a computation, and gives the closest of all rank decisions within it, which enclosing computations see too.
 * `largestDropped` is that of its own decisions.
 */
export function withMargin<T>(compute: () => T): { result: T; margin: Margin; largestDropped: number } {
  const outer = recording;
  const own: Recording = { closest: undefined, largestDropped: 0 };
  recording = own;
  try {
    const result = compute();
    return {
      result,
      margin: own.closest ?? { kept: Infinity, dropped: 0, tol: 0 },
      largestDropped: own.largestDropped,
    };
  } finally {
    recording = outer;
    if (own.closest) recordRankDecision(own.closest.kept, own.closest.dropped, own.closest.tol);
  }
}

/** Runs a computation that may give up. Its rank decisions count towards the margin only if it gives a result. */
export function tentatively<T>(compute: () => T | undefined): T | undefined {
  const outer = recording;
  const own: Recording = { closest: undefined, largestDropped: 0 };
  recording = own;
  let result: T | undefined;
  try {
    return (result = compute());
  } finally {
    recording = outer;
    if (result !== undefined && own.closest) recordRankDecision(own.closest.kept, own.closest.dropped, own.closest.tol);
  }
}
