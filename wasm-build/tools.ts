/** Runs the compilers, one for each core at the most, and shows progress. */
import { spawn } from 'node:child_process';
import { availableParallelism } from 'node:os';

let freeSlots = availableParallelism();
const waiting: (() => void)[] = [];

/** Runs a job once a processor core is free. */
export async function inTurn<T>(job: () => Promise<T>): Promise<T> {
  if (freeSlots > 0) freeSlots--;
  else await new Promise<void>((resume) => waiting.push(resume));
  try {
    return await job();
  } finally {
    const next = waiting.shift();
    if (next) next();
    else freeSlots++;
  }
}

/** Runs a program and gives its standard output. A failure carries all that it printed. */
export function run(
  program: string,
  args: string[],
  { cwd, input }: { cwd?: string; input?: string } = {},
): Promise<string> {
  return new Promise((resolve, reject) => {
    const child = spawn(program, args, { cwd });
    let [output, errors] = ['', ''];
    child.stdout.setEncoding('utf8').on('data', (text: string) => (output += text));
    child.stderr.setEncoding('utf8').on('data', (text: string) => (errors += text));
    child.on('error', (error) => reject(new Error(`cannot run ${program}: ${error.message}`)));
    child.on('close', (status) =>
      status === 0 ? resolve(output) : reject(new Error(`${program} failed:\n${errors || output}`)),
    );
    // A program that exits without reading its input is reported by 'close'.
    child.stdin.on('error', () => undefined).end(input);
  });
}

export function report(message: string): void {
  process.stderr.write(`${process.stderr.isTTY ? '\r\x1b[K' : ''}core: ${message}\n`);
}

let [started, finished] = [0, 0];

/** Counts a compilation: one line that is rewritten on a terminal, and every 25th in a log. */
export async function withProgress(name: string, job: () => Promise<void>): Promise<void> {
  started++;
  await inTurn(job);
  const message = `compiled ${++finished} of ${started} files found so far (${name})`;
  if (process.stderr.isTTY) process.stderr.write(`\r\x1b[Kcore: ${message}`);
  else if (finished % 25 === 0) report(message);
}
