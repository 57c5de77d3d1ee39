/** Pencils of known Kronecker structure. */
import { randomOrthogonal } from '../../src/lapack/index.js';
import { type Complex, Matrix, type Random } from '../../src/matrix/index.js';

export interface Structure {
  /** Right and left Kronecker indices, and the orders of the infinite blocks. */
  kr?: number[];
  kl?: number[];
  miev?: number[];
  /** Simple finite eigenvalues. A complex one stands for itself and its conjugate. */
  finite?: (number | Complex)[];
}

const shift = (rows: number, cols: number) => Matrix.build(rows, cols, (i, j) => Number(j === i + 1));

function finiteBlock(value: number | Complex) {
  const A = Matrix.from(
    typeof value === 'number'
      ? value
      : [
          [value.re, value.im],
          [-value.im, value.re],
        ],
  );
  return [A, Matrix.identity(A.rows)];
}

/** The Kronecker canonical form. */
export function canonicalPencil({ kr = [], kl = [], miev = [], finite = [] }: Structure) {
  const blocks = [
    ...kr.map((k) => [shift(k, k + 1), Matrix.identity(k, k + 1)]),
    ...miev.map((k) => [Matrix.identity(k), shift(k, k)]),
    ...finite.map(finiteBlock),
    ...kl.map((k) => [shift(k, k + 1).transpose(), Matrix.identity(k + 1, k)]),
  ];
  const [A, E] = [0, 1].map((k) => Matrix.blockDiagonal(Matrix.zeros(0), ...blocks.map((block) => block[k])));
  return { A, E };
}

/** The canonical form, hidden by random orthogonal transformations. */
export function hiddenPencil(random: Random, structure: Structure) {
  const { A, E } = canonicalPencil(structure);
  const [Q, Z] = [randomOrthogonal(random, A.rows), randomOrthogonal(random, A.cols)];
  return { A: Q.mul(A).mul(Z), E: Q.mul(E).mul(Z) };
}

/** A structure of normal rank `order`, with blocks up to the order `longest` and eigenvalues within `radius`. */
export function randomStructure(random: Random, order: number, { longest = 6, radius = 2 } = {}): Required<Structure> {
  const structure: Required<Structure> = { kr: [], kl: [], miev: [], finite: [] };
  const kinds = (['kr', 'kl', 'miev', 'finite'] as const).filter(() => random.uniform() < 0.8);
  for (let left = order; left > 0;) {
    const kind = kinds.length > 0 ? random.pick(kinds) : 'finite';
    if (kind === 'finite') {
      const [re, im] = [random.uniform(-1, 1) * radius, random.uniform(0.1, 1) * radius];
      const isPair = left > 1 && random.uniform() < 0.5;
      structure.finite.push(isPair ? { re: re * Math.SQRT1_2, im: im * Math.SQRT1_2 } : re);
      left -= isPair ? 2 : 1;
    } else {
      const size = random.integer(kind === 'miev' || kinds.length === 1 ? 1 : 0, Math.min(left, longest));
      structure[kind].push(size);
      left -= size;
    }
  }
  for (const list of [structure.kr, structure.kl, structure.miev]) list.sort((x, y) => x - y);
  return structure;
}

/** All finite eigenvalues of a structure, conjugates included. */
export const eigenvaluesOf = ({ finite = [] }: Structure): Complex[] =>
  finite.flatMap((value) =>
    typeof value === 'number' ? [{ re: value, im: 0 }] : [value, { ...value, im: -value.im }],
  );

/** The largest distance, relative to max(1, modulus), when each expected value is paired with the nearest one left. */
export function spectralDistance(actual: readonly Complex[], expected: readonly Complex[]) {
  if (actual.length !== expected.length) return Infinity;
  const left = [...actual];
  let worst = 0;
  for (const { re, im } of expected) {
    const distances = left.map((value) => Math.hypot(value.re - re, value.im - im));
    const nearest = Math.min(...distances);
    left.splice(distances.indexOf(nearest), 1);
    worst = Math.max(worst, nearest / Math.max(1, Math.hypot(re, im)));
  }
  return worst;
}

/**
 * A system whose pencil [A − λE B; C D] has the structure. Of its infinite blocks, `inPoles` stay with a singular E;
 * with none, E is the identity. `sparse` leaves the states of the canonical form unmixed.
 */
export function hiddenSystem(random: Random, structure: Structure, { inPoles = 0, sparse = false } = {}) {
  const { A: M, E: N } = canonicalPencil(structure);
  const linesOf = (X: Matrix) => {
    const all = Array.from({ length: X.rows }, (_, i) => i);
    const isZero = (i: number) => X.rowRange(i, i + 1).maxAbs() === 0;
    return [...all.filter((i) => !isZero(i)), ...all.filter(isZero)];
  };
  const [rows, cols] = [linesOf(N), linesOf(N.transpose())];
  const rank = N.data.filter(Boolean).length;
  const n = rank + inPoles;
  // Mixing the lines in which E is zero, and adding them to the others, is feedback and output injection.
  const mixing = (size: number) =>
    Matrix.blocks([
      [sparse ? Matrix.identity(rank) : randomOrthogonal(random, rank), random.matrix(rank, size - rank).scale(0.3)],
      [Matrix.zeros(size - rank, rank), randomOrthogonal(random, size - rank)],
    ]);
  const [U, V] = [mixing(M.rows), mixing(M.cols)];
  if (inPoles === 0) V.setBlock(0, 0, U.block(0, rank, 0, rank));
  const hide = (size: number) =>
    Matrix.blockDiagonal(
      sparse || inPoles === 0 ? Matrix.identity(n) : randomOrthogonal(random, n),
      Matrix.identity(size - n),
    );
  const [Q, Z] = [hide(M.rows).mul(U), hide(M.cols).mul(V)];
  const [S, T] = [M, N].map((X) => Q.mul(X.select(rows, cols)).mulTranspose(Z));
  return {
    A: S.block(0, n, 0, n),
    E: inPoles === 0 ? Matrix.identity(n) : T.block(0, n, 0, n),
    B: S.block(0, n, n, S.cols),
    C: S.block(n, S.rows, 0, n),
    D: S.block(n, S.rows, n, S.cols),
  };
}
