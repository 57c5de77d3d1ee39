import { core, type Arguments, type Routines, type Shaped, signatureOf } from '../wasm/index.js';
import { Matrix } from './matrix.js';

/** A routine's outputs. Those that went in with a shape come back as matrices. */
export type Outputs<Name extends keyof Routines, Args> = {
  [Key in keyof Routines[Name]['results']]: Key extends keyof Args
    ? Args[Key] extends Shaped
      ? Matrix
      : Routines[Name]['results'][Key]
    : Routines[Name]['results'][Key];
};

const asMatrix = (rows: number, cols: number, data: Float64Array): Matrix => new Matrix(rows, cols, data);

/**
 * Calls a Fortran routine of the core by the names of its arguments, and gives copies of its outputs, `info` included.
 *
 * An array is a `Matrix`, a vector, or for zeros a `{ rows, cols }` or a length. Leading dimensions and `lwork` are
 * filled in. The build exports the routines that it finds named here by a string literal.
 */
export function call<Name extends keyof Routines, Args extends Routines[Name]['args']>(
  name: Name,
  args: Args & Record<Exclude<keyof Args, keyof Routines[Name]['args']>, never>,
): Outputs<Name, Args> {
  return core.call(signatureOf(name), args as unknown as Arguments, asMatrix) as Outputs<Name, Args>;
}
