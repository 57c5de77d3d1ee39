/** Systems of known structure, and the identities of operations on rational matrices. */
import { expect } from 'vitest';
import { DescriptorSystem, dss, gminreal, gpole, Matrix, type SystemLike } from '../../src/index.js';
import { randomOrthogonal, singularValues, svd } from '../../src/lapack/index.js';
import type { Complex, Random } from '../../src/matrix/index.js';
import { eigenvaluesOf, hiddenPencil, type Structure } from '../support/pencils.js';
import { SAMPLE_POINTS, valueAt } from '../support/responses.js';

export const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);

/** The same transfer function matrix in random orthogonal coordinates. */
export function hidden(random: Random, G: DescriptorSystem) {
  const [Q, Z] = [randomOrthogonal(random, G.order), randomOrthogonal(random, G.order)];
  return G.with({ A: Q.mul(G.A).mul(Z), E: Q.mul(G.E).mul(Z), B: Q.mul(G.B), C: G.C.mul(Z) });
}

/**
 * A minimal system whose system pencil has the given structure. Random feedback and output injection, which keep the
 * structure, join its parts. With `improper`, λ ↦ p + 1/λ for a real pole p gives it a pole at infinity; that keeps
 * the Kronecker indices and the number of zeros.
 */
export function structuredSystem(random: Random, structure: Structure, { ts = 0, improper = false } = {}) {
  const pencil = hiddenPencil(random, structure);
  const { U, s, V } = svd(pencil.E);
  const n = s.filter((value) => value > 0.5).length;
  const S = U.transposeMul(pencil.A).mul(V);
  const [p, m] = [S.rows - n, S.cols - n];
  const weak = (rows: number, cols: number) => random.matrix(rows, cols).scale(1 / Math.sqrt(rows + cols));
  const injection = Matrix.identity(n + p).setBlock(0, n, weak(n, p));
  const feedback = Matrix.identity(n + m).setBlock(n, 0, weak(m, n));
  const M = injection.mul(S).mul(feedback);
  const E = U.columnRange(0, n).transposeMul(pencil.E).mul(V.columnRange(0, n));
  const [A, B, C, D] = [
    M.block(0, n, 0, n),
    M.block(0, n, n, n + m),
    M.block(n, n + p, 0, n),
    M.block(n, n + p, n, n + m),
  ];
  const G = new DescriptorSystem({ A, E, B, C, D, ts });
  // The pole furthest from the zeros, because a zero near it would come out so large that it passes for infinite.
  const clearance = ({ re }: Complex) =>
    Math.min(1, ...eigenvaluesOf(structure).map((zero) => Math.hypot(zero.re - re, zero.im)));
  const real = improper ? gpole(G).finite.filter(({ im }) => im === 0) : [];
  const [pole] = real.sort((first, second) => clearance(second) - clearance(first));
  return hidden(random, pole ? withPoleAtInfinity(G, pole.re) : G);
}

/** G(pole + 1/λ) = D + λ·C·(λ·(pole·E − A) + E)⁻¹·B. */
function withPoleAtInfinity({ A, E, B, C, D, ts }: DescriptorSystem, pole: number) {
  const [n, p] = [A.rows, C.rows];
  return new DescriptorSystem({
    A: Matrix.blockDiagonal(E.neg(), Matrix.identity(p)),
    E: Matrix.hcat(Matrix.vcat(E.scale(pole).sub(A), C), Matrix.zeros(n + p, p)),
    B: Matrix.vcat(B, Matrix.zeros(p, B.cols)),
    C: Matrix.hcat(Matrix.zeros(p, n), Matrix.identity(p)),
    D,
    ts,
  });
}

/** A structure of about this order, with at least one right index, and a rank that couples all its parts. */
export function systemStructure(random: Random, order: number, longest = 4) {
  const structure = { kr: [random.integer(0, longest)], kl: [] as number[], miev: [1], finite: [] as number[] };
  for (let left = order - structure.kr[0]; left > 0;) {
    const kind = random.pick(['kr', 'kl', 'miev', 'finite'] as const);
    const size = kind === 'finite' ? 1 : random.integer(0, Math.min(left, kind === 'miev' ? 2 : longest));
    structure[kind].push(kind === 'finite' ? random.uniform(-1, 1) : kind === 'miev' ? size + 1 : size);
    left -= size;
  }
  for (const list of [structure.kr, structure.kl]) list.sort((x, y) => x - y);
  return structure;
}

/** Random factors from 1/spread to spread. */
export const units = (random: Random, length: number, spread = 1e6) =>
  Matrix.diagonal(Array.from({ length }, () => spread ** random.uniform(-1, 1)));

export const inverseUnits = (M: Matrix) => Matrix.build(M.rows, M.cols, (i, j) => (i === j ? 1 / M.get(i, i) : 0));

/** outputs·G(time·λ)·inputs, with the states and equations in other units too if `random` is given. */
export function inUnits(G: DescriptorSystem, outputs: Matrix, inputs: Matrix, time: number, random?: Random) {
  const [L, R] = [0, 1].map(() => (random ? units(random, G.order) : Matrix.identity(G.order)));
  return G.with({
    A: L.mul(G.A).mul(R),
    E: L.mul(G.E).mul(R).scale(time),
    B: L.mul(G.B).mul(inputs),
    C: outputs.mul(G.C).mul(R),
    D: outputs.mul(G.D).mul(inputs),
  });
}

export function degreeOf(G: SystemLike) {
  const { finite, infinite } = gpole(gminreal(G).sys);
  return finite.length + infinite;
}

/** The residual of a product, relative to the sizes of its factors. */
export function productError(factors: SystemLike[], expected: SystemLike | undefined, at: Complex) {
  const values = factors.map((factor) => valueAt(dss(factor), at));
  const product = values.reduce((left, right) => left.mul(right));
  const residual = (expected === undefined ? product : product.sub(valueAt(dss(expected), at))).norm();
  return residual === 0 ? 0 : residual / values.reduce((size, value) => size * value.norm(), 1);
}

/** The product of the factors is `expected`, or zero. */
export function expectProduct(factors: SystemLike[], expected?: SystemLike, tol = 1e-10) {
  for (const at of SAMPLE_POINTS) expect(productError(factors, expected, at)).toBeLessThan(tol);
}

/** N is a basis of the right nullspace of G, of the given dimension. */
export function expectBasis(G: SystemLike, N: DescriptorSystem, nullity: number, tol = 1e-10) {
  expect(N.inputs).toBe(nullity);
  expectProduct([G, N], undefined, tol);
  const values = singularValues(valueAt(N, SAMPLE_POINTS[0]));
  expect(values.filter((value) => value > 1e-9 * values[0])).toHaveLength(2 * nullity);
}

/** The pair is in controllability staircase form with steps of these heights, and E is upper triangular. */
export function expectStaircase({ A, E, B }: DescriptorSystem, heights: number[]) {
  const M = Matrix.hcat(B, A);
  const widths = [B.cols, ...heights];
  expect(sum(heights)).toBe(A.rows);
  heights.forEach((height, k) => {
    const [top, left] = [sum(heights.slice(0, k)), sum(widths.slice(0, k))];
    expect(M.block(top + height, M.rows, left, left + widths[k]).maxAbs()).toBe(0);
    expect(singularValues(M.block(top, top + height, left, left + widths[k]))[height - 1]).toBeGreaterThan(
      1e-9 * M.norm(),
    );
  });
  for (let j = 0; j < E.cols; j++) expect(E.block(j + 1, E.rows, j, j + 1).maxAbs()).toBe(0);
}
