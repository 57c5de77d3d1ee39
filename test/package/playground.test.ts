import { join } from 'node:path';
import { dss } from 'descriptor-systems';
import { writeModel } from 'descriptor-systems/io';
import { beforeAll, expect, test } from 'vitest';
import { serveFolder, useBrowser } from '../support/browser.js';
import { ROOT, run, scratchFolder } from '../support/programs.js';

const folder = scratchFolder();
const open = useBrowser();

beforeAll(() => run(ROOT, join(ROOT, 'node_modules/.bin/vite'), ['build', 'playground', '--outDir', folder]));

const drawn = (page) =>
  page.$$eval('#plots img', (images) => Promise.all(images.map((image) => image.decode().then(() => image.alt))));

test('a typed model gets its structure and plots from a worker, and a mistake its message', async () => {
  const { page, errors } = await open(await serveFolder(folder));
  await page.getByText('Results for the typed model').waitFor();
  expect(await page.textContent('#report')).toMatch(/6 states, 2 outputs, 2 inputs/);
  expect(await drawn(page)).toHaveLength(5);
  expect(page.workers()).toHaveLength(1);

  await page.fill('#text', '1/(s + <b>');
  await page.waitForSelector('#error:not(:empty)');
  expect(await page.textContent('#report')).toBe('');

  await page.fill('#text', '[s^2, s/(s+1); 0, 1/s]');
  await page.getByText('Results for the typed model').waitFor();
  expect(await page.textContent('#report')).toMatch(/improper[^]*normal rank +2/);
  expect(await drawn(page)).toEqual(expect.arrayContaining(['Bode diagram', 'Poles and zeros']));
  expect(await page.textContent('#error')).toBe('');
  expect(errors).toEqual([]);
});

test('a dropped file, and the chosen files of several matrices, are read', async () => {
  const { page, errors } = await open(await serveFolder(folder));
  const bytes = [...writeModel(dss({ A: 0.5, B: 1, C: 1, ts: 0.1 }), 'mat')];
  const dataTransfer = await page.evaluateHandle((content) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([Uint8Array.from(content)], '<i>plant.mat'));
    return transfer;
  }, bytes);
  await page.dispatchEvent('body', 'drop', { dataTransfer });
  await page.getByText('Results for <i>plant.mat').waitFor();
  expect(await page.textContent('#report')).toMatch(/1 state.*sampling time 0\.1/);

  const buffer = Buffer.from('%%MatrixMarket matrix array real general\n1 1\n-2\n');
  await page.setInputFiles(
    '#files',
    ['A.mtx', 'B.mtx'].map((name) => ({ name, mimeType: 'text/plain', buffer })),
  );
  await page.getByText('but no C').waitFor();
  await page.click('summary');
  await page.check('#c-from-b');
  await page.getByText('Results for A.mtx, B.mtx').waitFor();
  expect(await page.textContent('#report')).toMatch(/1 finite \(1 stable\), 0 infinite\s+-2\n/);
  expect(errors).toEqual([]);
});
