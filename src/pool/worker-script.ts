/**
 * The text of a script that runs worker.ts. A worker starts from text, as no bundler or CDN can then lose its file.
 * This version serves a checkout, through tsx. rollup.config.js replaces it with the bundled worker.
 */
export function workerScript(): string {
  const here = JSON.stringify(import.meta.url);
  return `require('node:module').createRequire(${here})('tsx/cjs/api').require('./worker.ts', ${here});`;
}
