/** Builds the core and the two TypeScript modules that embed it. */
import { writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { routinesModule, signatureOf } from './bindings.js';
import { acceleratedUnits, ownCUnits } from './c-library.js';
import { cached, digest, filesBelow, PROJECT_ROOT, readText } from './cache.js';
import { FortranLibrary, ownFortranFiles } from './fortran-library.js';
import { link } from './link.js';
import { report } from './tools.js';
import { upstreamSources } from './upstream.js';

/** The core exports exactly the routines that the library names in `call('name', …)`. */
function calledRoutines(): string[] {
  const sources = filesBelow(join(PROJECT_ROOT, 'src'), /^(?!wasm.generated).*\.ts$/).map(readText);
  const code = sources.join('\n').replace(/^\s*\/?\*.*$/gm, '');
  return [...new Set([...code.matchAll(/\b(?:call|signatureOf)\(\s*'(\w+)'/g)].map(([, name]) => name))].sort();
}

/** A hash of all that goes into the core. */
export function coreKey(debug: boolean): string {
  const inputs = ['native', 'wasm-build'].flatMap((folder) =>
    filesBelow(join(PROJECT_ROOT, folder), /\.(f90|c|h|ts)$/),
  );
  return digest(String(debug), ...calledRoutines(), ...inputs.flatMap((path) => [basename(path), readText(path)]));
}

/** The cache's folder with `routines.ts` and `core-base64.ts`. */
export function buildCore(debug: boolean): Promise<string> {
  return cached('cores', coreKey(debug), async (folder) => {
    const start = performance.now();
    const upstream = await upstreamSources();
    const own = new Map(ownFortranFiles().map((path) => [basename(path, '.f90'), path]));
    const routines = calledRoutines().map((name) => {
      const path = own.get(name) ?? upstream.lapack.get(name);
      const signature = path && signatureOf(path);
      if (!signature) throw new Error(`src calls ${name}, but no Fortran file of that name declares it`);
      return { signature, isLapack: upstream.lapack.has(name) };
    });
    const symbols = ['holds_nan', ...routines.map(({ signature }) => `${signature.name}_`)];

    const fortran = new FortranLibrary(upstream.lapack);
    const units = await Promise.all([fortran.ownUnits(), ownCUnits('runtime'), acceleratedUnits(upstream)]);
    const bytes = await link(await fortran.withDependencies(units.flat(), symbols), symbols, debug);

    writeFileSync(join(folder, 'routines.ts'), routinesModule(routines));
    writeFileSync(
      join(folder, 'core-base64.ts'),
      `export const CORE_BASE64: string = '${Buffer.from(bytes).toString('base64')}';\n`,
    );
    report(`built ${Math.round(bytes.length / 1000)} kB in ${((performance.now() - start) / 1000).toFixed(0)} s`);
  });
}
