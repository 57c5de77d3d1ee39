/** Our functions against Octave's control package, both with their default settings but for the norm's tolerance. */
import type { DescriptorSystem, Matrix } from '../src/index.js';
import { lib } from './library.js';
import {
  asComplex,
  type Cell,
  checkAgreement,
  listError,
  type Plan,
  setError,
  sideBySide,
  TURNS,
  type Values,
} from './measure.js';
import { realModels, stableModel } from './models.js';
import { Octave, type OctaveJob } from './octave.js';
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
    result: 'unit * z',
    error: asSets,
    isRight: areZeros,
  },
  gpole: {
    ours: (G) => later(lib.gpole(G), ({ finite }) => finite),
    run: 'p = pole(G)',
    result: 'unit * p',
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
  /** Octave gets the model in a unit of time that suits it, at no cost. We still get it as it is. */
  rescaled?: boolean;
}

function jobFor({ operation, G, rescaled = false }: Case): OctaveJob {
  const { A, B, C, D, isStandard } = G;
  const { run, result } = COMPARISONS[operation];
  // G(unit·λ) has A and E of one size. Octave's own scaling would spoil that.
  const unit = rescaled ? 2 ** Math.round(Math.log2(A.norm() / G.E.norm())) : 1;
  const [E, flags] = [G.E.scale(unit), rescaled ? ", 'scaled', true" : ''];
  const prepare = isStandard ? `G = ss(A, B, C, D${flags})` : `G = dss(A, B, C, D, E${flags})`;
  const frequencies = { unit: lib.Matrix.from(unit), w: lib.Matrix.from([OMEGAS]).scale(1 / unit) };
  return { inputs: { A, B, C, D, ...(isStandard ? {} : { E }), ...frequencies }, prepare, run, result };
}

/** Octave's infinite norm means nothing if it gives the same for the model without its output. */
function ignoresModel(octave: Octave, comparison: Case): boolean {
  const { G } = comparison;
  return octave.solve(jobFor({ ...comparison, G: G.with({ C: G.C.scale(0) }) }))?.[0].re === Infinity;
}

const nameOf = ({ operation, model, rescaled }: Case): string =>
  model ? `${operation} on ${model}${rescaled ? ', rescaled for Octave' : ''}` : operation;

/** What is wrong with Octave's answer on a real model, if a test shows anything. A wrong one of ours fails the run. */
function faultOfPeer(octave: Octave, comparison: Case, ours: Values, theirs: Values): string | undefined {
  const { operation, G } = comparison;
  const [name, rules] = [nameOf(comparison), COMPARISONS[operation]];
  if (operation === 'glinfnorm' && asComplex(theirs[0]).re === Infinity && ignoresModel(octave, comparison)) {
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

function measure(octave: Octave, comparison: Case, budgetMs: number): Cell | undefined {
  const { operation, model, G } = comparison;
  const [name, job] = [nameOf(comparison), jobFor(comparison)];
  const theirs = octave.solve(job);
  if (!theirs) {
    console.error(`${name} at order ${G.order}: Octave gives no result`);
    return undefined;
  }
  const { ours, error } = COMPARISONS[operation];
  const { result, ms, native } = sideBySide(
    () => ours(G),
    () => ({ ms: octave.time(job, budgetMs / TURNS) }),
    budgetMs,
  );
  if (!model) checkAgreement(name, G.order, error(result(), theirs));
  const fault = model && faultOfPeer(octave, comparison, result(), theirs);
  if (fault) console.error(`${name}: ${fault}`);
  return { name, order: G.order, peer: 'octave', ours_ms: ms, peer_ms: native.ms, ...(fault && { peer_wrong: true }) };
}

function casesOf({ orders, quick }: Plan, modelFolder: string): Case[] {
  const operations = Object.keys(COMPARISONS);
  const random = orders.map((n) => stableModel(n, 2, 2));
  const cases: Case[] = operations.flatMap((operation) => random.map((G) => ({ operation, G })));
  for (const [model, G] of realModels(modelFolder).filter(([, { order }]) => !quick || order <= 120)) {
    // Octave has no balanced truncation for a singular E, and the Riccati equation here is the one without E.
    const usable = operations.filter((operation) => G.isStandard || !['care', 'gbalmr'].includes(operation));
    cases.push(...usable.map((operation) => ({ operation, model, G })));
  }
  return cases;
}

export function* againstOctave(plan: Plan, modelFolder: string): Generator<Cell> {
  const octave = new Octave();
  try {
    for (const comparison of casesOf(plan, modelFolder)) {
      const cell = measure(octave, comparison, plan.budgetMs);
      if (cell) yield cell;
      // A wrong answer may have taken no work, so another cell compares like with like, if Octave can be put right.
      const second = cell?.peer_wrong && measure(octave, { ...comparison, rescaled: true }, plan.budgetMs);
      if (second && !second.peer_wrong) yield second;
    }
  } finally {
    octave.close();
  }
}
