/**
 * `npm run build:core [-- --debug]`: puts the core into src/wasm/generated. It comes from the cache, or is compiled
 * here on Debian, or elsewhere in the image of Dockerfile.build.
 */
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { BUILD_PACKAGES, installDebianPackages, isDebian, run, say } from '../scripts/system-packages.mjs';
import { CACHE_ROOT, cacheFolder, PROJECT_ROOT } from './cache.js';
import { buildCore, coreKey } from './core.js';
import { report } from './tools.js';

const IMAGE = 'descriptor-systems-build';

/** The image holds a copy of the sources, so it computes the same key and fills the same folder of the cache. */
function buildInDocker(debug: boolean): void {
  if (spawnSync('docker', ['info']).status !== 0) {
    throw new Error(
      'the core is compiled on Debian 12, or in Docker on other systems; install and start Docker, and try again',
    );
  }
  say('this is not Debian, so the core is compiled in the image of Dockerfile.build');
  mkdirSync(CACHE_ROOT, { recursive: true });
  run('docker', ['build', '--file', join(PROJECT_ROOT, 'Dockerfile.build'), '--tag', IMAGE, PROJECT_ROOT]);
  const user = process.getuid && process.getgid ? ['--user', `${process.getuid()}:${process.getgid()}`] : [];
  const command = ['node', '--import', 'tsx', 'wasm-build/build.ts', '--cache-only', ...(debug ? ['--debug'] : [])];
  run('docker', ['run', '--rm', ...user, '--volume', `${CACHE_ROOT}:/cache`, IMAGE, ...command]);
}

async function obtainCore(debug: boolean): Promise<string> {
  const folder = cacheFolder('cores', coreKey(debug));
  if (existsSync(folder)) return folder;
  if (!isDebian()) {
    buildInDocker(debug);
    return folder;
  }
  installDebianPackages(BUILD_PACKAGES, 'compiling the core');
  return buildCore(debug);
}

const flag = { type: 'boolean', default: false } as const;
const { values } = parseArgs({ options: { debug: flag, 'cache-only': flag } });

try {
  const folder = await obtainCore(values.debug);
  if (!values['cache-only']) cpSync(folder, join(PROJECT_ROOT, 'src/wasm/generated'), { recursive: true });
} catch (error) {
  report((error as Error).message);
  process.exit(1);
}
