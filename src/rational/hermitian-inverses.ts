/** The generalized inverses X for which G·X, or both G·X and X·G, are orthogonal projectors on the stability boundary. */
import { DescriptorError } from '../errors.js';
import { innerBasis } from '../factorization/inner-basis.js';
import { pivotedQr } from '../lapack/index.js';
import { Matrix } from '../matrix/index.js';
import { type DescriptorSystem, hcat, staticGain, vcat } from '../model/index.js';
import { type RankOptions, rankOptionsOf } from '../options/index.js';
import { gminreal } from '../transform/gminreal.js';
import { range } from './chains.js';
import { worstOf } from './conditioning.js';
import { glnull, grnull } from './grnull.js';
import { solveCompound } from './grsol.js';
import { type Inverse, type InverseRequest, reflexiveInverse } from './reflexive-inverse.js';

/** With bases Nl and Nr of the nullspaces, [G Nl~; Nr~ 0] is invertible, and its inverse begins with that of G. */
function borderedInverse(
  G: DescriptorSystem,
  Nl: DescriptorSystem,
  Nr: DescriptorSystem,
  options: RankOptions,
): Inverse {
  const corner = staticGain(Matrix.zeros(Nr.inputs, Nl.outputs), G.ts);
  const bordered = vcat(hcat(G, Nl.conjugate()), hcat(Nr.conjugate(), corner));
  const { X, nrank, ...conditioning } = reflexiveInverse(bordered, options);
  if (nrank < bordered.inputs) {
    const cause = 'the projections on the range and the coimage of G are too ill-conditioned to compute';
    throw new DescriptorError(
      'no-solution',
      `ginv: ${cause}; give the inputs and outputs units of like size, or try type "1-2"`,
    );
  }
  const { sys } = gminreal(X.select(range(G.inputs), range(G.outputs)), options);
  return { X: sys, nrank: G.inputs - Nr.inputs, nfp: 0, ...worstOf(conditioning) };
}

/** All four conditions. */
export function pseudoinverse(G: DescriptorSystem, request: InverseRequest): Inverse {
  const options = rankOptionsOf(request);
  return borderedInverse(G, glnull(G, options).N, grnull(G, options).N, options);
}

/** Conditions 1, 2 and 3. With an inner basis R of the range and G·Y = R, the inverse is Y·R~. */
export function leastSquaresInverse(G: DescriptorSystem, request: InverseRequest & { offset?: number }): Inverse {
  const { poles, sdeg, mindeg, offset } = request;
  const options = rankOptionsOf(request);
  const Nl = glnull(G, options).N;
  if (Nl.outputs === 0) return reflexiveInverse(G, request);
  if (G.outputs - Nl.outputs === G.inputs)
    return borderedInverse(G, Nl, staticGain(Matrix.zeros(G.inputs, 0), G.ts), options);

  const basis = grnull(Nl, options).N;
  const R = innerBasis(basis, { offset }).inner;
  // Rows that are independent in R are so in G, and imply the others. They spare the equation a test of compatibility.
  const rows = pivotedQr(basis.D.transpose()).pivots.slice(0, R.inputs);
  const equation = { system: hcat(G, R).select(rows), split: G.inputs };
  const { X: Y, info } = solveCompound('ginv', equation, { ...options, poles, sdeg, mindeg });
  return { X: gminreal(Y.mul(R.conjugate()), options).sys, nrank: info.nrank, nfp: info.nr, ...worstOf(info) };
}
