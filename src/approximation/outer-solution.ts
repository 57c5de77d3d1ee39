/** The last step of model matching: a solution of Go·X = Y without unstable poles, for an outer Go. */
import { DescriptorError } from '../errors.js';
import { type Complex, type ComplexMatrix, formatComplex, Matrix, modulus } from '../matrix/index.js';
import type { DescriptorSystem } from '../model/index.js';
import { EPS, type RankOptions } from '../options/index.js';
import { grsol } from '../rational/grsol.js';
import { evaluateModel, type Point } from '../slicot/spectral/evaluation.js';
import { locatePoles } from '../transform/located-poles.js';

export interface OuterEquation {
  operation: string;
  Go: DescriptorSystem;
  Y: DescriptorSystem;
  /** The gain beside which an error in Go·X is judged. */
  size: number;
  /** Whether X may have poles on the boundary. */
  nonstandard: boolean;
  tolerances: RankOptions;
  placement: { poles: Complex[]; sdeg: number };
  mindeg: boolean;
}

/** A solution with a larger relative residual is kept only if no other does better, and never above the second bound. */
const [ACCURATE, USABLE] = [1e-7, 1e-3];
const SAMPLES = 8;

/** The poles of G, and words for the first that lies outside the stability region, or with `closed` outside its closure. */
export function strayPole(
  operation: string,
  G: DescriptorSystem,
  options: RankOptions,
  closed = false,
): { poles: Complex[]; stray?: string } {
  const harmless = closed ? (['stable', 'boundary'] as const) : (['stable'] as const);
  const { poles, sides, polynomial } = locatePoles(G, { operation, form: 'hessenberg', options }, harmless);
  const k = sides.findIndex((side) => side === 'unstable' || (side === 'boundary' && !closed));
  if (k >= 0) return { poles, stray: `the pole ${formatComplex(poles[k])}` };
  return { poles, stray: polynomial && (G.isDiscrete || !closed) ? 'a pole at infinity' : undefined };
}

/** Points of the boundary, spread over the frequencies of these poles but clear of them. */
function samplePoints(ts: number, poles: Complex[]): Point[] {
  if (ts !== 0) return Array.from({ length: SAMPLES }, (_, k) => ({ angle: (3.1 * (k + 0.37)) / SAMPLES }));
  const sizes = poles.map(modulus).sort((a, b) => a - b);
  const rates = sizes.filter((size) => size > 1e-4 * sizes[sizes.length - 1]);
  const step = Math.ceil(rates.length / SAMPLES);
  return rates.filter((_, k) => k % step === 0).map((rate) => ({ re: 0, im: 1.137 * rate }));
}

/** The largest residual at the points, relative to the size of the problem. */
function residualOf({ Go, Y, size }: OuterEquation, X: DescriptorSystem, points: Point[]): number {
  const stacked = ({ re, im }: ComplexMatrix): Matrix => Matrix.vcat(re, im);
  return points.reduce((largest, point) => {
    const [g, x, y] = [Go, X, Y].map((system) => evaluateModel(system, point));
    if (!g || !x || !y) return largest;
    const left = Matrix.hcat(stacked(g), stacked({ re: g.im.neg(), im: g.re }));
    const residual = left.mul(stacked(x)).sub(stacked(y)).norm();
    return residual === 0 ? largest : Math.max(largest, residual / size);
  }, 0);
}

/** The solutions to try, the smallest first. The last keeps every state whose removal rounding errors do not justify. */
function* candidates({ Go, Y, tolerances, placement, mindeg }: OuterEquation): Generator<DescriptorSystem> {
  if (mindeg) yield grsol(Go, Y, { ...tolerances, mindeg }).X;
  yield grsol(Go, Y, { ...tolerances, ...placement }).X;
  const { atol, atol1, atol2, rtol } = tolerances;
  if (!(atol || atol1 || atol2 || rtol)) yield grsol(Go, Y, { ...tolerances, ...placement, rtol: 256 * EPS }).X;
}

export function solveOuter(equation: OuterEquation): DescriptorSystem {
  const { operation, tolerances, nonstandard } = equation;
  let best: { X: DescriptorSystem; residual: number } | undefined;
  let fault = '';
  for (const X of candidates(equation)) {
    const { poles, stray } = strayPole(operation, X, tolerances, nonstandard);
    const residual = stray ? Infinity : residualOf(equation, X, samplePoints(X.ts, poles));
    if (residual <= ACCURATE) return X;
    if (residual <= (best?.residual ?? USABLE)) best = { X, residual };
    fault = stray
      ? `${stray}, which is not stable to working precision`
      : `a relative residual of ${residual.toPrecision(2)}`;
  }
  if (best) return best.X;
  const cause = `the stable inverse of the outer factor of G is so ill-conditioned that X has ${fault}`;
  const advice = 'reduce G with gbalmr first, or try other poles or tolerances';
  throw new DescriptorError('no-solution', `${operation}: ${cause}; ${advice}`);
}
