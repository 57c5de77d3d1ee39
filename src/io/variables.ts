/** What every format is read into and written from: named matrices. A field of a struct is named like `sys.A`. */
import { DescriptorError } from '../errors.js';
import type { Matrix } from '../matrix/index.js';
import type { DescriptorSystem, RationalMatrix } from '../model/index.js';
import { MAX_VARIABLES } from './limits.js';

/** A real matrix whose entries are read only when they are wanted, and after its size has been checked. */
export interface Numeric {
  readonly rows: number;
  readonly cols: number;
  /** It has one dimension only, as in NumPy. It reads as a column, but may stand for a row. */
  readonly isVector?: boolean;
  read(): Matrix;
}

/** Anything else. It does no harm unless the model needs it. */
export interface Unusable {
  /** Completes a sentence that starts with the variable's name, and gives the way out. */
  readonly refusal: string;
  /** The model may well be inside it, so the refusal is worth telling when none is found. */
  readonly mayHoldModel?: boolean;
}

export type Variable = Numeric | Unusable;

export class Variables extends Map<string, Variable> {
  override set(name: string, variable: Variable): this {
    if (this.size < MAX_VARIABLES) return super.set(name, variable);
    throw new DescriptorError('limit', `the file has more than the limit of ${MAX_VARIABLES} variables`);
  }
}

/** What a file holds. */
export interface Contents {
  readonly variables: Variables;
  /** The models that it declares as such, by name. Where there is none, one is looked for among the variables. */
  readonly models?: Map<string, () => DescriptorSystem | RationalMatrix>;
  /** Another reading of the file, which is worth telling if the sizes of its matrices do not fit. */
  readonly doubt?: string;
}

/** Matrices and structs to be written. */
export type Struct = ReadonlyMap<string, Matrix | Struct>;

export const isStruct = (value: Matrix | Struct): value is Struct => value instanceof Map;

/** The matrices of a struct under their dotted names. */
export function flatten(struct: Struct, prefix = ''): [string, Matrix][] {
  return [...struct].flatMap(([name, value]): [string, Matrix][] =>
    isStruct(value) ? flatten(value, `${prefix}${name}.`) : [[prefix + name, value]],
  );
}

export const numeric = (matrix: Matrix): Numeric => ({ rows: matrix.rows, cols: matrix.cols, read: () => matrix });

export const parseError = (message: string): DescriptorError => new DescriptorError('parse', message);

export const damaged = (detail: string): DescriptorError =>
  parseError(`the file is cut off or damaged (${detail}); copy or save it again`);

export const COMPLEX: Unusable = {
  refusal: 'is complex, and only real models are supported; save a real realization, or real(…) if the rest is noise',
};

export const notNumeric = (kind: string): Unusable => ({ refusal: `is ${kind}; save it as a real matrix` });

export const container = (kind: string): Unusable => ({
  refusal: `is ${kind}, which is not read; save the matrices as variables of their own, or in a 1×1 struct`,
  mayHoldModel: true,
});

export const manyDimensions = (sizes: readonly number[]): Unusable => ({
  refusal: `has ${sizes.length} dimensions; save one matrix of it`,
});

export const classObject = (className: string): Unusable => ({
  refusal:
    `is an object of the class ${className.slice(0, 40)}, whose layout is private to MATLAB or Octave; there, run ` +
    "[A, B, C, D, E, Ts] = dssdata(sys); save('-v7', 'model.mat', 'A', 'B', 'C', 'D', 'E', 'Ts')",
  mayHoldModel: /^(ss|dss|tf|zpk|sparss|genss|idss|idtf|uss)$/.test(className),
});

/** Runs a step, and puts `place` in front of the message of its refusal. */
export function within<T>(place: string | (() => string) | undefined, step: () => T): T {
  try {
    return step();
  } catch (error) {
    if (place === undefined || !(error instanceof DescriptorError)) throw error;
    const message = `${typeof place === 'string' ? place : place()}: ${error.message}`;
    throw new DescriptorError(error.code, message, { info: error.info, cause: error.cause });
  }
}
