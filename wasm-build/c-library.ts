/** Our C: the runtime, the SIMD128 BLAS, and our replacements for LAPACK's innermost routines. */
import { join, relative } from 'node:path';
import { filesBelow, PROJECT_ROOT, readText } from './cache.js';
import { type Compiled, compileC, STRICT_C } from './compile.js';
import { openblasUnits } from './openblas.js';
import type { Upstream } from './upstream.js';

const NATIVE = join(PROJECT_ROOT, 'native');

export function ownCUnits(folder: 'runtime' | 'blas' | 'lapack'): Promise<Compiled[]> {
  const headers = filesBelow(NATIVE, /\.h$/).map(readText);
  const compile = (path: string): Promise<Compiled> =>
    compileC(relative(PROJECT_ROOT, path), path, STRICT_C, [NATIVE], headers);
  return Promise.all(filesBelow(join(NATIVE, folder), /\.c$/).map(compile));
}

/** All that takes the place of reference BLAS and LAPACK routines. */
export async function acceleratedUnits({ openblas }: Upstream): Promise<Compiled[]> {
  return (await Promise.all([ownCUnits('blas'), ownCUnits('lapack'), openblasUnits(openblas)])).flat();
}
