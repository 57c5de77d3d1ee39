/** Links objects into one WebAssembly module that needs no JavaScript glue. */
import { readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { cached, digest } from './cache.js';
import type { Compiled } from './compile.js';
import { report, run } from './tools.js';

const STACK_BYTES = 4 << 20;

const FLAGS = [
  '-msimd128',
  '--no-entry',
  '-sSTANDALONE_WASM',
  '-sALLOW_MEMORY_GROWTH',
  '-sMAXIMUM_MEMORY=4GB',
  `-sTOTAL_STACK=${STACK_BYTES}`,
  `-sINITIAL_MEMORY=${2 * STACK_BYTES}`,
  // Emscripten takes the imports from JavaScript for missing symbols; `checkImports` does its check.
  '-sERROR_ON_UNDEFINED_SYMBOLS=0',
  '-sWARN_ON_UNDEFINED_SYMBOLS=0',
  // A mismatch of signatures is only a warning, after which the optimizer deletes the callers.
  '-Wl,--fatal-warnings',
];

function checkImports(bytes: Uint8Array<ArrayBuffer>): void {
  const missing = WebAssembly.Module.imports(new WebAssembly.Module(bytes)).filter(({ module }) => module !== 'host');
  if (missing.length === 0) return;
  const names = missing.map(({ name }) => name).join(', ');
  throw new Error(`undefined symbols: ${names}. There is no Fortran runtime library; see docs/building.md`);
}

/** `debug` skips the optimizer and keeps the functions' names, for profiles and stack traces. */
export async function link(units: Compiled[], symbols: string[], debug: boolean): Promise<Uint8Array<ArrayBuffer>> {
  const exported = ['arena_open', ...symbols].map((symbol) => `-Wl,--export=${symbol}`);
  const flags = [...(debug ? ['-O1', '-g2'] : ['-O2']), ...FLAGS, ...exported];
  const objects = units.map(({ object }) => object);
  const folder = await cached(
    'modules',
    digest(...flags, ...objects.map((path) => basename(dirname(path)))),
    async (cwd) => {
      report(`linking ${objects.length} objects`);
      await run('emcc', [...flags, ...objects, '-o', 'core.wasm'], { cwd });
      checkImports(readFileSync(join(cwd, 'core.wasm')));
    },
  );
  return readFileSync(join(folder, 'core.wasm'));
}
