/** The operations as the command sees them. scripts/bundle/catalogue.js derives them from the main entry's types. */

/** How a word of the command line becomes a value. */
export type ValueKind =
  'system' | 'matrix' | 'list' | 'list-or-matrix' | 'complex' | 'number' | 'flag' | 'text' | 'json';

/** A parameter of a function, or a field of its options. */
export interface Parameter {
  name: string;
  kind: ValueKind;
  help: string;
  choices?: string[];
  isOptional?: boolean;
  isRest?: boolean;
}

/** One overload. Its options object comes after its parameters. */
export interface Signature {
  parameters: Parameter[];
  options: Parameter[];
}

export interface Operation {
  name: string;
  help: string;
  signatures: Signature[];
}
