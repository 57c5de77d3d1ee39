/**
 * Builds dist: every entry point as an ES module and as CommonJS, each with its types, and the `dstools` command. The
 * entries share their chunks, so the core and each class exist once in each format. comlink and fflate are bundled, so
 * that a page needs no import map.
 */
import { readFileSync, rmSync } from 'node:fs';
import { resolve } from 'node:path';
import { nodeResolve } from '@rollup/plugin-node-resolve';
import { dts } from 'rollup-plugin-dts';
import esbuild from 'rollup-plugin-esbuild';
import { commandCatalogue } from './scripts/bundle/catalogue.js';
import { bundledLicenses } from './scripts/bundle/licenses.js';
import { withFastSpreads } from './scripts/bundle/spreads.js';
import { embedWorker } from './scripts/bundle/worker.js';

const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
const subpaths = Object.keys(manifest.exports).flatMap((path) => /^\.\/(\w+)$/.exec(path)?.[1] ?? []);
const entries = {
  index: 'src/index.ts',
  ...Object.fromEntries(subpaths.map((name) => [name, `src/${name}/index.ts`])),
};

const output = (format, extension) => ({
  dir: 'dist',
  format,
  entryFileNames: `[name].${extension}`,
  chunkFileNames: `chunks/[name].${extension}`,
  minifyInternalExports: false,
});

/** Each further file slows the start, so all that the main entry needs is in two. */
function manualChunks(id, { getModuleInfo }) {
  if (id.endsWith('core-base64.ts')) return 'core';
  const importers = new Set(getModuleInfo(id).importers);
  for (const importer of importers) for (const next of getModuleInfo(importer).importers) importers.add(next);
  return importers.has(resolve(entries.index)) ? 'library' : undefined;
}

// ASCII loads fastest. esbuild has escaped the strings, which leaves the comments.
const asciiOnly = {
  name: 'ascii-only',
  renderChunk: (code) =>
    code.replace(/[\u0080-\uffff]/g, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`),
};

const fastSpreads = { name: 'fast-spreads', renderChunk: withFastSpreads };

const plugins = () => [
  embedWorker(),
  nodeResolve({ browser: true }),
  esbuild({ target: 'es2022' }),
  fastSpreads,
  asciiOnly,
];

// The pool's types take the main entry as a namespace, which the plugin for types cannot build across chunks.
const mainEntryByName = {
  name: 'main-entry-by-name',
  resolveId: (source, importer) =>
    source === '../index.js' && /pool.operations\.ts$/.test(importer) ? { id: manifest.name, external: true } : null,
};

function onwarn({ code, message }) {
  throw new Error(`${code}: ${message}`);
}

rmSync('dist', { recursive: true, force: true });

const builds = [
  {
    input: { ...entries, cli: 'src/cli/main.ts' },
    external: [/^node:/, ...Object.keys(manifest.dependencies)],
    output: { ...output('es', 'js'), manualChunks },
    plugins: [...plugins(), commandCatalogue(), bundledLicenses()],
    onwarn,
  },
  { input: entries, output: { ...output('cjs', 'cjs'), manualChunks }, plugins: plugins(), onwarn },
  {
    input: entries,
    output: [output('es', 'd.ts'), output('es', 'd.cts')],
    plugins: [mainEntryByName, dts({ compilerOptions: { incremental: false, stripInternal: true } })],
  },
];

// The benchmark needs only the ES modules.
export default process.env.CODE_ONLY ? builds.slice(0, 1) : builds;
