/** A well-formed call of every public function, and where it is cheap to check, what makes its result right. */
import { expect } from 'vitest';
import * as lib from '../../src/index.js';
import { Matrix } from '../../src/matrix/index.js';
import { expectIdentity, valueAt } from '../support/responses.js';
import type { Model } from './arbitraries.js';

type Pick = <T>(...choices: T[]) => T;
export type Arguments = (G: Model, H: Model, pick: Pick) => unknown[];

const each = (names: string, args: Arguments) => Object.fromEntries(names.split(' ').map((name) => [name, args]));
const gram = (M: Matrix) => Matrix.build(M.rows, M.rows, (i, j) => (i === j ? Math.abs(M.data[i] ?? 0) : 0));
const ZEROS = ['none', 'unstable', 's-unstable', 'stable', 'all', 'finite', 'infinite'];
const sdeg = ({ ts }: Model) => (ts === 0 ? -1 : 0.5);
const placement = (G: Model, pick: Pick) =>
  pick({}, { mindeg: true }, { sdeg: sdeg(G) }, { poles: [G.ts === 0 ? -2 : 0.25] });

export const CALLS: Record<string, Arguments> = {
  ...each('dss tf zpkdata summarize gnrank ghanorm gh2norm gl2norm ghinfnorm glinfnorm dcgain gprescale', (G) => [G]),
  ...each('isregular isproper isstable step impulse d2c gnrcf gnlcf gnehari', (G) => [G]),
  ...each('gpole gzero gminreal', (G, _, pick) => [G, pick({}, { fast: false }, { prescale: false }, { atol: 1e-9 })]),
  ...each('hcat vcat blockDiagonal parallel isequal gnugap glinfldp', (G, H) => [G, H]),
  ...each('grmcover1 grmcover2 glmcover1 glmcover2', (G, H) => [G, H]),
  ...each('series feedback', (G, H) => [G, lib.dss(H).transpose()]),
  ...each('grsol glsol', (G, H, pick) => [G, H, placement(G, pick)]),
  ...each('grasol glasol', (G, H, pick) => [G, H, pick({}, { h2sol: true }, { mindeg: true })]),
  ...each('grcf glcf', (G, _, pick) => [G, placement(G, pick)]),
  ...each('grcfid glcfid', (G, _, pick) => [G, pick({}, { mindeg: true }, { mininf: true })]),
  ...each('giofac goifac', (G, _, pick) => [G, pick({}, { minphase: false })]),
  ...each('grsfg glsfg', (G, _, pick) => [G, pick(0.5, 10, 1e200)]),
  ...each('grange gcrange gsklf', (G, _, pick) => [G, { zeros: pick(...ZEROS) }]),
  ...each('grnull glnull', (G, _, pick) => [G, pick({}, { simple: true }, { polynomial: true }, { sdeg: sdeg(G) })]),
  ...each('care dare', ({ A, B, C, E }) => [A, B, gram(C.transpose()), Matrix.identity(B.cols), { E }]),
  ...each('lyap dlyap', ({ A, B, E }) => [A, gram(B), { E }]),
  ...each('rss rdss', ({ A, D, ts }, _, pick) => [
    { order: A.rows, outputs: D.rows, inputs: D.cols, ts, seed: pick(1, 2, 3) },
  ]),
  sylvester: (G, H) => [G.A, H.A, Matrix.build(G.A.rows, H.A.rows, (i, j) => G.E.data[i + j] ?? 1)],
  gir: (G, _, pick) => [G, { job: pick('irreducible', 'finite', 'infinite', 'contr', 'obs') }],
  gbalmr: (G, _, pick) => [G, pick({}, { balance: true }, { matchdc: true })],
  gss2ss: (G, _, pick) => [G, { eshape: pick('ident', 'diag', 'triu') }],
  gsdec: (G, _, pick) => [G, { job: pick('finite', 'infinite', 'stable', 'unstable') }],
  ginv: (G, _, pick) => [G, { type: pick('1-2', '1-2-3', '1-2-4', '1-2-3-4') }],
  gklf: ({ A, B, E }, _, pick) => [
    Matrix.hcat(B, A),
    Matrix.hcat(E, B),
    { job: pick('standard', 'reverse', 'right', 'left') },
  ],
  gsorsf: ({ A, E }) => [A, E],
  gsfstab: (G) => [G.A, G.E, G.B, { sdeg: sdeg(G) }],
  gbilin: (G) => [G, lib.tf([1, -1], [1, 1], { ts: G.ts === 0 ? 1 : 0 })],
  gbilin1: (G) => ['tustin', { ts: Math.abs(G.A.data[0] ?? 1) }],
  c2d: (G, _, pick) => [G, 0.5, { method: pick('zoh', 'foh', 'impulse', 'tustin') }],
  evalfr: (G, _, pick) => [G, pick<unknown>(0, 1, [0, 1], 1e300)],
  freqresp: (G) => [G, [0, 1, 1e-300, 1e300]],
  lsim: (G) => [G, Matrix.build(3, G.B.cols, (i) => i), [0, 0.5, 1]],
  xperm: (G) => [G, Array.from({ length: G.A.rows }, (_, k) => G.A.rows - 1 - k)],
  zpk: ({ A, B, D, ts }) => [Array.from(B.data), Array.from(A.data), D.data[0] ?? 1, { ts }],
};

