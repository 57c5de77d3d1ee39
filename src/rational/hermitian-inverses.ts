/** The generalized inverses X for which G·X, or both G·X and X·G, are orthogonal projectors on the stability boundary. */
import { DescriptorError } from '../errors.js';
import { innerBasis } from '../factorization/inner-basis.js';
import { pivotedQr } from '../lapack/index.js';
import { Matrix } from '../matrix/index.js';
import { productOf } from '../model/algebra.js';
import { type DescriptorSystem, hcat, type Realization, staticGain } from '../model/index.js';
import { resultOf } from '../model/system.js';
import { EPS, rankOptionsOf } from '../options/index.js';
import { pencilTolerances } from '../pencil/kronecker-form.js';
import { reduceModel } from '../slicot/realization/sl-gminr.js';
import { gminreal } from '../transform/gminreal.js';
import { complementOf, type GradedBasis, sampled } from './complement.js';
import { worstOf } from './conditioning.js';
import type { PoleRequest } from './free-poles.js';
import { closedGenerator, reduceEquation, rightPoleGain } from './generator.js';
import { glnull, grnull } from './grnull.js';
import { solveCompound } from './grsol.js';
import { inputRange } from './parts.js';
import { type Inverse, type InverseRequest, reflexiveInverse } from './reflexive-inverse.js';
import {
  reciprocals,
  type ScaledSystem,
  scaledSystem,
  systemPencil,
  unscaled,
  weighted,
  withoutNondynamicModes,
} from './scaled-system.js';

/**
 * X = T·W, where (L·G·T)·W = L. The right-hand side drives the states of L, and X is read from those of T, so neither
 * is realized twice. Where W has free poles, it still vanishes on the nullspace of L: the states of L are orthogonal
 * to the right Kronecker part.
 */
function projectedInverse(scaled: ScaledSystem, left: GradedBasis, right: GradedBasis, request: PoleRequest): Inverse {
  const [L, T] = [left.basis.transpose(), right.basis];
  const G = weighted(scaled.model, { rows: left.weights, columns: right.weights });
  const product = productOf(L, productOf(G, T));
  const n = product.A.rows;
  const rhs = Matrix.vcat(L.B, Matrix.zeros(n - L.order, L.inputs), L.D);
  const outputs = Matrix.hcat(Matrix.zeros(T.outputs, n - T.order), T.C, T.D);
  const { M, N } = systemPencil(product);
  const equation = reduceEquation(product, rhs, pencilTolerances(M, N, scaled.options), outputs);
  if (T.inputs - equation.sizes.mr !== L.outputs) {
    const cause = 'the model is so close to one of another rank that its rank decisions contradict each other';
    throw new DescriptorError('no-solution', `ginv: ${cause}; try another atol or rtol, or type "1-2"`);
  }
  const gain = rightPoleGain(equation, request, scaled);
  const solver = withoutNondynamicModes(inputRange(closedGenerator(equation, gain), 0, L.inputs), scaled);
  const rows = scaled.input.map((unit, i) => unit * right.weights[i]);
  const columns = scaled.output.map((unit, j) => unit * left.weights[j]);
  const X = unscaled(reduceModel('ginv', solver, scaled.options), scaled, { rows, columns });
  return { X: resultOf(X, scaled.ts), nrank: L.outputs, nfp: equation.sizes.nr, ...worstOf({ fnorm: gain.norm() }) };
}

const rangeOf = (scaled: ScaledSystem): GradedBasis =>
  complementOf(resultOf(scaled.model, scaled.ts).transpose(), scaled.output, scaled);

/** All four conditions. */
export function pseudoinverse(G: DescriptorSystem, request: InverseRequest): Inverse {
  const scaled = scaledSystem('ginv', G, request);
  return projectedInverse(
    scaled,
    rangeOf(scaled),
    complementOf(resultOf(scaled.model, scaled.ts), scaled.input, scaled),
    {},
  );
}

/** With an inner basis R of the range and the solution Y of G·Y = R of the least order, the inverse is Y·R~. */
function leastOrderInverse(G: DescriptorSystem, request: InverseRequest & { offset?: number }): Inverse {
  const options = rankOptionsOf(request);
  const basis = grnull(glnull(G, options).N, options).N;
  const R = innerBasis(basis, { offset: request.offset }).inner;
  // Rows that are independent in R are so in G, and imply the others. They spare the equation a test of compatibility.
  const rows = pivotedQr(basis.D.transpose()).pivots.slice(0, R.inputs);
  const equation = { system: hcat(G, R).select(rows), split: G.inputs };
  const { X: Y, info } = solveCompound('ginv', equation, { ...options, mindeg: true });
  return { X: gminreal(Y.mul(R.conjugate()), options).sys, nrank: info.nrank, nfp: info.nr, ...worstOf(info) };
}

const NOT_LOWERED =
  'mindeg did not act, because the units of the outputs differ too much to lower the order accurately';

/** Whether G·X is the same for both inverses in the scaled units, in which the small channels count too. */
function haveSameProjector({ model, input, output, time }: ScaledSystem, ...inverses: DescriptorSystem[]): boolean {
  const weights = { rows: reciprocals(input), columns: reciprocals(output) };
  const inScale = (X: DescriptorSystem): Realization => ({ ...weighted(X, weights), E: X.E.scale(time) });
  const [G, first, second] = sampled([model, ...inverses.map(inScale)]);
  return G.mul(first.sub(second)).norm() <= Math.sqrt(EPS) * G.norm() * first.norm();
}

/** Conditions 1, 2 and 3. */
export function leastSquaresInverse(G: DescriptorSystem, request: InverseRequest & { offset?: number }): Inverse {
  const scaled = scaledSystem('ginv', G, request);
  const left = rangeOf(scaled);
  if (left.basis.inputs === G.outputs) return reflexiveInverse(G, request);
  const everyInput = {
    basis: staticGain(Matrix.identity(G.inputs), G.ts),
    weights: new Float64Array(G.inputs).fill(1),
  };
  const plain = projectedInverse(scaled, left, everyInput, request.mindeg ? {} : request);
  if (!request.mindeg || plain.nfp === 0) return plain;
  const least = leastOrderInverse(G, request);
  const isGraded = scaled.output.some((unit) => unit !== scaled.output[0]);
  const agrees = least.nrank === plain.nrank && least.nfp === plain.nfp;
  if (!agrees || (isGraded && !haveSameProjector(scaled, plain.X, least.X))) return { ...plain, warning: NOT_LOWERED };
  return least.X.order <= plain.X.order ? least : plain;
}
