/** The Debian packages that the project needs, and their installation. */
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

export const BUILD_PACKAGES = [
  'flang-19',
  'clang-19',
  'lld-19',
  'llvm-19',
  'emscripten',
  'binaryen',
  'dpkg-dev',
  'debian-archive-keyring',
  'xz-utils',
];

export const TEST_PACKAGES = [
  ...['gcc', 'libc6-dev', 'gfortran', 'libopenblas-dev', 'libslicot-dev', 'libslicot-doc'],
  ...['octave', 'octave-control', 'python3-scipy', 'chromium', 'redis-server', 'git'],
];

/** @param {string} message */
export function say(message) {
  process.stderr.write(`setup: ${message}\n`);
}

/**
 * Runs a program with its output on stderr, and ends this process if it fails.
 * @param {string} program
 * @param {string[]} args
 */
export function run(program, args) {
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  const shell = process.platform === 'win32' && program === 'npm';
  const { status, error } = spawnSync(program, args, { stdio: ['ignore', 2, 2], env, shell });
  if (status === 0) return;
  say(`${[program, ...args].join(' ')} failed${error ? `: ${error.message}` : ''}`);
  process.exit(1);
}

export function isDebian() {
  return existsSync('/etc/os-release') && /^ID=debian$/m.test(readFileSync('/etc/os-release', 'utf8'));
}

/**
 * Installs those of the packages that are missing. Without root it prints the command, and ends this process.
 * @param {string[]} packages
 * @param {string} purpose
 */
export function installDebianPackages(packages, purpose) {
  const { stdout } = spawnSync('dpkg-query', ['--show', '--showformat=${Package} ${db:Status-Status}\n', ...packages], {
    encoding: 'utf8',
  });
  const missing = packages.filter((name) => !stdout.split('\n').includes(`${name} installed`));
  if (missing.length === 0) return;
  const install = ['install', '--yes', '--no-install-recommends', ...missing];
  if (process.getuid?.() !== 0) {
    say(`Debian packages for ${purpose} are missing. Run this command, and then try again:`);
    process.stderr.write(`\n  sudo sh -c 'apt-get update && apt-get ${install.join(' ')}'\n\n`);
    process.exit(1);
  }
  say(`installing Debian packages for ${purpose}: ${missing.join(' ')}`);
  run('apt-get', ['update', '--quiet']);
  run('apt-get', [...install, '--quiet']);
}
