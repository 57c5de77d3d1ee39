/** A proper basis of the range of G, and the systems that read its states and inputs off those of G. */
import { qr, randomOrthogonal } from '../lapack/index.js';
import { Matrix, Random } from '../matrix/index.js';
import type { DescriptorSystem } from '../model/index.js';
import type { RankOptions } from '../options/index.js';
import {
  realizationOn,
  selectedKinds,
  type SpecialForm,
  specialKroneckerForm,
  type ZeroSelection,
} from '../pencil/special-kronecker-form.js';
import { prescale, scaleColumns, type ScaledModel, unscale } from '../slicot/realization/scaling.js';

export interface RangeBasis {
  G: DescriptorSystem;
  scaled: ScaledModel;
  /** The form of the scaled model. */
  form: SpecialForm;
  scaledBasis: DescriptorSystem;
  /** In the units of time and outputs of G. Its poles are arbitrary. */
  basis: DescriptorSystem;
}

/** The basis that has the selected zeros of an irreducible G. */
export function rangeBasis(
  G: DescriptorSystem,
  options: RankOptions & { zeros?: ZeroSelection; offset?: number },
): RangeBasis {
  const [{ zeros = 'none', offset }, { ts }] = [options, G];
  const scaled = prescale(G, options);
  const { scaling } = scaled;
  const setting = { kinds: selectedKinds(zeros, ts), ts, offset, time: scaling.time };
  const form = specialKroneckerForm(scaled, setting, options);
  const scaledBasis = G.with(realizationOn(scaled, form.basis));
  const basis = G.with(unscale(scaledBasis, { ...scaling, input: new Float64Array(scaledBasis.inputs).fill(1) }));
  return { G, scaled, form, scaledBasis, basis };
}

/** G with the output `reading`·[x; u], where x and u are the states and inputs of the basis. */
export function onGivenStates({ G, scaled: { scaling }, form }: RangeBasis, reading: Matrix): DescriptorSystem {
  const units = [...scaling.right, ...scaling.input].map((factor) => 1 / factor);
  const output = scaleColumns(reading.mulTranspose(form.basis.Z), units);
  return G.with({ C: output.columnRange(0, G.order), D: output.columnRange(G.order) });
}

/**
 * The basis after a feedback, on states ξ of its own. Its former states and inputs are T·ξ and F·ξ + H⁻¹·v. T may be
 * singular to working precision.
 */
export interface ClosedLoop {
  system: DescriptorSystem;
  T: Matrix;
  F: Matrix;
  H: Matrix;
}

/** G with the output v of a closed loop. ξ and its equations replace those of the basis, so that T is never inverted. */
export function onLoopStates({ G, scaled, form }: RangeBasis, { system, T, F, H }: ClosedLoop): DescriptorSystem {
  const { A, E, B } = unscale(scaled, scaled.scaling);
  const [n, order, { Q, Z }] = [G.order, T.rows, form.basis];
  const others = Matrix.hcat(form.deflated.Q, form.algebraic.Q);
  const unseen = G.isStandard ? others : qr(E.transposeMul(Q)).Q.columnRange(order);
  // The columns of T fall off steadily, which whoever scales the result would take for units. Any rotation hides that.
  const U = randomOrthogonal(new Random(1), system.order);
  const states = Matrix.hcat(unseen, Z.block(0, n, 0, order).mul(T.mul(U)));
  const ofLoop = (M: Matrix): Matrix => Matrix.hcat(Matrix.zeros(M.rows, unseen.cols), M.mul(U));

  const inputs = H.mulTranspose(Z.columnRange(order));
  const C = inputs
    .columnRange(0, n)
    .mul(states)
    .sub(ofLoop(H.mul(F)));
  const units = scaled.scaling.input.map((factor) => 1 / factor);
  const D = scaleColumns(inputs.columnRange(n), units);
  const pencil = (given: Matrix, loop: Matrix): Matrix =>
    Matrix.vcat(others.transposeMul(given).mul(states), U.transposeMul(loop));
  return G.with({
    A: pencil(A, ofLoop(system.A).add(system.B.mul(C))),
    E: G.isStandard ? Matrix.identity(states.cols) : pencil(E, ofLoop(system.E)),
    B: Matrix.vcat(others.transposeMul(B), U.transposeMul(system.B).mul(D)),
    C,
    D,
  });
}
