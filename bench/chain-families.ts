/** Seeded minimal models of awkward kinds, and chains of operations on them whose minimal order is known. */
import {
  type DescriptorSystem,
  dss,
  glcf,
  gnrcf,
  grcf,
  grcfid,
  Matrix,
  rdss,
  rss,
  series,
  vcat,
  zpk,
} from '../src/index.js';
import { randomOrthogonal } from '../src/lapack/index.js';
import { Random } from '../src/matrix/index.js';

/** A square model of order n ≥ 2 with m inputs. */
type Family = (random: Random, n: number, m: number) => DescriptorSystem;

/** The model to be reduced, and its minimal order. */
type Chain = (G: DescriptorSystem, random: Random) => [DescriptorSystem, number];

const sizes = (random: Random, m: number) => ({ inputs: m, outputs: m, seed: random.integer(0, 1e9) });
const list = <T>(length: number, entry: (k: number) => T): T[] => Array.from({ length }, (_, k) => entry(k));

function rotated(random: Random, G: DescriptorSystem): DescriptorSystem {
  const Q = randomOrthogonal(random, G.order);
  const similar = (M: Matrix): Matrix => Q.transposeMul(M).mul(Q);
  return G.with({ A: similar(G.A), E: G.isStandard ? G.E : similar(G.E), B: Q.transposeMul(G.B), C: G.C.mul(Q) });
}

const around = (random: Random, A: Matrix, m: number, E = Matrix.identity(A.rows)): DescriptorSystem =>
  rotated(random, dss({ A, E, B: random.matrix(A.rows, m), C: random.matrix(m, A.rows), D: random.matrix(m) }));

const jordan = (size: number, pole: number): Matrix =>
  Matrix.build(size, size, (i, j) => (i === j ? pole : Number(j === i + 1)));

function shortJordanBlocks(random: Random, n: number): Matrix {
  const blocks: Matrix[] = [];
  for (let left = n; left > 0; left -= blocks[blocks.length - 1].rows) {
    blocks.push(jordan(Math.min(left, random.integer(1, 4)), -0.3 * (blocks.length + 1)));
  }
  return Matrix.blockDiagonal(...blocks);
}

/** Three poles of high multiplicity and two unstable zeros, realized section by section. It has one input, whatever m. */
function cascade(random: Random, n: number): DescriptorSystem {
  const [pole, step] = [-random.uniform(0.5, 2), random.uniform(0.02, 0.2)];
  const zeros = [random.uniform(0.5, 1.5), random.uniform(1.5, 3)];
  const roots = [list(random.integer(0, n), (k) => zeros[k % 2]), list(n, (k) => pole * (1 + step * (k % 3)))];
  return dss(zpk(roots[0], roots[1], 1));
}

/** Lags and leads in series, whose poles lie within a fifth of each other. It has one input too. */
function sections(random: Random, n: number): DescriptorSystem {
  const section = (): DescriptorSystem =>
    dss({ A: -random.uniform(1, 1.2), B: 1, C: random.uniform(0.5, 2), D: random.pick([0, 1]) });
  return list(n, section).reduce((G, H) => series(G, H));
}

export const FAMILIES: Record<string, Family> = {
  stable: (random, order, m) => rss({ order, ts: random.pick([0, 1]), ...sizes(random, m) }),
  'real poles': (random, n, m) => around(random, Matrix.diagonal(list(n, () => -Math.exp(random.normal()))), m),
  'up to three integrators': (random, n, m) => {
    const k = random.integer(1, Math.min(3, n));
    return around(random, Matrix.blockDiagonal(jordan(k, 0), rss({ order: n - k, ...sizes(random, m) }).A), m);
  },
  improper: (random, n, m) => {
    const k = random.integer(2, Math.min(4, n));
    return rdss({ order: n - k, infinite: [k], ...sizes(random, m) });
  },
  'dense random A and E': (random, n, m) => around(random, random.matrix(n), m, random.matrix(n)),
  unstable: (random, order, m) => rss({ order, stable: false, ts: random.pick([0, 1]), ...sizes(random, m) }),
  'Jordan blocks up to order 4': (random, n, m) => around(random, shortJordanBlocks(random, n), m),
  'two Jordan blocks of order up to 15': (random, n, m) =>
    around(random, Matrix.blockDiagonal(jordan(n >> 1, -1), jordan(n - (n >> 1), -2)), m),
  'a cascade of three multiple poles': cascade,
  'a cascade of clustered poles': sections,
};

type Factors = Record<'N' | 'M', DescriptorSystem>;

const restored =
  (factor: (G: DescriptorSystem) => Factors, quotient: (factors: Factors) => DescriptorSystem): Chain =>
  (G) => [quotient(factor(G)).sub(G), 0];

const timesInverse = ({ N, M }: Factors): DescriptorSystem => N.mul(M.inv());

export const CHAINS: Record<string, Chain> = {
  'G − G': (G) => [G.sub(G), 0],
  'G·G⁻¹': (G) => [G.mul(G.inv()), 0],
  '[G; G]': (G) => [vcat(G, G), G.order],
  'N.rdiv(M) − G': restored(grcf, ({ N, M }) => N.rdiv(M)),
  'N·M⁻¹ − G': restored(grcf, timesInverse),
  glcf: restored(glcf, ({ N, M }) => M.inv().mul(N)),
  grcfid: restored(grcfid, timesInverse),
  gnrcf: restored(gnrcf, timesInverse),
  'G − rotated G': (G, random) => [G.sub(rotated(random, G)), 0],
  '[G; rotated G]': (G, random) => [vcat(G, rotated(random, G)), G.order],
};

/** Even seeds give an order from 2 to 20 and odd ones from 20 to 30. Three in four have one input. */
export function chainCase(family: string, chain: string, seed: number) {
  const random = new Random(seed);
  const n = seed % 2 === 0 ? random.integer(2, 20) : random.integer(20, 30);
  const G = FAMILIES[family](random, n, seed % 8 < 6 ? 1 : random.integer(2, 3));
  const [H, order] = CHAINS[chain](G, random);
  return { G, H, order };
}
