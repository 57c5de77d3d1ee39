/** Tells the format of a file from its content, and opens it. */
import { DescriptorError, describeValue } from '../errors.js';
import type { Assembly } from './assemble.js';
import { startsWith } from './bytes.js';
import { gunzip, isGzip, isZip, unzip } from './compression.js';
import { isJson, readJson } from './json.js';
import type { Budget } from './limits.js';
import { mat4Reader, readMat4 } from './mat4.js';
import { isMat5, readMat5 } from './mat5-read.js';
import { isMatrixMarket, readMatrixMarket } from './matrix-market.js';
import { isNpy, readNpy } from './npy.js';
import { isOctaveText, readOctaveText } from './octave-text.js';
import { cleanText } from './text.js';
import { readTable } from './table.js';
import { readTypedMatrix, readTypedText } from './typed-text.js';
import { type Contents, numeric, parseError, type Variable, Variables, within } from './variables.js';

/** The content of one file. A Node `Buffer` is a `Uint8Array`. */
export type FileContent = Uint8Array | ArrayBuffer | string;

/** One file, or a file for each matrix under the matrix's or the file's name, such as `A` or `rail.A.mtx`. */
export type ModelSource = FileContent | Readonly<Record<string, FileContent>>;

const REFUSED_SIGNATURES = [
  ['\x89HDF\r\n', "the file is HDF5, which is not read; load it in MATLAB or Octave, and save it with '-v7'"],
  ['Octave-1-', "the file is in Octave's binary format, which is not read; load it in Octave, and save it with '-v7'"],
  ['\x80\x04\x95', 'the file is a Python pickle, which is not read; save the matrices with numpy.savez'],
];

const MATRIX_EXTENSION = /(\.(mtx|mm|npy|txt|dat|csv))?(\.gz)?$/i;

/** The model and the matrix that a file's name stands for, as in `rail.A`, `rail_A.mtx` and `A.npy`. */
export function splitFileName(name: string): { model: string; matrix: string } | undefined {
  const [, model = '', matrix] = /^(?:([^]*)[._/\\-])?([a-e]|ts)$/i.exec(name.replace(MATRIX_EXTENSION, '')) ?? [];
  return matrix === undefined ? undefined : { model, matrix };
}

function variableName(fileName: string): string {
  const parts = splitFileName(fileName);
  if (!parts) return fileName.replace(MATRIX_EXTENSION, '');
  return parts.model === '' ? parts.matrix : `${parts.model}.${parts.matrix}`;
}

/** By its tag, as `instanceof` fails for a buffer from another frame or context. */
const tagOf = (value: unknown): string => Object.prototype.toString.call(value).slice(8, -1);

function unwrap(content: unknown, budget: Budget): Uint8Array | string {
  if (typeof content !== 'string' && !ArrayBuffer.isView(content) && !tagOf(content).endsWith('ArrayBuffer')) {
    const hint = /^(Blob|File|Response)$/.test(tagOf(content)) ? '; pass await file.arrayBuffer()' : '';
    throw new DescriptorError('option', `a file's content must be bytes or text, not ${describeValue(content)}${hint}`);
  }
  if (typeof content === 'string') {
    budget.check(content.length, 'the text');
    return content;
  }
  const bytes = ArrayBuffer.isView(content)
    ? new Uint8Array(content.buffer, content.byteOffset, content.byteLength)
    : new Uint8Array(content as ArrayBuffer);
  budget.check(bytes.length, 'the file');
  return isGzip(bytes) ? gunzip(bytes, budget) : bytes;
}

function textOf(content: Uint8Array | string): string {
  const text = cleanText(content);
  if (!/\S/.test(text)) throw parseError('the file is empty');
  if (!text.slice(0, 4096).includes('\0')) return text;
  throw parseError(
    typeof content === 'string'
      ? 'the text holds zero bytes; pass a binary or UTF-16 file as bytes, not as a string'
      : 'the format is none of MAT, .npz, Matrix Market, JSON or text, or the file is cut off; save it as one of them',
  );
}

/** A file that holds one matrix and no name for it. */
export function openMatrix(source: unknown, budget: Budget): Variable {
  const content = unwrap(source, budget);
  if (typeof content !== 'string') {
    if (isNpy(content)) return readNpy(content);
    if (isMat5(content) || isZip(content) || mat4Reader(content)) {
      throw parseError('the file holds named variables, not one matrix; give it alone, or read it with readMatrices');
    }
  }
  const text = textOf(content);
  if (isMatrixMarket(text)) return readMatrixMarket(text);
  return numeric(/^[^%#\n]*?(\[|\w\()/m.test(text) ? readTypedMatrix(text, budget) : readTable(text, budget));
}

function openMatrices(files: [string, unknown][], budget: Budget): Contents {
  const variables = new Variables();
  for (const [fileName, content] of files) {
    const name = variableName(fileName);
    if (variables.has(name)) throw parseError(`two files stand for ${name}; give only one of them`);
    variables.set(
      name,
      within(fileName, () => openMatrix(content, budget)),
    );
  }
  return { variables };
}

function openArchive(bytes: Uint8Array, budget: Budget): Contents {
  // macOS adds a hidden twin, ._name, for each file.
  const isMatrix = (name: string): boolean =>
    !/(^|\/)\._/.test(name) && (/\.(npy|mtx)$/i.test(name) || splitFileName(name) !== undefined);
  const files = unzip(bytes, isMatrix, budget);
  if (files.length > 0) return openMatrices(files, budget);
  throw parseError('the zip archive holds no .npy or Matrix Market files; unpack it, and give the model file in it');
}

function oneMatrix(format: string): DescriptorError {
  const advice = 'give the files of A, B and C together, as { A, B, C } or in a zip archive';
  return parseError(`${format} holds one matrix, and a model needs several; ${advice}`);
}

export function open(source: unknown, assembly: Assembly): Contents {
  const { budget } = assembly;
  if (tagOf(source) === 'Object') return openMatrices(Object.entries(source as object), budget);
  const content = unwrap(source, budget);
  if (typeof content !== 'string') {
    if (isMat5(content)) return { variables: readMat5(content, budget) };
    if (isZip(content)) return openArchive(content, budget);
    if (isNpy(content)) throw oneMatrix('an .npy file');
    const [, refusal] = REFUSED_SIGNATURES.find(([signature]) => startsWith(content, signature)) ?? [];
    if (refusal) throw parseError(refusal);
    const reader = mat4Reader(content);
    if (reader) return { variables: readMat4(reader) };
  }
  const text = textOf(content);
  if (isMat5(new TextEncoder().encode(text.slice(0, 32))))
    throw parseError('pass a MAT file as bytes, not as a string');
  if (isMatrixMarket(text)) throw oneMatrix('a Matrix Market file');
  if (isJson(text)) return readJson(text, budget);
  if (isOctaveText(text)) return { variables: readOctaveText(text) };
  if (text.length < 4096 && /^[\w/\\:. -]+\.(mat|npz|json|txt|m|mtx)$/.test(text)) {
    throw parseError(`${describeValue(text)} looks like the name of a file; pass the file's content`);
  }
  return readTypedText(text, assembly);
}
