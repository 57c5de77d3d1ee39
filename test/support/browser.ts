/** Debian's Chromium, on pages that the test serves itself. */
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, onTestFinished } from 'vitest';
import { preview } from 'vite';

export const LOOPBACK = { host: '127.0.0.1', port: 0 };

/** Serves a folder's files as they are until the test ends, and gives its address. */
export async function serveFolder(folder) {
  const server = await preview({
    configFile: false,
    logLevel: 'silent',
    root: folder,
    build: { outDir: '.' },
    preview: LOOPBACK,
  });
  onTestFinished(() => server.close());
  return server.resolvedUrls.local[0];
}

/** Runs a browser for the suite. The returned function opens a page, and collects its uncaught errors. */
export function useBrowser() {
  let browser;
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? '/usr/bin/chromium' });
  });
  afterAll(() => browser?.close());
  return async (url) => {
    const page = await browser.newPage();
    onTestFinished(() => page.close());
    page.setDefaultTimeout(120_000);
    const errors = [];
    page.on('pageerror', (error) => errors.push(error.message));
    await page.goto(url);
    return { page, errors };
  };
}
