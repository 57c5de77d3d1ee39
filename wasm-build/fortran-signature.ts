/** Reads the calling sequence of a Fortran routine: ours from its intents, LAPACK's from its `\param` comments. */

export type FortranType = 'real' | 'complex' | 'integer' | 'logical' | 'character' | 'procedure';
export type Intent = 'in' | 'out' | 'inout';

export interface Parameter {
  name: string;
  type: FortranType;
  intent: Intent;
  isArray: boolean;
  /** The parameter that holds the leading dimension of this array. */
  leadingDimension?: string;
}

export interface Signature {
  name: string;
  parameters: Parameter[];
  /** The type of a function's value. */
  returns?: FortranType;
}

const TYPE = String.raw`(double precision|real|complex|integer|logical|character)(?:\s*\*\s*(?:\d+|\(\s*\*\s*\))|\s*\([^)]*\))?`;
const HEADER = new RegExp(
  String.raw`^(?:(?:recursive|pure) )*(?:${TYPE}\s*)?(?:recursive )?(subroutine|function) (\w+)\s*(?:\(([^)]*)\))?(?:\s*result\s*\(\s*(\w+)\s*\))?`,
);
const DECLARATION = new RegExp(String.raw`^${TYPE}(?:(.*?)::)?(.*)$`);

const typeNamed = (word: string): FortranType => (word === 'double precision' ? 'real' : (word as FortranType));

/** Statements in lower case, without comments, their continuation lines joined. */
export function statements(source: string, fixedForm: boolean): string[] {
  const code = fixedForm
    ? source.replace(/^[*cC!#].*\n/gm, '').replace(/\n {5}[^ \n]/g, ' ')
    : source.replace(/!.*$/gm, '').replace(/&\s*\n\s*&?/g, ' ');
  return code.split('\n').map((line) => line.trim().replace(/\s+/g, ' ').toLowerCase());
}

/** Splits a list at the commas that stand outside parentheses. */
function splitList(list: string): string[] {
  const items = [''];
  let depth = 0;
  for (const character of list) {
    if (character === '(') depth++;
    if (character === ')') depth--;
    if (character === ',' && depth === 0) items.push('');
    else items[items.length - 1] += character;
  }
  return items.map((item) => item.trim()).filter(Boolean);
}

/** The signature of the routine `name` in a source file. */
export function readSignature(name: string, source: string, fixedForm: boolean): Signature | undefined {
  const lines = statements(source, fixedForm);
  const start = lines.findIndex((line) => HEADER.exec(line)?.[3] === name);
  const header = HEADER.exec(lines[start] ?? '');
  if (!header) return undefined;
  const [, prefixType, kind, , argumentList = '', resultName = name] = header;
  const names = splitList(argumentList);
  const documented = new Map(
    [...source.matchAll(/\\param\[([a-z, ]+)\]\s+(\w+)/g)].map(([, intent, key]) => [key.toLowerCase(), intent]),
  );

  const declared = new Map<string, Parameter>();
  const body = lines.slice(start + 1);
  const end = body.findIndex((line) => /^(contains|end|end (subroutine|function).*)$/.test(line));
  for (const line of body.slice(0, end)) {
    const [, type, attributes = '', entities] = DECLARATION.exec(line) ?? [];
    if (type) {
      for (const entity of splitList(entities)) {
        const [, key = '', own] = /^(\w+)\s*(?:\((.*)\))?/.exec(entity) ?? [];
        if (declared.has(key)) continue;
        const extents = splitList(own ?? /dimension\s*\((.*?)\)/.exec(attributes)?.[1] ?? '');
        const intent = /intent\s*\(([a-z ]+)\)/.exec(attributes)?.[1] ?? documented.get(key) ?? 'inout';
        declared.set(key, {
          name: key,
          type: typeNamed(type),
          intent: intent.replace(/[, ]/g, '') as Intent,
          isArray: extents.length > 0,
          leadingDimension:
            extents.length > 1 && /^ld/.test(extents[0]) && names.includes(extents[0]) ? extents[0] : undefined,
        });
      }
    } else if (line.startsWith('external')) {
      for (const key of splitList(line.replace(/^external\s*(::)?/, '')).filter((key) => names.includes(key))) {
        declared.set(key, { name: key, type: 'procedure', intent: 'in', isArray: false });
      }
    }
  }

  const parameters = names.flatMap((key) => declared.get(key) ?? []);
  if (parameters.length < names.length) return undefined;
  const returns = prefixType ? typeNamed(prefixType) : declared.get(resultName)?.type;
  return { name, parameters, returns: kind === 'function' ? returns : undefined };
}
