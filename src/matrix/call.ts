import { DescriptorError } from '../errors.js';
import { core, type Arguments, type Routines, type Shaped, signatureOf } from '../wasm/index.js';
import { Matrix, sumOfModuli } from './matrix.js';

/** A routine's outputs. Those that went in with a shape come back as matrices. */
export type Outputs<Name extends keyof Routines, Args> = {
  [Key in keyof Routines[Name]['results']]: Key extends keyof Args
    ? Args[Key] extends Shaped
      ? Matrix
      : Routines[Name]['results'][Key]
    : Routines[Name]['results'][Key];
};

/** The results of a routine with a SLICOT name go straight to users. Finite arguments give NaN only through overflow. */
const isPublic = (name: string): boolean => /^[a-z]{2}\d\d/.test(name);

function refuseNaN(routine: string, key: string, value: unknown): void {
  if (Number.isNaN(value instanceof Float64Array ? sumOfModuli(value) : value))
    throw new DescriptorError('not-finite', `${routine}: ${key} has overflowed; scale the arguments nearer to 1`);
}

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
  const given = args as unknown as Arguments;
  const outputs: Record<string, unknown> = core.call(signatureOf(name), given);
  const isChecked = isPublic(name) && !outputs.info;
  for (const key in outputs) {
    if (isChecked) refuseNaN(name, key, outputs[key]);
    const shape = given[key];
    if (typeof shape === 'object' && 'rows' in shape) {
      outputs[key] = new Matrix(shape.rows, shape.cols, outputs[key] as Float64Array);
    }
  }
  return outputs as Outputs<Name, Args>;
}
