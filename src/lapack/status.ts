import { DescriptorError } from '../errors.js';

/** Turns the `INFO` of an iterative routine into an error. */
export function checkConvergence(routine: string, info: number, iteration: string): void {
  if (info === 0) return;
  throw new DescriptorError('not-converged', `${iteration} did not converge (${routine}); try scaling the model`, {
    info,
  });
}
