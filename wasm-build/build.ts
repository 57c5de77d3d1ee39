/** `npm run build:core [-- --debug]`: builds the core, or takes it from the cache, into src/wasm/generated. */
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { PROJECT_ROOT } from './cache.js';
import { buildCore } from './core.js';
import { report } from './tools.js';

const { values } = parseArgs({ options: { debug: { type: 'boolean', default: false } } });

try {
  cpSync(await buildCore(values.debug), join(PROJECT_ROOT, 'src/wasm/generated'), { recursive: true });
} catch (error) {
  report((error as Error).message);
  process.exitCode = 1;
}
