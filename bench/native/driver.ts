/**
 * The native libslicot on OpenBLAS, as the oracle of the tests and the peer of the benchmarks. Our routines have
 * SLICOT's calling sequences, so the same wrappers drive both.
 */
import { execFileSync, spawn } from 'node:child_process';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  openSync,
  readFileSync,
  readSync,
  renameSync,
  rmSync,
  writeSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { DescriptorError } from '../../src/errors.js';
import { type Arguments, Frame, type Reshape, type Results, viewsOf } from '../../src/wasm/frame.js';
import { core } from '../../src/wasm/index.js';
import type { Signature } from '../../src/wasm/signature.js';
import { cacheFolder, digest } from '../../wasm-build/cache.js';

// The layout of `request` and `response` in driver.c.
const MAX_ARGUMENTS = 56;
const [SYMBOL_BYTES, RESPONSE_BYTES] = [32, 64];
const [FINISHED, ILLEGAL_ARGUMENT, CRASHED, NOT_FOUND] = [0, 1, 2, 3];

/** The native routine crashed, hung, or wrote past the end of an array. */
export class NativeCrash extends Error {}

function buildDriver(): string {
  const source = fileURLToPath(new URL('driver.c', import.meta.url));
  const program = join(cacheFolder('drivers', digest(readFileSync(source))), 'driver');
  if (existsSync(program)) return program;
  mkdirSync(dirname(program), { recursive: true });
  const draft = `${program}-${process.pid}`;
  const libraries = ['-rdynamic', '-Wl,--no-as-needed', '-lopenblas', '-lslicot', '-ldl'];
  execFileSync('gcc', ['-std=gnu17', '-O2', '-Wall', '-Wextra', '-Werror', source, '-o', draft, ...libraries]);
  renameSync(draft, program);
  return program;
}

let pipes: { requests: number; responses: number } | undefined;

/** Named pipes, because only they can be read synchronously. The driver ends when this process closes them. */
function startDriver(): { requests: number; responses: number } {
  const folder = mkdtempSync(join(tmpdir(), 'native-slicot-'));
  const paths = ['requests', 'responses'].map((name) => join(folder, name));
  execFileSync('mkfifo', paths);
  spawn(buildDriver(), paths, { stdio: 'ignore', env: { ...process.env, OPENBLAS_NUM_THREADS: '1' } }).unref();
  const opened = { requests: openSync(paths[0], 'w'), responses: openSync(paths[1], 'r') };
  rmSync(folder, { recursive: true });
  return opened;
}

function exchange(request: Uint8Array[], response: Uint8Array): void {
  pipes ??= startDriver();
  for (const part of request) for (let sent = 0; sent < part.length;) sent += writeSync(pipes.requests, part, sent);
  for (let received = 0; received < response.length;) {
    const count = readSync(pipes.responses, response, received, response.length - received, null);
    if (count === 0) throw new Error('the native driver has ended');
    received += count;
  }
}

/** More than any routine's optimal workspace, for these dimensions. */
function ampleWorkspace(args: Arguments): number {
  const extents = Object.values(args).flatMap((value) =>
    typeof value === 'object' && 'rows' in value ? [value.rows, value.cols] : [],
  );
  const size = Math.max(16, ...extents);
  return Math.min(40 * size * size + 1000 * size, 1e8);
}

/** One call of a native routine. `ms` is the best time of `repeats` runs. */
export function callNative(
  signature: Signature,
  given: Arguments,
  repeats: number,
  reshape?: Reshape,
): { results: Results; ms: number } {
  const { name, parameters } = signature;
  const workspace = ampleWorkspace(given);
  const args = { ...given };
  for (const { name: key, describes } of parameters) if (describes && key.endsWith('work')) args[key] = workspace;
  const frame = new Frame(signature);
  const size = frame.layOut(args);
  const input = viewsOf(new ArrayBuffer(size));
  frame.write(input, 0);

  const header = viewsOf(new ArrayBuffer(SYMBOL_BYTES + 4 * (4 + 3 * MAX_ARGUMENTS)));
  header.bytes.set(Buffer.from(`${name}_`));
  const fields = header.integers.subarray(SYMBOL_BYTES / 4);
  fields.set([size, parameters.length, frame.words.length - parameters.length, repeats, ...frame.words]);
  fields.set(
    parameters.map(({ isWorkspace }) => (isWorkspace ? 16 * workspace : 0)),
    4 + MAX_ARGUMENTS,
  );
  fields.set(
    parameters.map(({ isWorkspace, holdsReals }, k) => (isWorkspace ? frame.lengths[k] * (holdsReals ? 8 : 4) : 0)),
    4 + 2 * MAX_ARGUMENTS,
  );

  const output = viewsOf(new ArrayBuffer(RESPONSE_BYTES + size));
  exchange([header.bytes, input.bytes], output.bytes);
  const [status, position] = output.integers;
  if (status === ILLEGAL_ARGUMENT)
    throw new DescriptorError('option', `native ${name}: argument ${position} is illegal`, { info: -position });
  if (status === NOT_FOUND) throw new Error(`the native libraries have no routine ${name}`);
  const returned = viewsOf(output.buffer.slice(RESPONSE_BYTES));
  const overrun = status === FINISHED && frame.overrun(returned);
  if (status === CRASHED || overrun)
    throw new NativeCrash(`native ${name} ${overrun ? `overran ${overrun}` : 'crashed'}`);
  const results = frame.readOutputs(returned, reshape);
  if (signature.returns) results.value = output.reals[1];
  return { results, ms: output.reals[2] };
}

/**
 * Runs `compute` with the named routines served by the native library, and all others by our core. `ms` is the time
 * within the native routine: for each call the best of `repeats` runs.
 */
export function onNative<T>(
  names: string | string[],
  compute: () => T,
  { repeats = 1 } = {},
): { result: T; ms: number } {
  const ours = core.call;
  let [ms, calls] = [0, 0];
  core.call = (signature, args, reshape) => {
    if (![names].flat().includes(signature.name)) return ours.call(core, signature, args, reshape);
    const answer = callNative(signature, args, repeats, reshape);
    ms += answer.ms;
    calls++;
    return answer.results;
  };
  try {
    const result = compute();
    if (calls === 0) throw new Error(`${names} was never called, so nothing ran natively`);
    return { result, ms };
  } finally {
    core.call = ours;
  }
}
