/** Fetches reference LAPACK and OpenBLAS from Debian's source packages, and checks them by sha256. */
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, parse } from 'node:path';
import { cached, digest } from './cache.js';
import { report, run } from './tools.js';

const SUITE = 'trixie';
const KEYRING = '/usr/share/keyrings/debian-archive-keyring.gpg';

const ARCHIVES = {
  lapack: {
    file: 'lapack_3.12.1.orig.tar.gz',
    sha256: '2ca6407a001a474d4d4d35f3a61550156050c48016d949f0da0529c0aa052422',
  },
  openblas: {
    file: 'openblas_0.3.29+ds.orig.tar.xz',
    sha256: 'eb691e2cff83799400da22aa6ab93ebaa346ad317fea578b7ae119e226ce1b01',
  },
};

export interface Upstream {
  /** The root of OpenBLAS's source tree. */
  openblas: string;
  /** The source file of each LAPACK and reference BLAS routine, by its name. */
  lapack: Map<string, string>;
}

/** The machine's own Debian mirror. */
async function debianMirror(): Promise<string> {
  const targets = await run('apt-get', ['indextargets', '--no-release-info', '--format', '$(REPO_URI) $(RELEASE)']);
  const releases = /^(bookworm|trixie|forky|stable|oldstable|testing|unstable|sid)$/;
  const mirror = targets.split('\n').find((line) => releases.test(line.split(' ')[1] ?? ''));
  if (!mirror)
    throw new Error("apt lists no Debian mirror, so LAPACK's source cannot be fetched; see docs/building.md");
  return mirror.split(' ')[0];
}

/** Downloads through a private apt state, which leaves the machine's own alone. */
async function download(folder: string): Promise<void> {
  for (const partial of ['lists/partial', 'cache/archives/partial'])
    mkdirSync(join(folder, partial), { recursive: true });
  writeFileSync(join(folder, 'sources.list'), `deb-src [signed-by=${KEYRING}] ${await debianMirror()} ${SUITE} main\n`);
  const settings = [
    `Dir::Etc::sourcelist=${folder}/sources.list`,
    'Dir::Etc::sourceparts=-',
    `Dir::State::lists=${folder}/lists`,
    `Dir::Cache=${folder}/cache`,
  ].flatMap((setting) => ['-o', setting]);
  const packages = Object.keys(ARCHIVES).map((name) => `${name}/${SUITE}`);
  await run('apt-get', [...settings, 'update'], { cwd: folder });
  await run('apt-get', [...settings, 'source', '--download-only', '--tar-only', ...packages], { cwd: folder });
}

async function fetchAndUnpack(folder: string): Promise<void> {
  report("fetching LAPACK 3.12.1 and OpenBLAS 0.3.29 from Debian's source packages");
  const downloads = join(folder, 'downloads');
  await download(downloads);
  for (const [name, { file, sha256 }] of Object.entries(ARCHIVES)) {
    const archive = join(downloads, file);
    if (!existsSync(archive)) throw new Error(`Debian ${SUITE} did not supply ${file}`);
    const found = createHash('sha256').update(readFileSync(archive)).digest('hex');
    if (found !== sha256) throw new Error(`${file} has the sha256 ${found}, but ${sha256} is expected`);
    mkdirSync(join(folder, name));
    await run('tar', ['-xf', archive, '-C', join(folder, name), '--strip-components=1', '--no-same-owner']);
  }
  rmSync(downloads, { recursive: true });
}

export async function upstreamSources(): Promise<Upstream> {
  const root = await cached('upstream', digest(JSON.stringify(ARCHIVES)), fetchAndUnpack);
  const lapack = new Map<string, string>();
  for (const folder of ['INSTALL', 'SRC', 'BLAS/SRC'].map((name) => join(root, 'lapack', name))) {
    for (const { name, ext, base } of readdirSync(folder).sort().map(parse)) {
      if (/^\.f(90)?$/i.test(ext)) lapack.set(name, join(folder, base));
    }
  }
  return { openblas: join(root, 'openblas'), lapack };
}
