/** `npm start [-- FILE]`: the structure of a model, a nullspace basis and a least-order inverse. */
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { DescriptorError, type DescriptorSystem, ginv, glnull, gminreal, grnull, summarize } from 'descriptor-systems';
import { formatSummary, readModel } from 'descriptor-systems/io';
import { constrainedChain } from '../examples/constrained-chain.js';
import { relativeResidual } from '../examples/residual.js';

const MASSES = 100;

function timed<T>(compute: () => T): [T, number] {
  const start = performance.now();
  return [compute(), performance.now() - start];
}

function load(file: string | undefined): DescriptorSystem {
  if (file === undefined) {
    console.log(`A row of ${MASSES} masses on springs, its ends joined by a rigid bar (index 3)\n`);
    return constrainedChain(MASSES);
  }
  console.log(`${file}\n`);
  // npm runs scripts in the project's folder, and keeps the user's own in INIT_CWD.
  return readModel(readFileSync(resolve(process.env.INIT_CWD ?? '.', file)), { name: file });
}

function show(
  title: string,
  { outputs, inputs, order }: DescriptorSystem,
  detail: string,
  residual: number,
  ms: number,
): void {
  const size = `${outputs}×${inputs}, order ${order}${detail}`;
  console.log(`${title}\n  ${size}; relative residual ${residual.toExponential(1)}; ${ms.toFixed(0)} ms`);
}

function showNullspace(G: DescriptorSystem, rank: number): void {
  const isLeft = rank < G.outputs;
  if (!isLeft && rank === G.inputs) return console.log('G is invertible, so both of its nullspaces are empty');
  const [{ N, info }, ms] = timed(() => (isLeft ? glnull(G) : grnull(G)));
  const residual = isLeft ? relativeResidual(N, G) : relativeResidual(G, N);
  const title = isLeft ? 'Left nullspace basis, N·G = 0' : 'Right nullspace basis, G·N = 0';
  show(title, N, `, degrees ${info.degs.join(', ')}`, residual, ms);
}

function showInverse(G: DescriptorSystem): void {
  const [{ X }, ms] = timed(() => ginv(G, { mindeg: true }));
  show('Least-order inverse, G·X·G = G', X, '', relativeResidual(G, X.mul(G), G), ms);
}

try {
  const G = load(process.argv[2]);
  const [summary, ms] = timed(() => summarize(G));
  console.log(`${formatSummary(summary, { ms })}\n`);
  if (summary.nrank) {
    const { sys } = gminreal(G);
    showNullspace(sys, summary.nrank);
    showInverse(sys);
  }
} catch (error) {
  if (!(error instanceof DescriptorError) && !(error instanceof Error && 'syscall' in error)) throw error;
  console.error(error.message);
  process.exitCode = 1;
}
