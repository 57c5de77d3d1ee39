#!/usr/bin/env node
/** The `dstools` command. It runs from dist, where the bundler puts the catalogue beside it. */
import { readFileSync } from 'node:fs';
import { runCommand } from './program.js';

const readJson = (path: string) => JSON.parse(readFileSync(new URL(path, import.meta.url), 'utf8'));

// A reader such as `head` may leave before the output ends.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
  process.exit();
});

await runCommand(process.argv.slice(2), readJson('cli-operations.json'), readJson('../package.json').version);
