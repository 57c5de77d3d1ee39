/** zlib, gzip and zip on fflate, with what it leaves to its caller: a bound on the output, and the checksums. */
import { Gunzip, unzipSync, Unzlib, zipSync } from 'fflate';
import { DescriptorError } from '../errors.js';
import { ByteReader, startsWith } from './bytes.js';
import type { Budget } from './limits.js';
import { damaged, parseError } from './variables.js';

/** Deflate shrinks nothing by more than this factor. */
const MAX_RATIO = 1032;

const UNPACKED = 'the unpacked data';

function adler32(bytes: Uint8Array): number {
  let [low, high] = [1, 0];
  for (let start = 0; start < bytes.length; start += 2048) {
    const end = Math.min(start + 2048, bytes.length);
    for (let k = start; k < end; k++) high += low += bytes[k];
    low %= 65521;
    high %= 65521;
  }
  return high * 65536 + low;
}

let crcTable: Int32Array | undefined;

function crc32(bytes: Uint8Array): number {
  const table = (crcTable ??= Int32Array.from({ length: 256 }, (_, entry) => {
    for (let bit = 0; bit < 8; bit++) entry = (entry >>> 1) ^ (entry & 1 ? 0xedb88320 : 0);
    return entry;
  }));
  let crc = -1;
  for (let k = 0; k < bytes.length; k++) crc = table[(crc ^ bytes[k]) & 255] ^ (crc >>> 8);
  return ~crc >>> 0;
}

function unpacking<T>(step: () => T): T {
  try {
    return step();
  } catch (error) {
    throw error instanceof DescriptorError ? error : damaged(`it does not unpack: ${(error as Error).message}`);
  }
}

/** Fills `output` from a stream, in steps so small that little more is ever unpacked. Gives the count of bytes seen. */
function inflateInto(output: Uint8Array, stream: Unzlib | Gunzip, input: Uint8Array): number {
  const step = Math.min(2 ** 15, Math.max(64, output.length >>> 8));
  let seen = 0;
  stream.ondata = (chunk) => {
    if (seen < output.length) output.set(chunk.subarray(0, output.length - seen), seen);
    seen += chunk.length;
  };
  unpacking(() => {
    for (let at = 0; at < input.length && seen <= output.length; at += step) {
      stream.push(input.subarray(at, at + step), at + step >= input.length);
    }
  });
  return seen;
}

function inflateExactly(stream: Unzlib | Gunzip, input: Uint8Array, length: number, budget: Budget): Uint8Array {
  if (length > MAX_RATIO * input.length)
    throw damaged(`${input.length} packed bytes cannot hold the declared ${length}`);
  budget.spend(length, UNPACKED);
  const output = new Uint8Array(length);
  if (inflateInto(output, stream, input) !== length)
    throw damaged(`it does not unpack to the declared ${length} bytes`);
  return output;
}

function verify(computed: number, recorded: number | undefined): void {
  if (computed !== recorded) throw damaged('a checksum is wrong');
}

/** At most the first `length` bytes of a zlib stream. */
export function unzlibStart(input: Uint8Array, length: number, budget: Budget): Uint8Array {
  const output = new Uint8Array(length);
  const seen = inflateInto(output, new Unzlib(), input);
  budget.spend(Math.max(0, seen - length), UNPACKED);
  return output.subarray(0, seen);
}

/** A zlib stream that must hold exactly `length` bytes. */
export function unzlib(input: Uint8Array, length: number, budget: Budget): Uint8Array {
  const output = inflateExactly(new Unzlib(), input, length, budget);
  verify(adler32(output), new ByteReader(input, false, input.length - 4).number('u4'));
  return output;
}

export const isGzip = (bytes: Uint8Array): boolean => startsWith(bytes, '\x1f\x8b');

export function gunzip(input: Uint8Array, budget: Budget): Uint8Array {
  const [checksum, length] = new ByteReader(input, true, input.length - 8).numbers('u4', 2);
  const output = inflateExactly(new Gunzip(), input, length, budget);
  verify(crc32(output), checksum);
  return output;
}

export const isZip = (bytes: Uint8Array): boolean => startsWith(bytes, 'PK\x03\x04') || startsWith(bytes, 'PK\x05\x06');

/** The checksums in a zip file's directory, in its order. */
function recordedChecksums(bytes: Uint8Array): number[] {
  const at = (offset: number): ByteReader => new ByteReader(bytes, true, offset);
  const earliest = Math.max(0, bytes.length - 22 - 65535);
  let end = bytes.length - 22;
  while (end >= earliest && !startsWith(bytes, 'PK\x05\x06', end)) end--;
  if (end < earliest) throw damaged('the directory at the end of the archive is missing');
  const isZip64 = end >= 20 && startsWith(bytes, 'PK\x06\x07', end - 20);
  let entry = isZip64 ? at(at(end - 12).number('u8') + 48).number('u8') : at(end + 16).number('u4');
  const checksums = [];
  while (startsWith(bytes, 'PK\x01\x02', entry)) {
    if (at(entry + 8).number('u2') & 1) throw parseError('the archive is encrypted; unpack it first');
    checksums.push(at(entry + 16).number('u4'));
    const [name, extra, comment] = at(entry + 28).numbers('u2', 3);
    entry += 46 + name + extra + comment;
  }
  return checksums;
}

/** The wanted files of a zip archive. Their declared sizes are all checked before the first is unpacked. */
export function unzip(bytes: Uint8Array, isWanted: (name: string) => boolean, budget: Budget): [string, Uint8Array][] {
  const checksums = recordedChecksums(bytes);
  const names: string[] = [];
  unpacking(() =>
    unzipSync(bytes, {
      filter: ({ name, size, originalSize, compression }) => {
        if (names.push(name) > checksums.length) throw damaged('the directory of the archive is too short');
        if (!isWanted(name)) return false;
        if (compression !== 0 && compression !== 8) {
          throw parseError(`${name} is packed by method ${compression}, not by deflate; unpack the archive first`);
        }
        // A stream that is longer than what it declares to hold hides a larger one.
        if (size > 1.25 * originalSize + 256) throw damaged(`${name} holds more than it declares`);
        budget.spend(originalSize, UNPACKED);
        return false;
      },
    }),
  );
  if (names.length < checksums.length) throw damaged('the directory of the archive is too long');
  const files = unpacking(() => unzipSync(bytes, { filter: ({ name }) => isWanted(name) }));
  return names.flatMap((name, k): [string, Uint8Array][] => {
    if (!isWanted(name)) return [];
    verify(crc32(files[name]), checksums[k]);
    return [[name, files[name]]];
  });
}

/** A zip archive. Its dates are fixed, so that the same files give the same bytes. */
export function zip(files: [string, Uint8Array][]): Uint8Array<ArrayBuffer> {
  return zipSync(Object.fromEntries(files), { mtime: new Date(2000, 0, 1) }) as Uint8Array<ArrayBuffer>;
}
