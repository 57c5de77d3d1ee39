import { DescriptorError } from '../errors.js';
import type { Matrix } from '../matrix/index.js';
import { EPS } from '../options/index.js';

/** (M + Mᵀ)/2. */
export function symmetricPart(M: Matrix): Matrix {
  const result = M.clone();
  const { data, rows: n } = result;
  for (let j = 0; j < n; j++) {
    for (let i = 0; i < j; i++) {
      if (data[j * n + i] !== data[i * n + j])
        data[j * n + i] = data[i * n + j] = data[j * n + i] / 2 + data[i * n + j] / 2;
    }
  }
  return result;
}

/** The symmetric part of an argument, which may differ from it by rounding errors only. */
export function asSymmetric(M: Matrix, name: string): Matrix {
  const part = symmetricPart(M);
  if (M.sub(part).maxAbs() <= Math.sqrt(EPS) * M.maxAbs()) return part;
  throw new DescriptorError(
    'option',
    `${name} must be symmetric; pass the mean of it and its transpose if that is meant`,
  );
}
