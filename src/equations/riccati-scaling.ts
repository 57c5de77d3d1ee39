/** Scaling of a Riccati equation by powers of two, which keeps the structure of its pencil (Benner 2001). */
import { lu } from '../lapack/index.js';
import { type Matrix, moduli } from '../matrix/index.js';
import { EPS } from '../options/index.js';
import type { RiccatiData } from '../slicot/equations/riccati-subspace.js';
import { isOne, prescale, scaleColumns, scaleRows } from '../slicot/realization/scaling.js';

/** The scaled equation has L·A·D, L·E·D, L·B·U, D·Q·D, U·R·U and D·S·U; its X and F give L·X·L and U·F·D⁻¹. */
export interface ScaledRiccati {
  data: RiccatiData;
  equations: Float64Array;
  states: Float64Array;
  inputs: Float64Array;
}

const MAX_SWEEPS = 40;
const MAX_ROUNDS = 4;
const bits = new DataView(new ArrayBuffer(8));

/** The nearest power of two, or 1 for a value that is no use as a factor. */
function nearestPowerOfTwo(value: number): number {
  if (!(value > 1e-300 && value < 1e300)) return 1;
  bits.setFloat64(0, value * Math.SQRT2);
  bits.setUint32(0, bits.getUint32(0) & 0x7ff00000);
  bits.setUint32(4, 0);
  return bits.getFloat64(0);
}

const filled = (length: number, value = 1): Float64Array => new Float64Array(length).fill(value);
const reciprocals = (factors: Float64Array): Float64Array => factors.map((factor) => 1 / factor);

function columnSize({ rows, data }: Matrix, j: number): number {
  let size = 0;
  for (let k = j * rows; k < (j + 1) * rows; k++) size = Math.max(size, Math.abs(data[k]));
  return size;
}

/** diag(rows)·M·diag(cols), which is M itself if all factors are 1. */
export function scaleBoth(M: Matrix, rows: Float64Array, cols: Float64Array): Matrix {
  if (rows.every(isOne) && cols.every(isOne)) return M;
  const result = M.clone();
  const { data } = result;
  for (let j = 0, k = 0; j < cols.length; j++) {
    for (let i = 0; i < rows.length; i++, k++) data[k] = data[k] * rows[i] * cols[j];
  }
  return result;
}

export function unscaledRiccati(data: RiccatiData): ScaledRiccati {
  return { data, equations: filled(data.A.rows), states: filled(data.A.rows), inputs: filled(data.B.cols) };
}

function rescale(
  problem: ScaledRiccati,
  states: Float64Array,
  inputs = filled(problem.inputs.length),
  equations = reciprocals(states),
): ScaledRiccati {
  const { discrete, A, E, B, Q, R, S } = problem.data;
  const times = (old: Float64Array, factors: Float64Array): Float64Array => old.map((x, k) => x * factors[k]);
  return {
    data: {
      discrete,
      A: scaleBoth(A, equations, states),
      E: scaleBoth(E, equations, states),
      B: scaleBoth(B, equations, inputs),
      Q: scaleBoth(Q, states, states),
      R: scaleBoth(R, inputs, inputs),
      S: scaleBoth(S, states, inputs),
    },
    equations: times(problem.equations, equations),
    states: times(problem.states, states),
    inputs: times(problem.inputs, inputs),
  };
}

/** Bounds on the entries of the Hamiltonian matrix [A G; Q Aᵀ] that eliminating the inputs would give. */
function hamiltonianSizes({ discrete, A, E, B, Q, R, S }: RiccatiData): Record<'A' | 'G' | 'Q', Matrix> {
  // In discrete time the weight of an input is R + BᵀXB, and X is at least about Q.
  const leastX = discrete ? Q.maxAbs() / E.maxAbs() / E.maxAbs() : 0;
  const weights = filled(B.cols).map((_, j) => {
    const weight = (Math.abs(R.get(j, j)) || columnSize(R, j)) + leastX * columnSize(B, j) * columnSize(B, j);
    return weight > 0 ? 1 / Math.sqrt(weight) : 0;
  });
  const [b, s] = [B, S].map((M) => scaleColumns(moduli(M), weights));
  const frequency = discrete ? 1 : E.isIdentity() ? 0 : A.maxAbs() / E.maxAbs();
  const pencil = frequency === 0 ? moduli(A) : moduli(A).add(moduli(E), frequency);
  if (s.maxAbs() === 0) return { A: pencil, G: b.mulTranspose(b), Q: moduli(Q) };
  return { A: pencil.add(b.mulTranspose(s)), G: b.mulTranspose(b), Q: moduli(Q).add(s.mulTranspose(s)) };
}

/** The common factor of the states that makes G and Q equally large, or the one that is not zero as large as A. */
function costFactor(a: number, g: number, q: number): number {
  if (g > 0 && q > 0) return nearestPowerOfTwo(Math.sqrt(Math.sqrt(g) / Math.sqrt(q)));
  return nearestPowerOfTwo(g > 0 ? Math.sqrt(g / a) : Math.sqrt(a / q));
}

