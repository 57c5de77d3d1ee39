/** The calling sequences of the core's routines, as the build encodes them. */

/** The size of a column-major matrix. Without `data` it stands for zeros, as for a pure output. */
export interface Shaped {
  readonly rows: number;
  readonly cols: number;
  readonly data?: Float64Array;
}

/** A matrix, the entries of a vector, or a length, which stands for that many zeros. Complex entries are pairs. */
export type RealArgument = Shaped | Float64Array | readonly number[] | number;

/** The entries of an integer or logical vector, or a length, which stands for that many zeros. */
export type IntegerArgument = Int32Array | readonly number[] | number;

export type Argument = RealArgument | IntegerArgument | boolean | string | undefined;

export interface Parameter {
  readonly name: string;
  readonly type: 'real' | 'complex' | 'integer' | 'logical' | 'character' | 'procedure';
  readonly isArray: boolean;
  readonly holdsReals: boolean;
  readonly isReturned: boolean;
  readonly isWorkspace: boolean;
  /** For a leading dimension or the length of a workspace: the array that it describes. */
  readonly describes?: string;
  /** Its position, or -1. */
  readonly describedIndex: number;
}

export interface Signature {
  readonly name: string;
  /** The name that the core exports it under. */
  readonly symbol: string;
  readonly parameters: readonly Parameter[];
  /** The type of a function's value, or '' for a subroutine. */
  readonly returns: string;
  /** Whether the routine tells the size of its workspace when `lwork` is -1. */
  readonly answersQuery: boolean;
  /** Whether it has a SLICOT name, so that its results go straight to users. */
  readonly isPublic: boolean;
}

/** The engine's own copy of a property name, which it looks up without comparing characters. */
const interned = (name: string): string => Object.keys({ [name]: 0 })[0];

export function decodeSignature(name: string, encoded: string): Signature {
  const [[origin, returns], ...fields] = encoded.split(' ').map((field) => field.split(':'));
  const isLapack = origin === 'lapack';
  const parameters = fields.map(([key, type, intent, leading]): Parameter => {
    const isWorkspace = /^[a-z]?work$/.test(key) && leading !== undefined;
    const described = fields.findIndex(
      ([other, , , its]) => its === key || (`l${other}` === key && key.endsWith('work')),
    );
    return {
      name: interned(key),
      type: type as Parameter['type'],
      isArray: leading !== undefined,
      holdsReals: type === 'real' || type === 'complex',
      isReturned: intent !== 'in' && !(isLapack && isWorkspace),
      isWorkspace,
      describes: fields[described]?.[0],
      describedIndex: described,
    };
  });
  return {
    name,
    symbol: interned(`${name}_`),
    parameters,
    returns,
    answersQuery: isLapack && fields.some(([key]) => key === 'lwork'),
    isPublic: /^[a-z]{2}\d\d/.test(name),
  };
}
