import { DescriptorError, describeValue } from '../errors.js';
import { checkOrder, Matrix, type MatrixLike } from '../matrix/index.js';
import { listOf } from '../options/index.js';
import {
  continuousConjugateOf,
  diagonalOf,
  discreteConjugateOf,
  productOf,
  scaledBy,
  sumOf,
  transposeOf,
} from './algebra.js';
import { systemDataOf, type SystemJson, systemToJson } from './json.js';
import { printSystem } from './print.js';
import { inverseOf, quotientOf } from './quotient.js';
import { isRationalData, type RationalData, type RationalMatrix, toRational } from './rational.js';
import { gainRealization, readRealization, type Realization, type SystemData } from './realization.js';
import { realize } from './realize.js';
import { commonSamplingTime, samplingTime } from './sampling-time.js';

/** A system, a rational matrix, a constant matrix, or the plain data of one of these. */
export type SystemLike = DescriptorSystem | RationalMatrix | SystemData | SystemJson | RationalData | MatrixLike;

/**
 * The linear system E·λx = A·x + B·u, y = C·x + D·u, where λ is d/dt or the step to the next sample. Its transfer
 * function matrix is G(λ) = C·(λE − A)⁻¹·B + D; E may be singular, and G improper.
 *
 * A system is immutable. Its methods never invert E, and leave their results unreduced: {@link gminreal} does that.
 * A 1×1 operand expands as in MATLAB: it multiplies, or is added to, every entry.
 *
 * @example
 * ```ts
 * const G = dss({ A: [[-1]], B: [[1]], C: [[2]] }); // 2/(s + 1)
 * const H = G.inv().sub(0.5); // s/2
 * H.order; // 2
 * ```
 */
export class DescriptorSystem implements Realization {
  readonly A: Matrix;
  /** The identity for a standard model. */
  readonly E: Matrix;
  readonly B: Matrix;
  readonly C: Matrix;
  readonly D: Matrix;
  /** `0` for continuous time, the sampling time, or `-1` where that is left open. */
  readonly ts: number;

  /** Checks and copies the matrices. `name` stands for the model in an error. */
  constructor(data: SystemData, name?: string) {
    if (typeof data !== 'object' || data === null) {
      throw new DescriptorError('dimension', `a system needs { A, B, C }, not ${describeValue(data)}`);
    }
    const prefix = typeof name === 'string' ? `${name}.` : '';
    ({ A: this.A, E: this.E, B: this.B, C: this.C, D: this.D } = readRealization(data, prefix));
    this.ts = samplingTime(data.ts === undefined ? 0 : data.ts, `${prefix}ts`);
    for (const part of [this.A, this.E, this.B, this.C, this.D, this]) Object.freeze(part);
  }

  /** The number of states. */
  get order(): number {
    return this.A.rows;
  }

  get outputs(): number {
    return this.D.rows;
  }

  get inputs(): number {
    return this.D.cols;
  }

  get isDiscrete(): boolean {
    return this.ts !== 0;
  }

  /** Whether E is the identity. */
  get isStandard(): boolean {
    return this.E.isIdentity();
  }

  /** A copy with the given matrices or sampling time in place of its own. */
  with(changes: Partial<SystemData>): DescriptorSystem {
    return new DescriptorSystem({ ...this, ...changes });
  }

  /** G + H. */
  add(other: SystemLike): DescriptorSystem {
    const { G, H, ts } = toSystems({ G: this, H: other });
    if (G.outputs === H.outputs && G.inputs === H.inputs) return resultOf(sumOf([G, H]), ts);
    if (isScalar(H)) return resultOf(sumOf([G, inEveryEntry(H, G)]), ts);
    if (isScalar(G)) return resultOf(sumOf([inEveryEntry(G, H), H]), ts);
    throw misfit('G ± H', G, H, 'they must have the same size');
  }

  /** G − H. */
  sub(other: SystemLike): DescriptorSystem {
    return this.add(toSystem(other, 'H').neg());
  }

  /** −G. */
  neg(): DescriptorSystem {
    return resultOf(scaledBy(this, -1), this.ts);
  }

  /** G·H: the input goes through H first. */
  mul(other: SystemLike): DescriptorSystem {
    const { G, H, ts } = toSystems({ G: this, H: other });
    if (G.inputs === H.outputs) return resultOf(productOf(G, H), ts);
    if (isScalar(H)) return resultOf(timesScalar(G, H), ts);
    if (isScalar(G)) return resultOf(timesScalar(H, G), ts);
    throw misfit('G·H', G, H, 'G must have as many inputs as H has outputs');
  }

