/**
 * Sets up all that a fresh machine lacks: npm packages, Debian packages and the core. With --tests, also the native
 * libraries and programs that the tests and benchmarks compare with. Plain JavaScript, as it runs before `npm ci`.
 */
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { BUILD_PACKAGES, installDebianPackages, isDebian, run, say, TEST_PACKAGES } from './system-packages.mjs';

const STAMP = 'node_modules/.installed-lockfile';

/** Emscripten brings Debian's own, older Node, which may then come first on the PATH. */
function checkNode() {
  const [major, minor] = process.versions.node.split('.').map(Number);
  if (major > 20 || (major === 20 && minor >= 16)) return;
  say(`${process.execPath} is Node ${process.versions.node}; put Node 20.16 or later before it on the PATH`);
  process.exit(1);
}

function installNpmPackages() {
  const lockfile = createHash('sha256').update(readFileSync('package-lock.json')).digest('hex');
  if (existsSync(STAMP) && readFileSync(STAMP, 'utf8') === lockfile) return;
  say('installing the npm packages (npm ci)');
  run('npm', ['ci', '--ignore-scripts', '--include=dev']);
  writeFileSync(STAMP, lockfile);
}

checkNode();

// Under `npm install` and `npm pack`, npm has just installed them itself.
if (process.env.npm_lifecycle_event !== 'prepare') installNpmPackages();

if (process.argv.includes('--tests')) {
  if (isDebian()) installDebianPackages([...BUILD_PACKAGES, ...TEST_PACKAGES], 'the tests and benchmarks');
  else say('this is not Debian: the tests that compare with its packages need Dockerfile.build (see docs/building.md)');
}

if (process.argv.includes('--toolchain-only')) installDebianPackages(BUILD_PACKAGES, 'compiling the core');
else run(process.execPath, ['--import', 'tsx', 'wasm-build/build.ts']);
