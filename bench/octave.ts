/** Runs jobs in Octave's control package, in one process that waits between them. */
import { execFileSync, spawn } from 'node:child_process';
import { closeSync, mkdtempSync, openSync, readFileSync, readSync, rmSync, writeFileSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Complex, Matrix } from '../src/index.js';

export interface OctaveJob {
  /** Matrices, by the names of their variables. */
  inputs: Record<string, Matrix>;
  /** Statements that are not timed. */
  prepare?: string;
  /** Statements that are timed. */
  run: string;
  /** An expression for the numbers to give back. */
  result: string;
}

/** Both ends of a named pipe, which unlike the pipes of `spawn` can be used synchronously. */
function openPipe(path: string): { reader: number; writer: number } {
  execFileSync('mkfifo', [path]);
  // Opening one end alone would wait for the other.
  const both = openSync(path, 'r+');
  const ends = { reader: openSync(path, 'r'), writer: openSync(path, 'w') };
  closeSync(both);
  return ends;
}

export class Octave {
  private readonly folder = mkdtempSync(join(tmpdir(), 'octave-jobs-'));
  private readonly commands = openPipe(join(this.folder, 'commands'));
  private readonly signals = openPipe(join(this.folder, 'signals'));

  constructor() {
    spawn('octave-cli', ['--quiet', '--norc', '--no-history'], {
      cwd: this.folder,
      env: { ...process.env, OPENBLAS_NUM_THREADS: '1', OMP_NUM_THREADS: '1' },
      stdio: [this.commands.reader, 'ignore', 'ignore', this.signals.writer],
    }).unref();
    closeSync(this.commands.reader);
    closeSync(this.signals.writer);
    const opening = "signals_ = fopen('/dev/fd/3', 'w'); pkg load control; warning('off', 'all'); answer_ = 0";
    if (!this.evaluate(opening)) throw new Error('Octave has no control package');
  }

  /** Runs a job once, and keeps its variables. There is no result where Octave raises an error. */
  solve({ inputs, prepare = '', run, result }: OctaveJob): Complex[] | undefined {
    const bytes = Object.values(inputs).map(({ data }) => new Uint8Array(data.slice().buffer));
    writeFileSync(join(this.folder, 'input'), Buffer.concat(bytes));
    const reads = Object.entries(inputs).map(
      ([name, { rows, cols }]) => `${name} = reshape(fread(input_, ${rows * cols}, 'double'), ${rows}, ${cols});`,
    );
    // A line that starts with a semicolon does not parse.
    const parts = this.evaluate(`input_ = fopen('input'); ${reads.join(' ')} fclose(input_);
      ${prepare && `${prepare};`} ${run};
      values_ = double(${result})(:).'; answer_ = [real(values_); imag(values_)]`);
    return parts && Array.from({ length: parts.length / 2 }, (_, k) => ({ re: parts[2 * k], im: parts[2 * k + 1] }));
  }

  /** The best time in ms of as many runs of the last job as fit the budget. */
  time({ run }: OctaveJob, budgetMs: number): number {
    const best = this.evaluate(`answer_ = Inf; spent_ = 0;
      while spent_ < ${budgetMs}
        start_ = tic; ${run}; elapsed_ = 1000 * toc(start_);
        answer_ = min(answer_, elapsed_); spent_ += elapsed_;
      end`);
    if (!best) throw new Error(`Octave could not repeat ${run}`);
    return best[0];
  }

  /** Octave ends with its input. */
  close(): void {
    closeSync(this.commands.writer);
    closeSync(this.signals.reader);
    rmSync(this.folder, { recursive: true });
  }

  /** Waits for the statements, and gives the numbers that they leave in `answer_`. */
  private evaluate(statements: string): Float64Array | undefined {
    const saving = "output_ = fopen('output', 'w'); fwrite(output_, answer_, 'double'); fclose(output_);";
    writeFileSync(join(this.folder, 'job'), `${statements}; ${saving}`);
    const line = "ok_ = 1; eval(fileread('job'), 'ok_ = 0;'); fwrite(signals_, ok_); fflush(signals_);\n";
    writeSync(this.commands.writer, line);
    const signal = new Uint8Array(1);
    if (readSync(this.signals.reader, signal) === 0) throw new Error('Octave has ended');
    return signal[0] ? new Float64Array(Uint8Array.from(readFileSync(join(this.folder, 'output'))).buffer) : undefined;
  }
}
