/** The dense random models of the benchmarks, and the real ones where they are at hand. */
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import type { DescriptorSystem, Matrix } from '../src/index.js';
import { randomOrthogonal } from '../src/lapack/index.js';
import { Random } from '../src/matrix/index.js';
import { lib } from './library.js';

/** Stable, with D = 0. `descriptor` hides the same kind of model behind a dense E of condition number 2. */
export function stableModel(n: number, outputs: number, inputs: number, descriptor = false): DescriptorSystem {
  const random = new Random(n);
  const A = random
    .matrix(n)
    .scale(1 / Math.sqrt(n))
    .add(lib.Matrix.identity(n), -1.5);
  const [B, C] = [random.matrix(n, inputs), random.matrix(outputs, n)];
  if (!descriptor) return lib.dss({ A, B, C });
  const gains = lib.Matrix.diagonal(Array.from({ length: n }, () => random.uniform(1, 2)));
  const E = randomOrthogonal(random, n).mul(gains).mul(randomOrthogonal(random, n));
  return lib.dss({ A: E.mul(A), E, B, C });
}

/** Unstable, with a dense E that lacks a tenth of its rank. */
export function singularModel(n: number, outputs: number, inputs: number): DescriptorSystem {
  const random = new Random(n);
  const rank = n - Math.ceil(n / 10);
  const E = randomOrthogonal(random, n).columnRange(0, rank).mul(randomOrthogonal(random, n).rowRange(0, rank));
  const A = random.matrix(n).scale(1 / Math.sqrt(n));
  return lib.dss({ A, E, B: random.matrix(n, inputs), C: random.matrix(outputs, n) });
}

type Sparse = { entries: [number, number, number][] } | undefined;

/** The models in a folder of `.json.gz` files with `dims` and `[row, column, value]` entries, by name. */
export function realModels(folder: string): [string, DescriptorSystem][] {
  const files = existsSync(folder) ? readdirSync(folder).filter((name) => name.endsWith('.json.gz')) : [];
  return files.map((file) => {
    const text = gunzipSync(readFileSync(join(folder, file))).toString();
    const stored = JSON.parse(text) as { dims: number[] } & Record<'A' | 'E' | 'B' | 'C' | 'D', Sparse>;
    const [n, p, m] = stored.dims;
    const dense = (sparse: Sparse, rows: number, cols: number): Matrix => {
      const M = lib.Matrix.zeros(rows, cols);
      for (const [i, j, value] of sparse?.entries ?? []) M.set(i, j, value);
      return M;
    };
    const [A, B, C, D] = [dense(stored.A, n, n), dense(stored.B, n, m), dense(stored.C, p, n), dense(stored.D, p, m)];
    return [file.replace('.json.gz', ''), lib.dss({ A, E: stored.E && dense(stored.E, n, n), B, C, D })];
  });
}
