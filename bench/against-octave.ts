/** Our functions against Octave's control package, both with their default settings but for the norm's tolerance. */
import type { DescriptorSystem, Matrix } from '../src/index.js';
import { lib } from './library.js';
import { bestTime, type Cell, checkAgreement, listError, type Plan, setError, type Values } from './measure.js';
import { realModels, stableModel } from './models.js';
import { type OctaveJob, runInOctave } from './octave.js';

interface Comparison {
  ours(G: DescriptorSystem): () => Values;
  run: string;
  result: string;
  error(ours: Values, theirs: Values): number;
}

const OMEGAS = Array.from({ length: 100 }, (_, k) => 10 ** (k / 25 - 2));
const later =
  <T>(value: T, read: (value: T) => Values) =>
  () =>
    read(value);
const entries = ({ data }: Matrix): number[] => Array.from(data);
const asSets = (ours: Values, theirs: Values): number => setError(ours, theirs, 1);

const COMPARISONS: Record<string, Comparison> = {
  gzero: { ours: (G) => later(lib.gzero(G), ({ finite }) => finite), run: 'z = zero(G)', result: 'z', error: asSets },
  gpole: { ours: (G) => later(lib.gpole(G), ({ finite }) => finite), run: 'p = pole(G)', result: 'p', error: asSets },
  gminreal: {
    ours: (G) => later(lib.gminreal(G), ({ sys }) => [sys.order]),
    run: 'H = minreal(G)',
    result: 'rows(H.a)',
    error: listError,
  },
  glinfnorm: {
    ours: (G) => later(lib.glinfnorm(G), ({ value }) => [value]),
    run: 'g = norm(G, Inf, 1e-9)',
    result: 'g',
    error: listError,
  },
  gbalmr: {
    ours: (G) => later(lib.gbalmr(G, { order: 4 }), ({ hsv }) => Array.from(hsv).slice(0, 4)),
    run: '[H, info] = btamodred(G, 4)',
    result: 'info.hsv(1:4)',
    error: listError,
  },
  care: {
    ours: ({ A, B, C, inputs }) =>
      later(lib.care(A, B, C.transposeMul(C), lib.Matrix.identity(inputs)), ({ X }) => entries(X)),
    run: "X = care(A, B, C' * C, eye(columns(B)))",
    result: 'X',
    error: listError,
  },
  freqresp: {
    ours: (G) =>
      later(lib.freqresp(G, OMEGAS), (values) =>
        values.flatMap(({ re, im }) => entries(re).map((x, k) => ({ re: x, im: im.data[k] }))),
      ),
    run: 'H = freqresp(G, w)',
    result: 'H',
    error: listError,
  },
};

interface Case {
  operation: string;
  model?: string;
  G: DescriptorSystem;
}

function jobFor({ operation, G }: Case): OctaveJob {
  const { A, E, B, C, D, isStandard } = G;
  const { run, result } = COMPARISONS[operation];
  const prepare = isStandard ? 'G = ss(A, B, C, D)' : 'G = dss(A, B, C, D, E)';
  return { inputs: { A, B, C, D, ...(isStandard ? {} : { E }), w: lib.Matrix.from([OMEGAS]) }, prepare, run, result };
}

export function* againstOctave(plan: Plan, modelFolder: string): Generator<Cell> {
  const operations = Object.keys(COMPARISONS);
  const random = plan.orders.map((n) => stableModel(n, 2, 2));
  const cases: Case[] = operations.flatMap((operation) => random.map((G) => ({ operation, G })));
  for (const [model, G] of realModels(modelFolder).filter(([, { order }]) => !plan.quick || order <= 120)) {
    // Octave has no balanced truncation for a singular E, and the Riccati equation here is the one without E.
    const usable = operations.filter((operation) => G.isStandard || !['care', 'gbalmr'].includes(operation));
    cases.push(...usable.map((operation) => ({ operation, model, G })));
  }

  const answers = runInOctave(cases.map(jobFor), plan.budgetMs);
  for (const [k, { operation, model, G }] of cases.entries()) {
    const name = model ? `${operation} on ${model}` : operation;
    const { ms, values } = answers[k];
    if (!values) {
      console.error(`${name} at order ${G.order}: Octave gives no result`);
      continue;
    }
    const { ours, error } = COMPARISONS[operation];
    const timed = bestTime(() => ours(G), plan.budgetMs);
    const difference = error(timed.result(), values);
    // The structure of the real models hangs on the tolerance, so there the two may rightly differ.
    if (!model) checkAgreement(name, G.order, difference);
    else if (difference > 1e-6)
      console.error(`${name}: note that the results differ, by ${difference.toExponential(1)}`);
    yield { name, order: G.order, peer: 'octave', ours_ms: timed.ms, peer_ms: ms };
  }
}
