/** Generates both sides' declarations from the Fortran itself, so that no calling sequence is typed twice. */
import { parse } from 'node:path';
import { readText } from './cache.js';
import { type FortranType, type Parameter, readSignature, type Signature } from './fortran-signature.js';

/** The routines that our Fortran may import from the generated module `lapack`. */
const IMPORTABLE =
  /^(d[a-z0-9]+|idamax|izamax|ilaenv|lsame|xerbla|z(gesvd|lange|gemm|gemv|trsm|trcon|lacn2|lartg|rot|axpy|swap|latrs))$/;

export function signatureOf(path: string): Signature | undefined {
  const { name, ext } = parse(path);
  return readSignature(name, readText(path), ext.toLowerCase() === '.f');
}

const FORTRAN_TYPES: Record<FortranType, string> = {
  real: 'real(kind(1d0))',
  complex: 'complex(kind(1d0))',
  integer: 'integer',
  logical: 'logical',
  character: 'character(*)',
  procedure: 'logical, external',
};

function fortranInterface({ name, parameters, returns }: Signature): string[] {
  const kind = returns ? 'function' : 'subroutine';
  // LAPACK's comments call some arguments outputs that it also reads, so only `in` is passed on.
  const declare = ({ name, type, intent, isArray }: Parameter): string =>
    `${FORTRAN_TYPES[type]}${intent === 'in' && type !== 'procedure' ? ', intent(in)' : ''} :: ${name}${isArray ? '(*)' : ''}`;
  return [
    `${returns ? FORTRAN_TYPES[returns] : ''} ${kind} ${name}(${parameters.map(({ name }) => name).join(', &\n')})`,
    ...parameters.map(declare),
    `end ${kind}`,
  ];
}

/** The Fortran module `lapack`: explicit interfaces, so that the compiler checks every call into LAPACK and BLAS. */
export function lapackModule(lapack: Map<string, string>): string {
  const paths = [...lapack].filter(([name]) => IMPORTABLE.test(name)).map(([, path]) => path);
  const signatures = paths.flatMap((path) => signatureOf(path) ?? []).filter(({ returns }) => returns !== 'character');
  return [
    'module lapack',
    'implicit none',
    'interface',
    ...signatures.flatMap(fortranInterface),
    'end interface',
    'end module',
    '',
  ].join('\n');
}

const SCALAR_TYPES: Record<string, string> = {
  real: 'number',
  integer: 'number',
  logical: 'boolean',
  character: 'string',
};
const isWorkspace = ({ name }: Parameter): boolean => /^l?[a-z]?work$/.test(name);
const isReal = ({ type }: Parameter): boolean => type === 'real' || type === 'complex';

function typescriptInterface({ name, parameters, returns }: Signature, isLapack: boolean): string {
  const inferred = new Set(parameters.map(({ leadingDimension }) => leadingDimension));
  const passed = parameters.filter(({ type }) => type !== 'procedure');
  const args = passed.flatMap((parameter) => {
    const { name, type, intent, isArray } = parameter;
    if (!isArray && intent === 'out') return [];
    const optional = inferred.has(name) || isWorkspace(parameter) ? '?' : '';
    return `${name}${optional}: ${isArray ? (isReal(parameter) ? 'RealArgument' : 'IntegerArgument') : SCALAR_TYPES[type]}`;
  });
  const results = passed
    .filter((parameter) => parameter.intent !== 'in' && !(isLapack && isWorkspace(parameter)))
    .map((parameter) => {
      const array = isReal(parameter) ? 'Float64Array' : 'Int32Array';
      return `${parameter.name}: ${parameter.isArray ? array : SCALAR_TYPES[parameter.type]}`;
    });
  if (returns) results.push(`value: ${SCALAR_TYPES[returns]}`);
  return `  ${name}: {\n    args: { ${args.join('; ')} };\n    results: { ${results.join('; ')} };\n  };`;
}

/** A signature in the short form that `src/wasm/signature.ts` reads. */
export function encodeSignature({ parameters, returns }: Signature, isLapack: boolean): string {
  const encode = ({ name, type, intent, isArray, leadingDimension }: Parameter): string =>
    [name, type, intent, ...(isArray ? [leadingDimension ?? ''] : [])].join(':');
  return [`${isLapack ? 'lapack' : 'own'}:${returns ?? ''}`, ...parameters.map(encode)].join(' ');
}

/** The TypeScript module with the types and the calling sequences of the core's exports. */
export function routinesModule(routines: { signature: Signature; isLapack: boolean }[]): string {
  return [
    '// Generated from the Fortran by wasm-build/bindings.ts.',
    "import type { IntegerArgument, RealArgument } from '../signature.js';",
    'export interface Routines {',
    ...routines.map(({ signature, isLapack }) => typescriptInterface(signature, isLapack)),
    '}',
    'export const SIGNATURES: Record<keyof Routines, string> = {',
    ...routines.map(({ signature, isLapack }) => `  ${signature.name}: '${encodeSignature(signature, isLapack)}',`),
    '};',
    '',
  ].join('\n');
}
