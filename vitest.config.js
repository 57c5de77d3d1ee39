import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const source = fileURLToPath(new URL('src', import.meta.url));

export default defineConfig({
  resolve: {
    alias: [
      { find: /^descriptor-systems$/, replacement: `${source}/index.ts` },
      { find: /^descriptor-systems\/(\w+)$/, replacement: `${source}/$1/index.ts` },
    ],
  },
  test: {
    server: { deps: { external: [/\/dist\//] } },
    setupFiles: ['test/support/yield.ts'],
    include: ['test/**/*.test.ts'],
    testTimeout: 600_000,
    hookTimeout: 600_000,
  },
});
