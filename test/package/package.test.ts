/** The package as its users get it: installed outside the checkout. It needs the bundle in dist. */
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { OPERATION_NAMES, runJob } from 'descriptor-systems/pool';
import { createServer } from 'vite';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { CORE_BASE64 } from '../../src/wasm/generated/core-base64.js';
import { LOOPBACK, serveFolder, useBrowser } from '../support/browser.js';
import { ROOT, run, scratchFolder } from '../support/programs.js';
import { broadJobs } from './broad-jobs.js';

const EXPECTED = { pole: '1.000000000', factors: true, failure: 'option', rank: 1, plot: true };

const folder = scratchFolder();
const project = join(folder, 'from-tarball');
const dist = join(project, 'node_modules/descriptor-systems/dist');
let tarball;

/** Without the settings that the npm that runs these tests hands down. */
const ENV = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_local_prefix)/.test(name)),
);
const npm = (cwd, ...args) => run(cwd, 'npm', args, ENV);
const node = (cwd, ...args) => run(cwd, process.execPath, args);
const tool = (name, ...args) =>
  run(project, join(ROOT, 'node_modules/.bin', name), args, { ...ENV, NODE_ENV: 'production' });

/** A copy of the files that git sees, committed or not. */
async function copyOfCheckout(name) {
  const copy = join(folder, name);
  const files = (await run(ROOT, 'git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'])).split('\0');
  for (const file of files) if (file && existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(copy, file));
  return copy;
}

async function install(target, specifier) {
  mkdirSync(target);
  cpSync(join(ROOT, 'test/package/consumer'), target, { recursive: true });
  writeFileSync(join(target, 'package.json'), JSON.stringify({ name: 'consumer', private: true, type: 'module' }));
  await npm(target, 'install', '--prefer-offline', '--no-audit', '--no-fund', specifier);
}

beforeAll(async () => {
  // Packing the checkout itself would rebuild its dist under the other tests.
  const copy = await copyOfCheckout('to-pack');
  cpSync(join(ROOT, 'dist'), join(copy, 'dist'), { recursive: true });
  await npm(copy, 'pkg', 'delete', 'scripts.prepare');
  tarball = join(copy, (await npm(copy, 'pack', '--silent')).trim());
  await install(project, tarball);
});

