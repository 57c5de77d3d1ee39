/** Runs every TypeScript sample of the README and the docs, and every example of the reference. */
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { filesBelow, PROJECT_ROOT, readText } from '../wasm-build/cache.js';

const SCRATCH = join(PROJECT_ROOT, 'test', `.samples-${process.pid}`);
const ENTRIES = ['', '/slicot', '/pool', '/io', '/plot'].map((entry) => `descriptor-systems${entry}`);

function samplesIn(path: string, text: string) {
  const fenced = [...text.matchAll(/^```ts\n(.*?)^```/gms)];
  return fenced.map(([, code], k) => ({ title: `${relative(PROJECT_ROOT, path)}, sample ${k + 1}`, code }));
}

const pages = [join(PROJECT_ROOT, 'README.md'), ...filesBelow(join(PROJECT_ROOT, 'docs'), /^[^/]*\.md$/)];
const manual = pages.flatMap((path) => samplesIn(path, readText(path)));
const reference = filesBelow(join(PROJECT_ROOT, 'src'), /^(?!wasm).*\.ts$/).flatMap((path) =>
  samplesIn(path, readText(path).replace(/^ *\* ?/gm, '')),
);

let count = 0;

/** The entry points are the built ones, as a user's would be. */
async function run(code: string) {
  const path = join(SCRATCH, `${count++}.ts`);
  const built = code.replace(
    /'descriptor-systems\/?(\w*)'/g,
    (_, entry) => `'${PROJECT_ROOT}dist/${entry || 'index'}.js'`,
  );
  writeFileSync(path, `${built}\nexport const finished = true;\n`);
  expect((await import(path)).finished).toBe(true);
}

/** The reference leaves out its imports. */
async function withImports(code: string) {
  if (/^import /m.test(code)) return code;
  const imports = await Promise.all(
    ENTRIES.map(async (entry) => {
      const names = Object.keys(await import(`${PROJECT_ROOT}dist/${entry.split('/')[1] ?? 'index'}.js`));
      return `import { ${names.join(', ')} } from '${entry}';`;
    }),
  );
  return `${imports.join('\n')}\n{\n${code}\n}`;
}

const started = process.cwd();

beforeAll(() => {
  mkdirSync(SCRATCH);
  // Files that the samples write land there too.
  process.chdir(SCRATCH);
  vi.spyOn(console, 'log').mockImplementation(() => undefined);
});

afterAll(() => {
  process.chdir(started);
  rmSync(SCRATCH, { recursive: true });
});

test.each(manual)('$title', ({ code }) => run(code));
test.each(reference)('$title', async ({ code }) => run(await withImports(code)));
