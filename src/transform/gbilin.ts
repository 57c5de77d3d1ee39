/** Bilinear changes of the frequency variable. */
import { DescriptorError } from '../errors.js';
import { lu, qr } from '../lapack/index.js';
import { Matrix } from '../matrix/index.js';
import { DescriptorSystem, RationalMatrix, type Realization, type SystemLike, toSystem } from '../model/index.js';
import { isRationalData, toRational } from '../model/rational.js';
import { EPS, flag, type RankOptions, rankOptionsOf, rankSchema, readOptions, toleranceFor } from '../options/index.js';
import { prescale, scaleColumns, scaleRows } from '../slicot/realization/scaling.js';
import { gminreal } from './gminreal.js';
import { gss2ss } from './gss2ss.js';

/** The options of {@link gbilin}. */
export interface BilinearOptions extends RankOptions {
  /** Remove the non-dynamic modes of the result. Default: `true`. */
  compact?: boolean;
  /** Give a minimal realization. Default: `false`. */
  minimal?: boolean;
  /** Give a standard model (E = I), where the result has one. Default: `false`. */
  ss?: boolean;
}

/** The result of {@link gbilin}. */
export interface BilinearResult {
  /** G(g(δ)), with the sampling time of g. */
  sys: DescriptorSystem;
  /** g⁻¹(λ) = (d·λ − b)/(a − c·λ), with the sampling time of G. */
  inverse: RationalMatrix;
}

/** λ = (a·δ + b)/(c·δ + d). */
type Moebius = Record<'a' | 'b' | 'c' | 'd', number>;

export function checkDegreeOne({ a, b, c, d }: Moebius, name: string): void {
  const size = Math.max(Math.abs(a), Math.abs(b));
  const [first, second] = [(a / size) * d, (b / size) * c];
  if (Math.abs(first - second) > 4 * EPS * Math.abs(first)) return;
  throw new DescriptorError(
    'option',
    `${name} is constant, as a·d = b·c in (a·δ + b)/(c·δ + d); it must have degree 1`,
  );
}

function readMap(g: SystemLike): Moebius & { ts: number } {
  const refusal = new DescriptorError('dimension', 'gbilin: g must be 1×1 and of degree 1, as (a·δ + b)/(c·δ + d) is');
  if (isRationalData(g)) {
    const { num, den, ts, outputs, inputs } = toRational(g);
    if (outputs !== 1 || inputs !== 1 || Math.max(num[0][0].length, den[0][0].length) > 2) throw refusal;
    const [[a, b], [c, d]] = [num[0][0], den[0][0]].map((f) => [0, ...f].slice(-2));
    return { a, b, c, d, ts };
  }
  const { A, E, B, C, D, ts, order, outputs, inputs } = gminreal(toSystem(g, 'g')).sys;
  if (outputs !== 1 || inputs !== 1 || order === 0 || order > 2) throw refusal;
  const [[a], [e], [b], [c], [d]] = [A, E, B, C, D].map(({ data }) => data);
  if (order === 1) return { a: d * e, b: c * b - d * a, c: e, d: -a, ts };
  // A polynomial of degree 1 has two states, and A⁻¹·E is nilpotent.
  const factors = lu(A);
  if (factors.singular) throw refusal;
  const [N, x] = [factors.solve(E), factors.solve(B)];
  if (N.mul(N).norm() > 100 * EPS * N.norm() * N.norm()) throw refusal;
  return { a: -C.mul(N).mul(x).data[0], b: d - C.mul(x).data[0], c: 0, d: 1, ts };
}

function substitutePolynomial({ A, E, B, C, D }: Realization, a: number, b: number): Realization {
  if (E.isIdentity()) return { A: A.add(E, -b).scale(1 / a), E, B: B.scale(1 / a), C, D };
  return { A: A.add(E, -b), E: E.scale(a), B, C, D };
}

/** The inputs become states, so that nothing is inverted. */
function substituteInPencil({ A, E, B, C, D }: Realization, { a, b, c, d }: Moebius): Realization {
  const [n, m] = [A.rows, D.cols];
  return {
    A: Matrix.blockDiagonal(A.scale(d).add(E, -b), Matrix.identity(m).neg()).setBlock(0, n, B.scale(d)),
    E: Matrix.vcat(Matrix.hcat(E.scale(a).add(A, -c), B.scale(-c)), Matrix.zeros(m, n + m)),
    B: Matrix.vcat(Matrix.zeros(n, m), Matrix.identity(m)),
    C: Matrix.hcat(C, D),
    D: Matrix.zeros(D.rows, m),
  };
}

