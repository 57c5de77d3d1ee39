/** The file of `-o`. */
import { accessSync, constants, existsSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, extname } from 'node:path';
import { type ModelFormat, type NamedMatrices, writeMatrices, writeModel } from '../io/index.js';
import { Matrix } from '../matrix/index.js';
import { onDisk, usageError } from './failure.js';
import { isModel, toJson, toMatrices } from './render.js';

export const EXTENSIONS: Record<string, ModelFormat> = {
  '.mat': 'mat',
  '.npz': 'npz',
  '.zip': 'matrix-market',
  '.m': 'text',
  '.txt': 'text',
  '.tf': 'transfer',
  '.json': 'json',
};

export function formatOf(path: string): ModelFormat {
  const format = EXTENSIONS[extname(path).toLowerCase()];
  if (format) return format;
  throw usageError(
    `cannot tell the format of ${path}; end it in one of ${Object.keys(EXTENSIONS).join(' ')}, or give --format`,
  );
}

/** Fails now, and not after a long computation. */
export function checkWritable(path: string): void {
  if (existsSync(path) && statSync(path).isDirectory()) throw usageError(`cannot write ${path}: it is a folder`);
  onDisk('write', path, () => accessSync(existsSync(path) ? path : dirname(path), constants.W_OK));
}

export function bytesOf(result: unknown, format: ModelFormat, sparse?: boolean): Uint8Array | string {
  if (isModel(result)) return writeModel(result, format, sparse ? { sparse } : {});
  if (format === 'json') return `${toJson(result)}\n`;
  if (format === 'transfer')
    throw usageError('the result is not one model, so it has no transfer matrix; choose one with --pick');
  const values = toMatrices(result);
  const isSingle = typeof values === 'number' || values instanceof Matrix;
  return writeMatrices(isSingle ? { result: values } : (values as NamedMatrices), format, { sparse });
}

/** The file appears whole or not at all, and an older one stays until then. */
export function writeWhole(path: string, content: Uint8Array | string): void {
  onDisk('write', path, () => {
    const older = statSync(path, { throwIfNoEntry: false });
    // A pipe or a device must not be replaced by a file.
    if (older && !older.isFile()) return writeFileSync(path, content);
    const target = older ? realpathSync(path) : path;
    const draft = `${target}.${process.pid}.partial`;
    try {
      writeFileSync(draft, content, { mode: older?.mode });
      renameSync(draft, target);
    } finally {
      rmSync(draft, { force: true });
    }
  });
}