/** The methods of a model, called on the first argument. */
export const METHODS: Record<string, Arguments> = {
  ...each('neg inv transpose conjugate toString toJSON', (G) => [G]),
  ...each('add sub ldiv rdiv', (G, H) => [G, H]),
  mul: (G, H) => [G, lib.dss(H).transpose()],
  select: (G) => [G, [0], undefined],
};

type Result = Record<string, lib.DescriptorSystem> & { info: { nrank: number } };
type Sides = (value: (system: Model) => Matrix, result: Result, G: Model, H: Model) => [Matrix, Matrix];

const same: Sides = (value, { sys }, G) => [value(sys), value(G)];
const zeroLike = (M: Matrix): [Matrix, Matrix] => [M, M.scale(0)];
const range = (count: number) => Array.from({ length: count }, (_, k) => k);
const sides = (names: string, identity: Sides) => Object.fromEntries(names.split(' ').map((name) => [name, identity]));

const IDENTITIES: Record<string, Sides> = {
  ...sides('gir gminreal gss2ss gprescale gbalmr', same),
  ...sides('grcf grcfid gnrcf', (value, { N, M }, G) => [value(G).mul(value(M)), value(N)]),
  ...sides('glcf glcfid gnlcf', (value, { N, M }, G) => [value(M).mul(value(G)), value(N)]),
  ...sides('grmcover1 grmcover2', (value, { X, Y }, G, H) => [value(G).add(value(H).mul(value(Y))), value(X)]),
  ...sides('glmcover1 glmcover2', (value, { X, Y }, G, H) => [value(G).add(value(Y).mul(value(H))), value(X)]),
  gsdec: (value, { G1, G2 }, G) => [value(G1).add(value(G2)), value(G)],
  grnull: (value, { N }, G) => zeroLike(value(G).mul(value(N))),
  glnull: (value, { N }, G) => zeroLike(value(N).mul(value(G))),
  grange: (value, { R, X }, G) => [value(R).mul(value(X)), value(G)],
  gcrange: (value, { R, X }, G) => [value(X).mul(value(R)), value(G)],
  grsol: (value, { X }, G, F) => [value(G).mul(value(X)), value(F)],
  glsol: (value, { X }, G, F) => [value(X).mul(value(G)), value(F)],
  ginv: (value, { X }, G) => [value(G).mul(value(X)).mul(value(G)), value(G)],
  giofac: (value, { Gi, Go, info }, G) => [value(Gi.select(undefined, range(info.nrank))).mul(value(Go)), value(G)],
  goifac: (value, { Gi, Go, info }, G) => [value(Go).mul(value(Gi.select(range(info.nrank)))), value(G)],
};

/** For models with small entries. A singular pencil has no transfer function matrix, and must have been refused. */
export function expectRight(name: string, result: unknown, G: Model, H: Model) {
  const identity = Object.hasOwn(IDENTITIES, name) ? IDENTITIES[name] : undefined;
  if (!identity || (name === 'gprescale' && !lib.isregular(G))) return;
  expect(lib.isregular(G), 'a singular pencil was taken').toBe(true);
  expectIdentity((at) => identity((system) => valueAt(system, at), result as Result, G, H), { tol: 1e-7, floor: 1 });
}