/**
 * Where no eigenvalue lies near g(∞) = a/c, the result is proper, and the states that stand for the inputs can be
 * eliminated in closed form. A standard result keeps the coordinates of G.
 */
export function substituteProper(
  G: Realization,
  { a, b, c, d }: Moebius,
  options: BilinearOptions,
): Realization | undefined {
  const { A, E, B, C, D, scaling } = prescale(G, options, { time: false, signals: false });
  const pivot = E.scale(a).add(A, -c);
  const factors = lu(pivot);
  const { upper } = toleranceFor(options, 'E', Math.abs(a) * E.norm1() + Math.abs(c) * A.norm1(), A.rows);
  if (A.rows > 0 && !(factors.rcond() * pivot.norm1() > upper)) return undefined;
  const X = factors.solve(B);
  const [state, input] = [A.scale(d).add(E, -b), E.mul(X).scale(a * d - b * c)];
  const output = { C, D: D.add(C.mul(X), c) };
  if (!options.ss) {
    const { Q, R } = qr(pivot);
    return { ...output, A: Q.transposeMul(state), E: R, B: Q.transposeMul(input) };
  }
  const [right, back] = [scaling.right, scaling.right.map((factor) => 1 / factor)];
  return {
    A: scaleColumns(scaleRows(factors.solve(state), right), back),
    E: Matrix.identity(A.rows),
    B: scaleRows(factors.solve(input), right),
    C: scaleColumns(C, back),
    D: output.D,
  };
}

/**
 * The bilinear transformation G(g(δ)), for λ = g(δ) = (a·δ + b)/(c·δ + d) with a·d ≠ b·c. It moves poles and zeros,
 * infinite ones too, and may change the time domain: the result has the sampling time of g. {@link gbilin1} makes the
 * usual maps.
 *
 * The pencil of the result is [d·A − b·E − δ(a·E − c·A), (d + c·δ)·B; 0, −I], from which the non-dynamic modes are
 * removed (Varga, DSTOOLS user's guide, section 3.5.12). Each infinite block of G leaves one uncontrollable
 * eigenvalue at −d/c, unless it has size 1 or `minimal` is set.
 *
 * @example
 * ```ts
 * const { sys } = gbilin(tf`s^2`, tf`s/(1 + 0.01s)`, { minimal: true }); // proper, with both poles at -100
 * sys.order; // 2
 * ```
 */
export function gbilin(system: SystemLike, g: SystemLike, options: BilinearOptions = {}): BilinearResult {
  const given = readOptions('gbilin', options, { ...rankSchema, compact: flag, minimal: flag, ss: flag });
  const { compact = true, minimal = false, ss = false } = given;
  const [G, map, tolerances] = [toSystem(system), readMap(g), rankOptionsOf(given)];
  const { a, b, c, d, ts } = map;
  checkDegreeOne(map, 'gbilin: g');
  const asSystem = (model: Realization): DescriptorSystem => new DescriptorSystem({ ...model, ts }, 'result');
  const withoutNondynamic = (H: DescriptorSystem): DescriptorSystem =>
    gminreal(H, { ...tolerances, ndmonly: true }).sys;

  let sys: DescriptorSystem;
  if (c === 0) sys = asSystem(substitutePolynomial(G, a / d, b / d));
  else if (!compact && !minimal && !ss) sys = asSystem(substituteInPencil(G, map));
  else {
    // The map would turn the non-dynamic modes of G into hidden finite ones.
    const H = withoutNondynamic(G);
    const proper = substituteProper(H, map, given);
    sys = proper
      ? asSystem(proper)
      : gss2ss(asSystem(substituteInPencil(H, map)), { ...tolerances, eshape: 'triu' }).sys;
  }
  if (minimal) sys = gminreal(sys, tolerances).sys;
  if (ss && !sys.isStandard) sys = gss2ss(sys, tolerances).sys;
  return { sys, inverse: new RationalMatrix({ num: [d, -b], den: [-c, a], ts: G.ts }) };
}
