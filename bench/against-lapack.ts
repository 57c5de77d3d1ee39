/** `dgemm` against native OpenBLAS, and the operations that have no peer as multiples of one native QZ. */
import type { DescriptorSystem } from '../src/index.js';
import { Random } from '../src/matrix/index.js';
import { lapackSignatures } from '../wasm-build/routine-sets.js';
import { lib } from './library.js';
import { type Cell, checkAgreement, listError, type Plan, sideBySide } from './measure.js';
import { singularModel, stableModel } from './models.js';
import { callNative } from './native/driver.js';
import { relativeResidual } from '../examples/residual.js';

const { dgemm, dgges } = await lapackSignatures(['dgemm', 'dgges']);

function product({ budgetMs }: Plan): Cell {
  const [n, random] = [400, new Random(1)];
  const [a, b] = [0, 1].map(() => lib.Matrix.from(random.matrix(n)));
  const args = { transa: 'N', transb: 'N', m: n, n, k: n, alpha: 1, a, b, beta: 0, c: { rows: n, cols: n } };
  const { result, ms, native } = sideBySide(
    () => a.mul(b),
    (repeats) => callNative(dgemm, args, repeats),
    8 * budgetMs,
  );
  checkAgreement('dgemm', n, listError(Array.from(result.data), Array.from(native.results.c as Float64Array)), 1e-13);
  return { name: 'dgemm', order: n, peer: 'lapack', ours_ms: ms, peer_ms: native.ms };
}

function innerOuter(G: DescriptorSystem): () => DescriptorSystem[] {
  return () => {
    const { Gi, Go } = lib.giofac(G);
    return [Gi.select(undefined, [0, 1]), Go, G];
  };
}

/** Each gives the timed call, which gives the factors of a product and what it must equal. */
const OPERATIONS: Record<string, (n: number) => () => DescriptorSystem[]> = {
  grnull(n) {
    const G = singularModel(n, 2, 4);
    return () => [G, lib.grnull(G).N];
  },
  grsol(n) {
    const GF = singularModel(n, 2, 4);
    const [G, F] = [GF.select(undefined, [0, 1, 2]), GF.select(undefined, [3])];
    return () => [G, lib.grsol(GF, 1).X, F];
  },
  giofac: (n) => innerOuter(stableModel(n, 2, 2, true)),
  'giofac, tall': (n) => innerOuter(stableModel(n, 4, 2, true)),
  'giofac, unstable': (n) => innerOuter(singularModel(n, 2, 2)),
  grcf(n) {
    const G = singularModel(n, 2, 4);
    return () => {
      const { N, M } = lib.grcf(G);
      return [G, M, N];
    };
  },
};

/** A slow operation is repeated too seldom for the QZ to show its best time. */
const QZ_REPEATS = 5;

export function* againstLapack(plan: Plan): Generator<Cell> {
  yield product(plan);
  const [n, random] = [200, new Random(2)];
  const [a, b] = [random.matrix(n), random.matrix(n)];
  const outputs = { alphar: n, alphai: n, beta: n, vsl: a, vsr: a };
  const qz = (repeats: number) =>
    callNative(dgges, { jobvsl: 'V', jobvsr: 'V', sort: 'N', n, a, b, ...outputs }, Math.max(repeats, QZ_REPEATS));
  for (const [name, prepare] of Object.entries(OPERATIONS)) {
    const { result, ms, native } = sideBySide(prepare(n), qz, 4 * plan.budgetMs);
    checkAgreement(name, n, relativeResidual(result[0], result[1], result[2]));
    yield { name, order: n, peer: 'lapack', ours_ms: ms, peer_ms: native.ms };
  }
}
