/** Our functions against Octave's control package, both with their default settings but for the norm's tolerance. */
import type { DescriptorSystem, Matrix } from '../src/index.js';
import { lib } from './library.js';
import {
  asComplex,
  bestTime,
  type Cell,
  checkAgreement,
  listError,
  type Plan,
  setError,
  type Values,
} from './measure.js';
import { realModels, stableModel } from './models.js';
import { type OctaveJob, runInOctave } from './octave.js';
import { arePoles, areZeros, isPossibleOrder, isResponse } from './referee.js';

interface Comparison {
  ours(G: DescriptorSystem): () => Values;
  run: string;
  result: string;
  error(ours: Values, theirs: Values): number;
  /** A test of either answer that is independent of both. */
  isRight?(G: DescriptorSystem, values: Values): boolean;
}

const OMEGAS = Array.from({ length: 100 }, (_, k) => 10 ** (k / 25 - 2));
const later =
  <T>(value: T, read: (value: T) => Values) =>
  () =>
    read(value);
const entries = ({ data }: Matrix): number[] => Array.from(data);
const asSets = (ours: Values, theirs: Values): number => setError(ours, theirs, 1);

const COMPARISONS: Record<string, Comparison> = {
  gzero: {
    ours: (G) => later(lib.gzero(G), ({ finite }) => finite),
    run: 'z = zero(G)',
    result: 'z',
    error: asSets,
    isRight: areZeros,
  },
  gpole: {
    ours: (G) => later(lib.gpole(G), ({ finite }) => finite),
    run: 'p = pole(G)',
    result: 'p',
    error: asSets,
    isRight: arePoles,
  },
  gminreal: {
    ours: (G) => later(lib.gminreal(G), ({ sys }) => [sys.order]),
    run: 'H = minreal(G)',
    result: 'rows(H.a)',
    error: listError,
    isRight: isPossibleOrder,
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
    isRight(G, values) {
      const [k, size] = [OMEGAS.length / 2, G.outputs * G.inputs];
      return isResponse(G, OMEGAS[k], values.slice(k * size, (k + 1) * size));
    },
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

/** Octave's infinite norm means nothing if it gives the same for the model without its output. */
function ignoresModel(comparison: Case): boolean {
  const { G } = comparison;
  const [{ values }] = runInOctave([jobFor({ ...comparison, G: G.with({ C: G.C.scale(0) }) })]);
  return values?.[0].re === Infinity;
}

/** What is wrong with Octave's answer on a real model, if a test shows anything. A wrong one of ours fails the run. */
function faultOfPeer(name: string, comparison: Case, ours: Values, theirs: Values): string | undefined {
  const { operation, G } = comparison;
  const rules = COMPARISONS[operation];
  if (operation === 'glinfnorm' && asComplex(theirs[0]).re === Infinity && ignoresModel(comparison)) {
    return 'Octave gives Inf for C = 0 too';
  }
  const difference = rules.error(ours, theirs);
  if (difference <= 1e-6) return undefined;
  if (rules.isRight?.(G, ours) === false) checkAgreement(name, G.order, difference);
  else if (rules.isRight?.(G, theirs) === false) return "Octave's answer fails the test that ours passes";
  // The structure of the real models hangs on the tolerance, so the two may rightly differ.
  else console.error(`${name}: note that the results differ, by ${difference.toExponential(1)}`);
  return undefined;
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
    if (!model) checkAgreement(name, G.order, error(timed.result(), values));
    const fault = model && faultOfPeer(name, cases[k], timed.result(), values);
    if (fault) console.error(`${name}: ${fault}`);
    yield { name, order: G.order, peer: 'octave', ours_ms: timed.ms, peer_ms: ms, ...(fault && { peer_wrong: true }) };
  }
}
