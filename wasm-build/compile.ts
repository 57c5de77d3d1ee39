/** Compiles one Fortran or C file to a WebAssembly object, cached by its content and its flags. */
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { cached, digest, readText } from './cache.js';
import { run, withProgress } from './tools.js';

/** No FMA and no relaxed SIMD: the same input gives the same bits everywhere. */
const WASM_FLAGS = [
  '--target=wasm32-unknown-emscripten',
  '-O2',
  '-ffp-contract=off',
  '-mcpu=mvp',
  '-msimd128',
  '-mbulk-memory',
  '-msign-ext',
  '-mnontrapping-fptoint',
];

/**
 * Flang has no WebAssembly target. 32-bit Windows has the same sizes and, unlike 32-bit Linux, the same alignments,
 * which array descriptors depend on. Without HLFIR, array assignments are compiled inline and need no runtime library.
 */
const FLANG_FLAGS = ['--target=i386-pc-windows-gnu', '-flang-deprecated-no-hlfir', '-O1', '-ffp-contract=off'];

/** Flags for flang and for clang. V8 unrolls loops itself, and every byte of the core adds to the time of the first call. */
export interface FortranFlags {
  front: string[];
  back: string[];
}

export const VECTORIZED: FortranFlags = { front: [], back: ['-fno-unroll-loops'] };
export const COMPACT: FortranFlags = { front: [], back: ['-fno-unroll-loops', '-fno-vectorize', '-fno-slp-vectorize'] };
export const STRICT_FORTRAN: FortranFlags = {
  ...VECTORIZED,
  front: ['-std=f2018', '-pedantic', '-Werror', '-fimplicit-none'],
};
export const STRICT_C = ['-std=c17', '-Wall', '-Wextra', '-Wshadow', '-Werror'];

export interface Compiled {
  object: string;
  defines: string[];
  needs: string[];
  /** The folders of the Fortran modules that this file holds or builds on. */
  moduleFolders: string[];
  /** Changes when those modules' interfaces do. */
  interfaceKey: string;
}

/** What turns flang's LLVM assembly into assembly for WebAssembly. */
const REWRITES: [RegExp, string][] = [
  [/^target (triple|datalayout).*$/gm, ''],
  [/"(target-cpu|target-features|tune-cpu|frame-pointer)"="[^"]*"/g, ''],
  [/^(attributes #\d+ = \{) +\}/gm, '$1 nounwind }'],
  // `allocate` is served by native/runtime/arena.c.
  [/^declare (.*)@malloc\(/m, 'declare noalias ptr @malloc('],
  [/@malloc\(/g, '@arena_allocate('],
  [/@free\(/g, '@arena_release('],
  // The source's path, kept for runtime errors, would make the bytes depend on where they were built.
  [/^(@\w+ = )linkonce constant \[\d+ x i8\] c".*standard input\\00".*$/gm, '$1private constant i8 0'],
];

const retarget = (assembly: string): string =>
  REWRITES.reduce((text, [pattern, replacement]) => text.replace(pattern, replacement), assembly);

async function compileInto(
  name: string,
  key: string,
  compile: (folder: string) => Promise<unknown>,
): Promise<Compiled> {
  const folder = await cached('objects', key, (draft) =>
    withProgress(name, async () => {
      await compile(draft).catch((error: Error) => {
        throw new Error(`${name}: ${error.message.replaceAll('standard input', name)}`);
      });
      writeFileSync(join(draft, 'symbols'), await run('llvm-nm-19', ['--extern-only', 'unit.o'], { cwd: draft }));
    }),
  );
  const symbols = [...readText(join(folder, 'symbols')).matchAll(/ (\w) (\S+)$/gm)];
  const modules = readdirSync(folder).filter((file) => file.endsWith('.mod'));
  return {
    object: join(folder, 'unit.o'),
    defines: symbols.filter(([, kind]) => kind !== 'U').map(([, , symbol]) => symbol),
    needs: symbols.filter(([, kind]) => kind === 'U').map(([, , symbol]) => symbol),
    moduleFolders: modules.length > 0 ? [folder] : [],
    interfaceKey: digest(...modules.sort().map((file) => readText(join(folder, file)))),
  };
}

/** The source goes in through standard input, so that no path of the building machine reaches the object. */
export async function compileFortran(
  name: string,
  source: string,
  flags: FortranFlags,
  imports: Compiled[],
): Promise<Compiled> {
  const form = /\.f$/i.test(name) ? '-ffixed-form' : '-ffree-form';
  const language = ['-x', /\.F(90)?$/.test(name) ? 'f95-cpp-input' : 'f95', form];
  const folders = [...new Set(imports.flatMap(({ moduleFolders }) => moduleFolders))];
  const importKeys = imports.map(({ interfaceKey }) => interfaceKey);
  const key = digest(
    source,
    JSON.stringify(flags),
    ...language,
    ...FLANG_FLAGS,
    ...WASM_FLAGS,
    REWRITES.join(),
    ...importKeys,
  );
  const compiled = await compileInto(name, key, async (cwd) => {
    const search = folders.flatMap((folder) => ['-Xflang', `-I${folder}`]);
    const front = [...FLANG_FLAGS, ...flags.front, ...search, '-S', '-emit-llvm', ...language, '-', '-o', '-'];
    const input = retarget(await run('flang-new-19', front, { cwd, input: source }));
    await run(
      'clang-19',
      [...WASM_FLAGS, ...flags.back, '-Wno-override-module', '-x', 'ir', '-c', '-', '-o', 'unit.o'],
      {
        cwd,
        input,
      },
    );
  });
  return {
    ...compiled,
    moduleFolders: [...compiled.moduleFolders, ...folders],
    interfaceKey: digest(compiled.interfaceKey, ...importKeys),
  };
}

/** `includes` are the folders to search, and `headers` the content of those headers in them that may change. */
export function compileC(
  name: string,
  path: string,
  flags: string[],
  includes: string[],
  headers: string[],
): Promise<Compiled> {
  const key = digest(readText(path), ...flags, ...WASM_FLAGS, ...headers);
  const search = ['--sysroot=/usr/share/emscripten/cache/sysroot', ...includes.map((folder) => `-I${folder}`)];
  return compileInto(name, key, (cwd) =>
    run('clang-19', [...WASM_FLAGS, ...flags, ...search, '-c', path, '-o', 'unit.o'], { cwd }),
  );
}