describe('the tarball', () => {
  test('is clean under publint and are-the-types-wrong', async () => {
    expect(await tool('publint', 'run', tarball, '--strict')).toContain('All good');
    expect(await tool('attw', tarball, '--no-definitely-typed')).toContain('No problems found');
  });

  test('holds the core once in each format', () => {
    const sample = CORE_BASE64.slice(50_000, 50_200);
    const files = readdirSync(dist, { recursive: true }).filter((name) => name.includes('.'));
    expect(files.filter((name) => readFileSync(join(dist, name), 'utf8').includes(sample)).sort()).toEqual([
      'chunks/core.cjs',
      'chunks/core.js',
    ]);
  });

  test('has a main entry of at most 700 kB gzipped, which loads nothing of the pool or the file formats', () => {
    const loaded = new Set([join(dist, 'index.js')]);
    for (const path of loaded) {
      for (const [, next] of readFileSync(path, 'utf8').matchAll(/^(?:import|export)\b[^'\n]*'([^']+)';$/gm))
        loaded.add(join(path, '..', next));
    }
    const texts = [...loaded].map((path) => readFileSync(path, 'utf8'));
    expect(loaded).toContain(join(dist, 'chunks/core.js'));
    expect(texts.reduce((total, text) => total + gzipSync(text).length, 0)).toBeLessThanOrEqual(700_000);
    expect(texts.filter((text) => /Comlink|MatrixMarket|<svg/.test(text))).toHaveLength(0);
  });
});

describe('in Node', () => {
  test.each(['by-import.js', 'by-require.cjs'])('%s', async (script) => {
    expect(JSON.parse(await node(project, script))).toEqual(EXPECTED);
  });

  test('in a worker of its own, and from --eval', async () => {
    const inWorker = "new (require('node:worker_threads').Worker)('./by-import.js')";
    expect(JSON.parse(await node(project, '--input-type=module', '--eval', "import './by-import.js'"))).toEqual(
      EXPECTED,
    );
    expect(JSON.parse(await node(project, '--eval', inWorker))).toEqual(EXPECTED);
  });

  test('from strict TypeScript, as an ES module and as CommonJS', async () => {
    for (const extension of ['mts', 'cts']) cpSync(join(project, 'strict.ts'), join(project, `strict.${extension}`));
    const strict = ['--strict', '--exactOptionalPropertyTypes', '--noUncheckedIndexedAccess'];
    await tool('tsc', ...strict, '--module', 'node16', '--target', 'es2022', 'strict.mts', 'strict.cts');
    for (const script of ['strict.mjs', 'strict.cjs'])
      expect(await node(project, script)).toBe('-3.000000000 1 1 true\n');
  });

  test('the command is installed', async () => {
    expect(await run(project, join(project, 'node_modules/.bin/dstools'), ['gnrank', '[s, 1; s^2, s]'])).toBe('1\n');
  });

  test('from a git URL', async () => {
    const repository = await copyOfCheckout('repository');
    const git = (...args) =>
      run(repository, 'git', ['-c', 'user.name=test', '-c', 'user.email=test@example.com', ...args]);
    await git('init', '--quiet');
    await git('add', '--all');
    await git('commit', '--quiet', '--message', 'The checkout');
    await install(join(folder, 'from-git'), `git+${pathToFileURL(repository)}`);
    expect(JSON.parse(await node(join(folder, 'from-git'), 'by-import.js'))).toEqual(EXPECTED);
  });
});

describe('in Chromium', () => {
  const open = useBrowser();

  async function expectJob(url) {
    const { page, errors } = await open(url);
    expect(errors).toEqual([]);
    expect(await page.evaluate('window.result')).toEqual(EXPECTED);
    return page;
  }

  test('from a Vite build with no configuration', async () => {
    expect(await tool('vite', 'build')).not.toMatch(/externalized/);
    await expectJob(await serveFolder(join(project, 'dist')));
  });

  test("from Vite's development server", async () => {
    const server = await (await createServer({ root: project, logLevel: 'silent', server: LOOPBACK })).listen();
    onTestFinished(() => server.close());
    await expectJob(server.resolvedUrls.local[0]);
  });

  test('from a plain module script, and in a worker', async () => {
    const page = await expectJob(`${await serveFolder(project)}plain.html`);
    const inWorker = `new Promise((resolve, reject) =>
      Object.assign(new Worker('plain-worker.js', { type: 'module' }), { onmessage: ({ data }) => resolve(data), onerror: reject }))`;
    expect(await page.evaluate(inWorker)).toEqual(EXPECTED);
  });

  test('a signal stops a running Web Worker', async () => {
    const { page } = await open(`${await serveFolder(project)}plain.html`);
    const outcome = await page.evaluate(async () => {
      const { main, pool: pools } = window.entries;
      const pool = pools.createPool({ workers: 1 });
      const dense = (shift) => main.Matrix.build(1800, 1800, (i, j) => Math.sin(shift + i * i + 3 * j * j * i));
      const slow = pool.call('gsorsf', [dense(0), dense(1)], { signal: AbortSignal.timeout(500) });
      return [await slow.catch(({ name }) => name), await pool.run('gnrank', [[1, 2]])];
    });
    expect(outcome).toEqual(['TimeoutError', 1]);
  });

  test('the results have the same bits as in Node', async () => {
    const jobs = broadJobs();
    const inNode = jobs.map((job) => runJob(job));
    const solved = jobs.filter((_, k) => inNode[k].status === 'fulfilled').map(({ operation }) => operation);
    expect(new Set(solved).size).toBeGreaterThan(0.9 * OPERATION_NAMES.length);

    const { page } = await open(`${await serveFolder(project)}plain.html`);
    const inChromium = await page.evaluate(
      (text) => JSON.parse(text).map((job) => JSON.stringify(window.entries.pool.runJob(job))),
      JSON.stringify(jobs),
    );
    const differing = jobs.filter((_, k) => inChromium[k] !== JSON.stringify(inNode[k]));
    expect(differing.map(({ operation }) => operation)).toEqual([]);
  });
});
