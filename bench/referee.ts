/** Where we and Octave differ, these tests tell who is right. They use only native LAPACK's LU on the given matrices. */
import type { DescriptorSystem, Matrix } from '../src/index.js';
import { lapackSignatures } from '../wasm-build/routine-sets.js';
import { lib } from './library.js';
import { asComplex, listError, type Values } from './measure.js';
import { callNative } from './native/driver.js';

const { dgetrf, dgesv } = await lapackSignatures(['dgetrf', 'dgesv']);

const TOLERANCE = 1e-3;

/** Points in the right half-plane, around the frequency at which A and λE are of one size. */
const pointsOf = ({ A, E }: DescriptorSystem): number[] => [0.013, 0.17, 1.9].map((t) => (t * A.norm()) / E.norm());

const spread = (values: number[]): number => Math.max(...values) - Math.min(...values);

function logDeterminant(M: Matrix): number {
  const n = M.rows;
  const factors = callNative(dgetrf, { m: n, n, a: M, ipiv: n }, 1).results.a as Float64Array;
  let sum = 0;
  for (let k = 0; k < n; k++) sum += Math.log(Math.abs(factors[k * n + k]));
  return sum;
}

type Pencil = (G: DescriptorSystem, point: number) => Matrix;

const polePencil: Pencil = ({ A, E }, point) => A.add(E, -point);
const systemPencil: Pencil = (G, point) =>
  lib.Matrix.blocks([
    [polePencil(G, point), G.B],
    [G.C, G.D],
  ]);

/** The determinant of a regular pencil is a constant times Π(λ − root), so the list misses no root that matters. */
const explainsDeterminant =
  (pencil: Pencil) =>
  (G: DescriptorSystem, roots: Values): boolean => {
    const logProduct = (point: number): number =>
      roots.map(asComplex).reduce((sum, { re, im }) => sum + Math.log(Math.hypot(point - re, im)), 0);
    return spread(pointsOf(G).map((point) => logDeterminant(pencil(G, point)) - logProduct(point))) < TOLERANCE;
  };

export const arePoles = explainsDeterminant(polePencil);
/** For a square G. */
export const areZeros = explainsDeterminant(systemPencil);

/** A square G without states would have a constant determinant. */
export function isPossibleOrder(G: DescriptorSystem, [order]: Values): boolean {
  const logGain = (point: number): number =>
    logDeterminant(systemPencil(G, point)) - logDeterminant(polePencil(G, point));
  return asComplex(order).re > 0 || spread(pointsOf(G).map(logGain)) < TOLERANCE;
}

/** Whether the entries, by columns, are those of G(iω). */
export function isResponse({ A, E, B, C, D, order: n }: DescriptorSystem, omega: number, entries: Values): boolean {
  const a = lib.Matrix.blocks([
    [A.neg(), E.scale(-omega)],
    [E.scale(omega), A.neg()],
  ]);
  const b = lib.Matrix.vcat(B, B.scale(0));
  const solved = callNative(dgesv, { n: 2 * n, nrhs: B.cols, a, ipiv: 2 * n, b }, 1).results.b as Float64Array;
  const X = new lib.Matrix(2 * n, B.cols, solved);
  const [re, im] = [C.mul(X.rowRange(0, n)).add(D), C.mul(X.rowRange(n))];
  const exact = Array.from(re.data, (x, k) => ({ re: x, im: im.data[k] }));
  return listError(entries, exact) < TOLERANCE;
}
