/** The FILE words of the command line. */
import { closeSync, existsSync, fstatSync, openSync, readdirSync, readSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { splitFileName } from '../io/detect.js';
import { type ModelSource, readMatrices, readModel, type ReadOptions } from '../io/index.js';
import { Budget, DEFAULT_MAX_BYTES } from '../io/limits.js';
import type { Matrix } from '../matrix/index.js';
import type { DescriptorSystem } from '../model/index.js';
import { onDisk, usageError } from './failure.js';

/** One model: a file, the files of its matrices, or text on the command line. */
export interface Input {
  readonly name: string;
  /** The name without its folder and extension. */
  readonly stem: string;
  load(maxBytes?: number): ModelSource;
}

const STDIN = '-';

/** A pipe has no size to check beforehand, so the limit is also held while reading. */
export function readBytes(path: string, maxBytes = DEFAULT_MAX_BYTES): Uint8Array {
  return onDisk('read', path, () => {
    const descriptor = path === STDIN ? 0 : openSync(path, 'r');
    try {
      const budget = new Budget(maxBytes);
      const { size } = fstatSync(descriptor);
      budget.check(size, path);
      const chunks = [];
      for (let room = Math.min(size, 2 ** 30) || 2 ** 16; ; room = 2 ** 16) {
        const chunk = Buffer.allocUnsafe(room);
        const length = readSync(descriptor, chunk);
        if (length === 0) return chunks.length === 1 ? chunks[0] : Buffer.concat(chunks);
        budget.spend(length, path);
        chunks.push(chunk.subarray(0, length));
      }
    } finally {
      if (path !== STDIN) closeSync(descriptor);
    }
  });
}

const stemOf = (path: string): string => basename(path).replace(/(?<=.)\.\w+(\.gz)?$/, '');

function matrixFiles(name: string, stem: string, paths: string[]): Input {
  const load = (maxBytes?: number): ModelSource => {
    if (paths.length === 0) throw usageError(`the folder ${name} has no files of matrices, such as A.mtx or model.A`);
    return Object.fromEntries(paths.map((path) => [basename(path), readBytes(path, maxBytes)]));
  };
  return { name, stem, load };
}

/** Text in s or z, which no file is likely to be called. */
const isFormula = (word: string): boolean => /^[-+*/^()[\],;.\s\dszeE]+$/.test(word) && /[\d(^[]|^[sz]$/.test(word);

function inputOf(word: string): Input {
  if (word !== STDIN && !existsSync(word) && isFormula(word)) {
    // A bare number is no model in a file, but here it is a gain.
    return { name: word, stem: 'text', load: () => (/[sz[,]/.test(word) ? word : `[${word}]`) };
  }
  if (word !== STDIN && existsSync(word) && statSync(word).isDirectory()) {
    const names = onDisk('read', word, () => readdirSync(word)).filter(
      (name) => !name.startsWith('.') && splitFileName(name),
    );
    return matrixFiles(
      word,
      basename(word),
      names.map((name) => join(word, name)),
    );
  }
  const [name, stem] = word === STDIN ? ['standard input', 'stdin'] : [word, stemOf(word)];
  return { name, stem, load: (maxBytes) => readBytes(word, maxBytes) };
}

/** Whether a file holds a model by itself, though it is named like a matrix, as `plant_a.txt` may. */
function isWholeModel(path: string): boolean {
  try {
    const source = readBytes(path, 2 ** 24);
    return /=|\(/.test(Buffer.from(source).toString('latin1')) && Boolean(readModel(source, { cFromB: true }));
  } catch {
    return false;
  }
}

/** Files such as `rail.A`, `rail.B` and `rail.C`, or `A.mtx`, `B.mtx` and `C.mtx`, are one model. */
export function inputsOf(words: readonly string[]): Input[] {
  const groups = new Map<string | number, string[]>();
  words.forEach((word, k) => {
    const parts = existsSync(word) && statSync(word).isFile() ? splitFileName(word) : undefined;
    const key = parts && !isWholeModel(word) ? parts.model : k;
    groups.set(key, [...(groups.get(key) ?? []), word]);
  });
  return [...groups].map(([key, paths]) =>
    paths.length === 1 ? inputOf(paths[0]) : matrixFiles(paths.join(' '), basename(String(key)) || 'model', paths),
  );
}

export const modelOf = (input: Input, options: ReadOptions): DescriptorSystem =>
  readModel(input.load(options.maxBytes), { ...options, name: input.name });

/** The file's variables of these names. A transfer matrix has none, so it gives those of its realization. */
export function matricesOf(input: Input, names: string[], options: ReadOptions): Partial<Record<string, Matrix>> {
  const { variable, maxBytes } = options;
  const source = input.load(maxBytes);
  const found = readMatrices(source, names, { variable, maxBytes, name: input.name });
  if (Object.keys(found).length > 0) return found;
  const { A, B, C, D, E } = readModel(source, { ...options, name: input.name });
  return { A, B, C, D, E };
}
