/** The model that the gateways `slGminr` and `slGstra` take. */
import { DescriptorError, describeValue } from '../../errors.js';
import { Matrix, type MatrixLike } from '../../matrix/index.js';
import { descriptorOf } from '../arguments.js';
import type { ModelMatrices } from './model.js';

/** E defaults to the identity, B and C to no inputs and outputs, and D to zero. A `DescriptorSystem` fits. */
export interface ModelData {
  A: MatrixLike;
  E?: MatrixLike;
  B?: MatrixLike;
  C?: MatrixLike;
  D?: MatrixLike;
}

export function readModel(gateway: string, model: unknown): ModelMatrices {
  if (typeof model !== 'object' || model === null || !('A' in model)) {
    const cause = `the model must be an object { A, E, B, C, D }, not ${describeValue(model)}`;
    throw new DescriptorError('dimension', `${gateway}: ${cause}`);
  }
  const read = (name: keyof ModelData): Matrix | undefined => {
    const value = (model as ModelData)[name];
    return value === undefined ? undefined : Matrix.from(value, `${gateway}: ${name}`);
  };
  const { a, e, b, c, d } = descriptorOf(gateway, {
    a: read('A'),
    e: read('E'),
    b: read('B'),
    c: read('C'),
    d: read('D'),
  });
  return { A: a, E: e, B: b, C: c, D: d };
}
