import { DescriptorError, describeValue } from '../errors.js';
import { tf } from '../analysis/tf.js';
import { Matrix, type MatrixLike } from '../matrix/index.js';
import { DescriptorSystem, RationalMatrix, type SystemLike, toSystem } from '../model/index.js';
import { flag, oneOf, readOptions } from '../options/index.js';
import { utf8 } from './bytes.js';
import { zip } from './compression.js';
import { checkNesting, MAX_TEXT_BYTES } from './limits.js';
import { writeMat4 } from './mat4.js';
import { writeMat5 } from './mat5-write.js';
import { writeMatrixMarket } from './matrix-market.js';
import { writeNpy } from './npy.js';
import { writeOctaveText } from './octave-text.js';
import { writeTransferText, writeTypedText } from './typed-text.js';
import { flatten, type Struct } from './variables.js';

/**
 * A format that holds named matrices: a MAT file of version 7 (`mat`, compressed), 5 or 4, NumPy's `.npz`, a zip archive
 * of Matrix Market files, Octave's text, or typed text such as `A = [1 2; 3 4];`.
 */
export type MatrixFormat = 'mat' | 'mat5' | 'mat4' | 'npz' | 'matrix-market' | 'octave' | 'text';

/** A format for a model: also its transfer matrix as text, and its own JSON. */
export type ModelFormat = MatrixFormat | 'transfer' | 'json';

const MATRIX_FORMATS: MatrixFormat[] = ['mat', 'mat5', 'mat4', 'npz', 'matrix-market', 'octave', 'text'];

/** Every format that {@link writeModel} takes. */
export const MODEL_FORMATS: readonly ModelFormat[] = Object.freeze([...MATRIX_FORMATS, 'transfer', 'json']);

/** The options of {@link writeModel} and {@link writeMatrices}. */
export interface WriteOptions {
  /** Store only the nonzero entries, in a MAT file or in Matrix Market files. Default: `false`. */
  sparse?: boolean;
}

/** Matrices, models and further such objects, by name. */
export interface NamedMatrices {
  readonly [name: string]: MatrixLike | DescriptorSystem | RationalMatrix | NamedMatrices;
}

/** The most characters of a number in text, with its separator. */
const CHARACTERS_PER_NUMBER = 26;

function checkTextSize(matrices: [string, Matrix][]): void {
  const length = ({ data }: Matrix): number =>
    data.reduce((sum, entry) => sum + (entry === 0 ? 3 : CHARACTERS_PER_NUMBER), 0);
  if (matrices.reduce((sum, [, matrix]) => sum + length(matrix), 0) <= MAX_TEXT_BYTES) return;
  throw new DescriptorError('limit', `the text could pass the limit of ${MAX_TEXT_BYTES} bytes; use "mat" or "npz"`);
}

/** The optional variables come before C, so that a file that is cut off between two variables is no model. */
function structOfSystem({ A, B, C, D, E, ts }: DescriptorSystem): Struct {
  return new Map(Object.entries({ Ts: new Matrix(1, 1, [ts]), E, A, B, D, C }));
}

function structOf(values: unknown, path: string, depth: number): Struct {
  checkNesting(depth, 'the objects');
  if (values instanceof DescriptorSystem || values instanceof RationalMatrix) return structOfSystem(toSystem(values));
  if (typeof values !== 'object' || values === null || Array.isArray(values)) {
    throw new DescriptorError('option', `${path} must be an object of matrices, not ${describeValue(values)}`);
  }
  const fields = Object.entries(values).map(([name, value]: [string, unknown]): [string, Matrix | Struct] => {
    if (!/^[A-Za-z]\w{0,62}$/.test(name)) {
      const rule = 'a letter and then at most 62 letters, digits or underscores';
      throw new DescriptorError('option', `${path} has the name ${describeValue(name)}; a name is ${rule}`);
    }
    // A result such as an infinite norm is written as it is.
    if (typeof value === 'number') return [name, new Matrix(1, 1, [value])];
    if (value instanceof Matrix) return [name, value];
    const isMatrix = typeof value !== 'object' || value === null || Array.isArray(value) || 'data' in value;
    const place = `${path}.${name}`;
    return [name, isMatrix ? Matrix.from(value as MatrixLike, place) : structOf(value, place, depth + 1)];
  });
  return new Map(fields);
}

function writeStruct(struct: Struct, format: MatrixFormat, sparse = false): Uint8Array<ArrayBuffer> {
  if (sparse && !format.startsWith('mat')) {
    throw new DescriptorError('option', `the format "${format}" has no sparse form; use "mat" or "matrix-market"`);
  }
  const isSparse = (matrix: Matrix): boolean => sparse && matrix.data.length > 1;
  const matrices = flatten(struct);
  if (format === 'mat' || format === 'mat5') return writeMat5(struct, format === 'mat', isSparse);
  if (format === 'mat4') return writeMat4(matrices, isSparse);
  if (format === 'npz') {
    const isScalar = (name: string, matrix: Matrix): boolean => /(^|\.)Ts$/.test(name) && matrix.data.length === 1;
    return zip(matrices.map(([name, matrix]) => [`${name}.npy`, writeNpy(matrix, isScalar(name, matrix))]));
  }
  checkTextSize(matrices);
  if (format === 'octave') return utf8(writeOctaveText(struct));
  if (format === 'text') return utf8(writeTypedText(matrices));
  return zip(matrices.map(([name, matrix]) => [`${name}.mtx`, utf8(writeMatrixMarket(matrix, isSparse(matrix)))]));
}

/**
 * The bytes of a file that holds the model as `A`, `B`, `C`, `D`, `E` and `Ts`. {@link readModel} reads every format
 * back bit for bit, except `transfer`, which keeps the transfer matrix and not the realization.
 *
 * @example
 * ```ts
 * const bytes = writeModel(readModel('1/(s + 1)'), 'mat');
 * readModel(bytes).order; // 1
 * ```
 */
export function writeModel(
  system: SystemLike,
  format: ModelFormat,
  options: WriteOptions = {},
): Uint8Array<ArrayBuffer> {
  const chosen = oneOf(...MODEL_FORMATS)(format, 'writeModel: format');
  const hasOptions = chosen !== 'json' && chosen !== 'transfer';
  if (!hasOptions) readOptions(`writeModel with "${chosen}"`, options, {});
  if (chosen === 'transfer') {
    return utf8(writeTransferText(system instanceof RationalMatrix ? system : tf(toSystem(system))));
  }
  const struct = structOfSystem(toSystem(system));
  if (hasOptions) return writeStruct(struct, chosen, readOptions('writeModel', options, { sparse: flag }).sparse);
  checkTextSize(flatten(struct));
  return utf8(`${JSON.stringify(system instanceof RationalMatrix ? system : toSystem(system))}\n`);
}

/**
 * The bytes of a file that holds matrices and models under their names. A model or an inner object becomes a struct,
 * which the option `variable` of {@link readModel} selects.
 *
 * @example
 * ```ts
 * const bytes = writeMatrices({ plant: readModel('1/(s + 1)'), K: [[2, 3]] }, 'mat');
 * readModel(bytes, { variable: 'plant' }).order; // 1
 * ```
 */
export function writeMatrices(
  values: NamedMatrices,
  format: MatrixFormat,
  options: WriteOptions = {},
): Uint8Array<ArrayBuffer> {
  const chosen = oneOf(...MATRIX_FORMATS)(format, 'writeMatrices: format');
  const { sparse } = readOptions('writeMatrices', options, { sparse: flag });
  return writeStruct(structOf(values, 'values', 0), chosen, sparse);
}
