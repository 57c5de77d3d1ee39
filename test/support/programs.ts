/** Runs other programs in a folder that is removed after the suite. */
import { execFile } from 'node:child_process';
import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { afterAll } from 'vitest';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

export function scratchFolder() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'descriptor-systems-')));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** The program's output. A failure is thrown with all that it printed. */
export async function run(cwd, program, args, env = process.env) {
  try {
    return (await promisify(execFile)(program, args, { cwd, env, maxBuffer: 2 ** 28 })).stdout;
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`, { cause: error });
  }
}

export const octave = (cwd, code) => run(cwd, 'octave-cli', ['--quiet', '--norc', '--eval', code]);

/** Debian's own Python, which has its SciPy. */
export const python = (cwd, code) => run(cwd, '/usr/bin/python3', ['-c', code]);
