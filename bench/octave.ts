/** Runs jobs in Octave's control package, all in one process. */
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Matrix } from '../src/index.js';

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

export interface OctaveAnswer {
  /** The best time of the runs. */
  ms: number;
  /** Absent where Octave raised an error. */
  values?: { re: number; im: number }[];
}

function jobScript({ inputs, prepare = '', run, result }: OctaveJob, budgetMs: number): string {
  const reads = Object.entries(inputs).map(
    ([name, { rows, cols }]) => `${name} = reshape(fread(input_, ${rows * cols}, 'double'), ${rows}, ${cols});`,
  );
  return `${reads.join('\n')}
    try
      ${prepare};
      best_ = Inf; spent_ = 0;
      for repeat_ = 1:1000
        start_ = tic; ${run}; elapsed_ = 1000 * toc(start_);
        best_ = min(best_, elapsed_); spent_ += elapsed_;
        if spent_ >= ${budgetMs}, break; end
      end
      values_ = double(${result})(:).';
      fwrite(output_, [best_, numel(values_), [real(values_); imag(values_)](:).'], 'double');
    catch
      fwrite(output_, [NaN, -1], 'double');
    end`;
}

/** Each job is repeated until `budgetMs` is spent. */
export function runInOctave(jobs: OctaveJob[], budgetMs = 0): OctaveAnswer[] {
  const cwd = mkdtempSync(join(tmpdir(), 'octave-jobs-'));
  try {
    const matrices = jobs.flatMap(({ inputs }) => Object.values(inputs));
    writeFileSync(join(cwd, 'input'), Buffer.concat(matrices.map(({ data }) => new Uint8Array(data.slice().buffer))));
    const opening = "pkg load control; warning('off', 'all'); input_ = fopen('input'); output_ = fopen('output', 'w');";
    writeFileSync(
      join(cwd, 'jobs.m'),
      [opening, ...jobs.map((job) => jobScript(job, budgetMs)), 'fclose(output_);'].join('\n'),
    );
    const env = { ...process.env, OPENBLAS_NUM_THREADS: '1', OMP_NUM_THREADS: '1' };
    execFileSync('octave-cli', ['--quiet', '--norc', '--no-history', 'jobs.m'], { cwd, env, stdio: 'pipe' });

    const numbers = new Float64Array(Uint8Array.from(readFileSync(join(cwd, 'output'))).buffer);
    let position = 0;
    const next = (): number => numbers[position++];
    return jobs.map(() => {
      const [ms, count] = [next(), next()];
      return { ms, values: count < 0 ? undefined : Array.from({ length: count }, () => ({ re: next(), im: next() })) };
    });
  } finally {
    rmSync(cwd, { recursive: true });
  }
}
