/** Puts the pool's worker into the package as text, which takes the core from the package and holds no copy of it. */
import { resolve } from 'node:path';
import { build } from 'esbuild';
import { withFastSpreads } from './spreads.js';

const CORE = resolve('src/wasm/generated/core-base64.ts');
const SCRIPT = resolve('src/pool/worker-script.ts');

async function bundleWorker() {
  const { outputFiles } = await build({
    entryPoints: ['src/pool/worker.ts'],
    bundle: true,
    format: 'iife',
    target: 'es2022',
    minify: true,
    write: false,
    plugins: [
      {
        name: 'core-from-outside',
        setup: ({ onLoad }) =>
          onLoad({ filter: /core-base64\.ts$/ }, () => ({ contents: 'export const CORE_BASE64 = EMBEDDED_CORE;' })),
      },
    ],
  });
  return withFastSpreads(outputFiles[0].text);
}

/** @returns {import('rollup').Plugin} */
export const embedWorker = () => ({
  name: 'embed-worker',
  async load(id) {
    if (id !== SCRIPT) return null;
    const program = JSON.stringify(await bundleWorker());
    return `
      import { CORE_BASE64 } from ${JSON.stringify(CORE)};
      export function workerScript() {
        return ['"use strict"; const EMBEDDED_CORE = "', CORE_BASE64, '";\\n', ${program}].join('');
      }`;
  },
});
