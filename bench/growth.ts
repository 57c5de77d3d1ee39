/** How time and memory grow with the order, and what a new process pays for its first result. */
import { execFileSync } from 'node:child_process';
import { bundleUrl } from './library.js';

const node = (code: string): string =>
  execFileSync(process.execPath, ['--input-type=module', '--eval', code], { encoding: 'utf8' });

/** One input, and two outputs for `gzero`, make the longest staircase and the longest Kronecker chain there is. */
const CALLS: Record<string, [outputs: number, inputs: number, call: string]> = {
  gzero: [2, 1, 'lib.gzero(G)'],
  gminreal: [1, 1, 'lib.gminreal(G)'],
  grnull: [1, 2, 'lib.grnull(G)'],
};

/** Each measurement has a process of its own, whose peak memory is then the operation's. */
function measure(name: string, n: number): { ms: number; megabytes: number } {
  const [outputs, inputs, call] = CALLS[name];
  return JSON.parse(
    node(`
      import * as lib from '${bundleUrl('index')}';
      let state = 1;
      const dense = (rows, cols) => lib.Matrix.build(rows, cols, () => (state = (state * 48271) % 2147483647) / 2147483647 - 0.5);
      const model = (n) => lib.dss({ A: dense(n, n), E: dense(n, n), B: dense(n, ${inputs}), C: dense(${outputs}, n) });
      const time = (G) => { const start = performance.now(); ${call}; return performance.now() - start; };
      for (let k = 0; k < 20; k++) time(model(60));
      const before = process.resourceUsage().maxRSS;
      const G = model(${n});
      let ms = time(G);
      const megabytes = (process.resourceUsage().maxRSS - before) / 1024;
      if (ms < 1000) ms = Math.min(ms, time(G), time(G));
      console.log(JSON.stringify({ ms, megabytes }));`),
  ) as { ms: number; megabytes: number };
}

export function* growthRows(): Generator<string[]> {
  for (const name of Object.keys(CALLS)) {
    const [small, large] = [measure(name, 200), measure(name, 2000)];
    const times = [small.ms.toFixed(0), large.ms.toFixed(0), Math.log10(large.ms / small.ms).toFixed(2)];
    yield [name, ...times, large.megabytes.toFixed(0), ((large.megabytes * 2 ** 20) / (8 * 2000 ** 2)).toFixed(0)];
  }
}

/** The milliseconds that importing the library and a first `gzero` add to an empty process. */
export function startUpMs(repeats: number): number {
  const best = (code: string): number =>
    Math.min(
      ...Array.from({ length: repeats }, () => {
        const start = performance.now();
        node(code);
        return performance.now() - start;
      }),
    );
  return best(`import { gzero, tf } from '${bundleUrl('index')}'; gzero(tf('[s^2, s/(s+1); 0, 1/s]'));`) - best('');
}