  /**
   * G⁻¹, for a square G of full normal rank. It keeps the order where E and D are safely invertible, and else has one more
   * state for each input, so that nothing is inverted.
   */
  inv(): DescriptorSystem {
    return resultOf(inverseOf(square(this, 'G'), 'G'), this.ts);
  }

  /** G⁻¹·H. */
  ldiv(other: SystemLike): DescriptorSystem {
    const { G, H, ts } = toSystems({ G: square(this, 'G'), H: other });
    if (G.outputs === H.outputs) return resultOf(transposeOf(quotientOf(transposeOf(H), transposeOf(G), 'G')), ts);
    if (isScalar(G) || isScalar(H)) return G.inv().mul(H);
    throw misfit('G⁻¹·H', G, H, 'they must have the same number of outputs');
  }

  /** G·H⁻¹. */
  rdiv(other: SystemLike): DescriptorSystem {
    const { G, H, ts } = toSystems({ G: this, H: other });
    if (square(H, 'H').inputs === G.inputs) return resultOf(quotientOf(G, H, 'H'), ts);
    if (isScalar(G) || isScalar(H)) return G.mul(resultOf(inverseOf(H, 'H'), ts));
    throw misfit('G·H⁻¹', G, H, 'they must have the same number of inputs');
  }

  /** Gᵀ, the dual system. */
  transpose(): DescriptorSystem {
    return resultOf(transposeOf(this), this.ts);
  }

  /** Gᵀ with its states in reverse order, which keeps an upper triangular pencil upper triangular. */
  pertranspose(): DescriptorSystem {
    const { A, E, B, C, D } = this;
    const [input, output] = [C.transpose().reverseRows(), B.transpose().reverseColumns()];
    return resultOf({ A: A.pertranspose(), E: E.pertranspose(), B: input, C: output, D: D.transpose() }, this.ts);
  }

  /** G~, which is Gᵀ(−s) or Gᵀ(1/z). In discrete time it has min(outputs, inputs) more states. */
  conjugate(): DescriptorSystem {
    return resultOf(this.isDiscrete ? discreteConjugateOf(this) : continuousConjugateOf(this), this.ts);
  }

  /** The listed outputs and inputs, counted from 0; `undefined` takes them all. */
  select(rows?: number | ArrayLike<number>, cols?: number | ArrayLike<number>): DescriptorSystem {
    const outputs = rows === undefined ? undefined : readIndices(rows, this.outputs, 'select: rows');
    const inputs = cols === undefined ? undefined : readIndices(cols, this.inputs, 'select: cols');
    const { B, C, D } = this;
    return this.with({ B: B.select(undefined, inputs), C: C.select(outputs), D: D.select(outputs, inputs) });
  }

  /** Plain data that {@link dss} reads back bit for bit. */
  toJSON(): SystemJson {
    return systemToJson(this, this.ts);
  }

  toString(): string {
    return printSystem(this, this.ts);
  }

  /** @internal */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return this.toString();
  }
}

/** The system that an operation has computed. An entry that overflowed is refused as one of the result. */
export function resultOf({ A, E, B, C, D }: Realization, ts: number): DescriptorSystem {
  return new DescriptorSystem({ A, E, B, C, D, ts }, 'result');
}

/** The system that these matrices were copied from, in another thread. They are neither checked nor copied again. */
export function restoredSystem(A: Matrix, E: Matrix, B: Matrix, C: Matrix, D: Matrix, ts: number): DescriptorSystem {
  const G = Object.create(DescriptorSystem.prototype);
  G.A = Object.freeze(A);
  G.E = Object.freeze(E);
  G.B = Object.freeze(B);
  G.C = Object.freeze(C);
  G.D = Object.freeze(D);
  G.ts = ts;
  return Object.freeze(G);
}

export function staticGain(D: Matrix, ts = 0): DescriptorSystem {
  return resultOf(gainRealization(D), ts);
}

const isScalar = (G: DescriptorSystem): boolean => G.outputs === 1 && G.inputs === 1;

export const sizeOf = (G: DescriptorSystem): string => `${G.outputs}×${G.inputs}`;

export function misfit(operation: string, G: DescriptorSystem, H: DescriptorSystem, rule: string): DescriptorError {
  return new DescriptorError('dimension', `${operation}: G is ${sizeOf(G)} and H is ${sizeOf(H)}, but ${rule}`);
}

function square(G: DescriptorSystem, name: string): DescriptorSystem {
  if (G.outputs === G.inputs) return G;
  const advice = 'only a square system has an inverse; try ginv, grsol or glsol';
  throw new DescriptorError('dimension', `${name} is ${sizeOf(G)}, but ${advice}`);
}