/** Osborne's iteration on the Hamiltonian matrix. The diagonal of A counts, so that negligible entries stay so. */
function balancingFactors({ A, G, Q }: Record<'A' | 'G' | 'Q', Matrix>): Float64Array {
  const n = A.rows;
  const [a, transposed, g, q] = [A.data, A.transpose().data, G.data, Q.data];
  const d = filled(n, costFactor(A.norm1(), G.norm1(), Q.norm1()));
  const inverse = reciprocals(d);
  for (let sweep = 0, changed = true; changed && sweep < MAX_SWEEPS; sweep++) {
    changed = false;
    for (let i = 0; i < n; i++) {
      let [column, row] = [0, 0];
      for (let j = 0, k = i * n; j < n; j++, k++) {
        column += a[k] * inverse[j] + q[k] * d[j];
        row += transposed[k] * d[j] + g[k] * inverse[j];
      }
      // Q(i, i) and G(i, i) move by the square of the factor; half the step keeps them from overshooting.
      const ratio = (row * inverse[i]) / (column * d[i]);
      if (ratio < 4 && ratio > 1 / 4) continue;
      const factor = nearestPowerOfTwo(Math.sqrt(Math.sqrt(ratio)));
      d[i] *= factor;
      inverse[i] /= factor;
      changed ||= factor !== 1;
    }
  }
  return d;
}

/** Scales the inputs so that the border [B; S; R] of the pencil is as large as the rest. */
function withScaledInputs(problem: ScaledRiccati): ScaledRiccati {
  const { B, R, S } = problem.data;
  const { A, G, Q } = hamiltonianSizes(problem.data);
  const size = Math.max(A.maxAbs(), Math.sqrt(G.maxAbs()) * Math.sqrt(Q.maxAbs()));
  const inputs = filled(B.cols).map((_, j) => {
    const weight = Math.sqrt(Math.abs(R.get(j, j))) * Math.sqrt(size);
    return nearestPowerOfTwo(size / Math.max(columnSize(B, j), columnSize(S, j), weight));
  });
  return rescale(problem, filled(B.rows), inputs);
}

/** Balances the equation, so that its solution is about 1 unless the weights are negligible beside A. */
export function balanceRiccati(data: RiccatiData): ScaledRiccati {
  let problem = unscaledRiccati(data);
  if (!data.E.isIdentity()) {
    // Balancing the pencil takes entries of E that are tiny beyond all units for noise, but E is known to be invertible.
    const { E, scaling } = prescale({ A: data.A, E: data.E }, {}, { time: false, signals: false });
    const { left, right } = lu(E).rcond() > EPS ? scaling : equilibrate(data.E);
    problem = rescale(problem, right, undefined, left);
  }
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const factors = balancingFactors(hamiltonianSizes(problem.data));
    if (factors.every(isOne)) break;
    problem = rescale(problem, factors);
    if (factors.every((factor) => factor <= 16 && factor >= 1 / 16)) break;
  }
  return withScaledInputs(problem);
}

/** With negligible weights, the solution for an unstable A is about A/G. This brings that to 1. */
export function scaleForUnstable(problem: ScaledRiccati): ScaledRiccati | undefined {
  const { A, G } = hamiltonianSizes(problem.data);
  const factor = costFactor(A.norm1(), G.norm1(), 0);
  return factor < 1 / 4 ? withScaledInputs(rescale(problem, filled(A.rows, factor))) : undefined;
}

/** Powers of two that bring the sum of moduli in each row and column of a square matrix to about 1 (Sinkhorn). */
export function equilibrate(M: Matrix): { left: Float64Array; right: Float64Array } {
  const { rows: n, data } = M;
  const [left, right] = [filled(n), filled(n)];
  const normalize = (factors: Float64Array, others: Float64Array, stride: number, along: number): boolean => {
    let isSettled = true;
    for (let i = 0; i < n; i++) {
      let sum = 0;
      for (let j = 0; j < n; j++) sum += Math.abs(data[i * stride + j * along]) * others[j];
      if (!(sum > 0 && Number.isFinite(sum + 1 / sum))) continue;
      isSettled &&= Math.abs(sum * factors[i] - 1) < 0.25;
      factors[i] = 1 / sum;
    }
    return isSettled;
  };
  for (let sweep = 0; sweep < MAX_SWEEPS; sweep++) {
    normalize(left, right, 1, n);
    if (normalize(right, left, n, 1)) break;
  }
  return { left: left.map(nearestPowerOfTwo), right: right.map(nearestPowerOfTwo) };
}

/** A factored matrix. */
export interface Factored {
  /** The reciprocal condition number after equilibration, which does not depend on units. */
  rcond: number;
  solve(right: Matrix): Matrix;
}

export function factorEquilibrated(M: Matrix): Factored {
  const { left, right } = equilibrate(M);
  const factors = lu(scaleBoth(M, left, right));
  return { rcond: factors.rcond(), solve: (side) => scaleRows(factors.solve(scaleRows(side, left)), right) };
}
