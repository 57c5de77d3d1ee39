/** What goes wrong, and the exit codes. */
import { DescriptorError } from '../errors.js';

export const EXIT = { ok: 0, noResult: 1, badInput: 2, interrupted: 130 } as const;

export const usageError = (message: string): DescriptorError => new DescriptorError('option', message);

const WITHOUT_RESULT = ['singular-pencil', 'no-solution', 'not-converged'];

export function exitCodeOf(error: unknown): number {
  if (error instanceof DescriptorError) return WITHOUT_RESULT.includes(error.code) ? EXIT.noResult : EXIT.badInput;
  return (error as Error).name === 'AbortError' ? EXIT.interrupted : EXIT.noResult;
}

const FLAGS: Record<string, string> = {
  cFromB: '--c-from-b',
  maxBytes: '--max-bytes',
  variable: '--variable',
  ts: '--model-ts',
};

/** The message, with the options of `readModel` under their names on the command line. */
export const messageOf = (error: unknown): string =>
  String((error as Error).message).replace(/the option (\w+)/g, (whole, name: string) => FLAGS[name] ?? whole);

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'there is no such file or folder',
  EACCES: 'permission is denied',
  EISDIR: 'it is a folder',
  ENOSPC: 'the disk is full',
};

/** Runs a step on the file system, and tells its failure in plain words. */
export function onDisk<T>(action: 'read' | 'write', path: string, step: () => T): T {
  try {
    return step();
  } catch (error) {
    if (error instanceof DescriptorError) throw error;
    const { code = '', message } = error as NodeJS.ErrnoException;
    throw usageError(`cannot ${action} ${path}: ${CAUSES[code] ?? message}`);
  }
}
