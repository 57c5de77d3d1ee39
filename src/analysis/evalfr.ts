import { DescriptorError } from '../errors.js';
import { type ComplexLike, type ComplexMatrix, formatComplex, toComplex } from '../matrix/index.js';
import { type SystemLike, toSystem } from '../model/index.js';
import { evaluateModel } from '../slicot/spectral/evaluation.js';

/** The value G(λ) = C·(λE − A)⁻¹·B + D at one point of the complex plane. */
export function evalfr(system: SystemLike, at: ComplexLike): ComplexMatrix {
  const point = toComplex(at, 'evalfr: λ');
  const value = evaluateModel(toSystem(system, 'G'), point);
  if (value) return value;
  throw new DescriptorError('no-solution', `evalfr: λ = ${formatComplex(point)} is a pole of G; try a point nearby`);
}
