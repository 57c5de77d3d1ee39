/** The build cache: outside the checkout, addressed by content, and safe for builds that run side by side. */
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const PROJECT_ROOT = fileURLToPath(new URL('..', import.meta.url));

export const CACHE_ROOT =
  process.env.DESCRIPTOR_SYSTEMS_CACHE ??
  join(process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache'), 'descriptor-systems');

export function digest(...parts: (string | Uint8Array)[]): string {
  const hash = createHash('sha256');
  for (const part of parts) hash.update(`${part.length}:`).update(part);
  return hash.digest('hex').slice(0, 24);
}

/** The files below a folder whose names match, in an order that does not depend on the file system. */
export function filesBelow(folder: string, pattern: RegExp): string[] {
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' });
  return names
    .filter((name) => pattern.test(name))
    .sort()
    .map((name) => join(folder, name));
}

export const readText = (path: string): string => readFileSync(path, 'utf8');

export const cacheFolder = (kind: string, key: string): string => join(CACHE_ROOT, kind, key);

/** The folder for a key. `fill` runs only when it is missing, and the folder appears whole or not at all. */
export async function cached(kind: string, key: string, fill: (folder: string) => Promise<void>): Promise<string> {
  const folder = cacheFolder(kind, key);
  if (existsSync(folder)) return folder;
  mkdirSync(join(CACHE_ROOT, kind), { recursive: true });
  const draft = mkdtempSync(`${folder}.draft-`);
  try {
    await fill(draft);
    renameSync(draft, folder);
  } catch (error) {
    rmSync(draft, { recursive: true, force: true });
    if (!existsSync(folder)) throw error;
  }
  return folder;
}
