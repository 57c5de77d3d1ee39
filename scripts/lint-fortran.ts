/** A second compiler's opinion on our Fortran: gfortran with all warnings as errors, which flang has few of. */
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { lapackModule } from '../wasm-build/bindings.js';
import { readText } from '../wasm-build/cache.js';
import { modulesUsedBy, ownFortranFiles } from '../wasm-build/fortran-library.js';
import { inTurn, run } from '../wasm-build/tools.js';
import { upstreamSources } from '../wasm-build/upstream.js';

const FLAGS = [
  ...['-fsyntax-only', '-std=f2018', '-fimplicit-none', '-Wall', '-Wextra', '-Werror'],
  // Exact zeros carry structure here, so comparing reals for equality is meant.
  '-Wno-compare-reals',
  // This one ignores the conditions that guard a subscript.
  '-Wno-do-subscript',
];

const folder = mkdtempSync(join(tmpdir(), 'lint-fortran-'));
const files = new Map(ownFortranFiles().map((path) => [basename(path, '.f90'), path]));
const checks = new Map<string, Promise<void>>();

async function compile(path: string, flags: string[]): Promise<void> {
  try {
    await inTurn(() => run('gfortran', [...flags, path], { cwd: folder }));
  } catch (error) {
    console.error((error as Error).message);
    process.exitCode = 1;
    // The files that use this one still need its module.
    if (flags.includes('-Werror'))
      await run('gfortran', ['-fsyntax-only', '-w', path], { cwd: folder }).catch(() => '');
  }
}

function check(name: string): Promise<void> {
  const path = files.get(name);
  if (path && !checks.has(name)) {
    checks.set(
      name,
      Promise.all(modulesUsedBy(readText(path)).map(check)).then(() => compile(path, FLAGS)),
    );
  }
  return checks.get(name) ?? Promise.resolve();
}

writeFileSync(join(folder, 'lapack.f90'), lapackModule((await upstreamSources()).lapack));
await compile('lapack.f90', ['-fsyntax-only']);
await Promise.all([...files.keys()].map(check));
rmSync(folder, { recursive: true });