function inEveryEntry(g: Realization, { outputs, inputs }: DescriptorSystem): Realization {
  const ones = (rows: number, cols: number): Realization => gainRealization(Matrix.build(rows, cols, () => 1));
  return productOf(ones(outputs, 1), productOf(g, ones(1, inputs)));
}

function timesScalar(G: DescriptorSystem, g: DescriptorSystem): Realization {
  if (g.order === 0) return scaledBy(G, g.D.get(0, 0));
  const copies = (count: number): Realization => diagonalOf(new Array<Realization>(count).fill(g));
  return G.inputs <= G.outputs ? productOf(G, copies(G.inputs)) : productOf(copies(G.outputs), G);
}

/** One index or a list of them, each below `count`. */
export function readIndices(value: unknown, count: number, label: string): number[] {
  const indices = listOf((index, name) => {
    if (typeof index === 'number' && Number.isInteger(index) && index >= 0 && index < count) return index;
    const expected = `a whole number below ${count}; indices start at 0`;
    throw new DescriptorError('dimension', `${name} is ${describeValue(index)}, but must be ${expected}`);
  })(typeof value === 'number' ? [value] : value, label);
  checkOrder(indices.length, 'indices');
  return indices;
}

const realized = new WeakMap<RationalMatrix, DescriptorSystem>();

/** Models are told by their fields, so that those of a worker or of another copy of the library are taken too. */
function read(value: unknown, name?: string): DescriptorSystem {
  if (value instanceof DescriptorSystem) return value;
  const label = name ?? 'the model';
  const isRecord = typeof value === 'object' && value !== null && !Array.isArray(value);
  if (isRationalData(value)) {
    const rational = toRational(value);
    const system = realized.get(rational) ?? resultOf(realize(rational), rational.ts);
    realized.set(rational, system);
    return system;
  }
  if (isRecord && !('data' in value) && Object.keys(value).some((key) => /^([a-e]|dims|version)$/i.test(key))) {
    const data = systemDataOf(value, label);
    if (data.A !== undefined || data.D !== undefined) return new DescriptorSystem(data, name);
  }
  if (isRecord ? 'data' in value : typeof value === 'number' || Array.isArray(value)) {
    return staticGain(Matrix.from(value as MatrixLike, label));
  }
  const expected = 'a system such as { A, B, C }, a rational matrix or a constant matrix';
  const hint = typeof value === 'string' ? '; tf reads text' : '';
  throw new DescriptorError('dimension', `${label} must be ${expected}, not ${describeValue(value)}${hint}`);
}

/** The argument `name` as a system. */
export function toSystem(value: SystemLike, name = 'G'): DescriptorSystem {
  return read(value, name);
}

/** The named operands as systems that all have their common sampling time `ts`. */
export function toSystems<Name extends string>(
  operands: Record<Name, SystemLike>,
): Record<Name, DescriptorSystem> & { ts: number } {
  const names = Object.keys(operands) as Name[];
  const systems = names.map((name) => read(operands[name], name));
  const ts = commonSamplingTime(systems, names);
  const entries = systems.map((G, k) => [names[k], G.ts === ts ? G : G.with({ ts })]);
  return { ...(Object.fromEntries(entries) as Record<Name, DescriptorSystem>), ts };
}

/**
 * Makes the system E·λx = A·x + B·u, y = C·x + D·u from its matrices, a constant matrix, a rational matrix, or what
 * `JSON.parse` or `structuredClone` gives for a model.
 *
 * A rational matrix gets a minimal realization. Entries with a common denominator share their states, each factor
 * becomes a scaled companion block, and the polynomial part a nilpotent E. Where blocks have a pole in common,
 * orthogonal staircase reductions remove the surplus (Varga, Kybernetika 26, 1990).
 *
 * @example
 * ```ts
 * const G = dss({ A: [[1, 0], [0, 1]], E: [[0, 1], [0, 0]], B: [[0], [-1]], C: [[1, 0]] }); // G(s) = s
 * const copy = dss(JSON.parse(JSON.stringify(G)));
 * dss(tf([1, 1], [1, 2, 1])).order; // 1
 * ```
 */
export function dss(value: SystemLike): DescriptorSystem;
export function dss(value: SystemLike, ...extra: unknown[]): DescriptorSystem {
  // MATLAB's dss(A, B, C, D, E) must not pass for the static gain A. Array.map hands over an index and the array.
  if (
    extra[0] !== undefined &&
    !(extra.length === 2 && Array.isArray(extra[1]) && extra[1][extra[0] as number] === value)
  ) {
    throw new DescriptorError('option', 'dss takes one argument; write dss({ A, E, B, C, D, ts })');
  }
  return read(value);
}
