/** Small modules of chosen BLAS and LAPACK routines, with our kernels or with the reference code, for tests and benchmarks. */
import { Core } from '../src/wasm/core.js';
import type { Arguments, Results } from '../src/wasm/frame.js';
import { decodeSignature, type Signature } from '../src/wasm/signature.js';
import { encodeSignature, signatureOf } from './bindings.js';
import { acceleratedUnits, ownCUnits } from './c-library.js';
import { FortranLibrary } from './fortran-library.js';
import { link } from './link.js';
import { upstreamSources } from './upstream.js';

export interface RoutineSet {
  signatures: Record<string, Signature>;
  call(name: string, args: Arguments): Results;
}

/** The calling sequences of LAPACK routines, whether or not the core exports them. */
export async function lapackSignatures(names: string[]): Promise<Record<string, Signature>> {
  const { lapack } = await upstreamSources();
  const entries = names.map((name): [string, Signature] => {
    const path = lapack.get(name);
    const signature = path && signatureOf(path);
    if (!signature) throw new Error(`LAPACK has no routine ${name}`);
    return [name, decodeSignature(name, encodeSignature(signature, true))];
  });
  return Object.fromEntries(entries);
}

export async function buildRoutineSet(
  names: string[],
  kernels: 'ours' | 'reference',
  debug = true,
): Promise<RoutineSet> {
  const [upstream, signatures] = [await upstreamSources(), await lapackSignatures(names)];
  const symbols = names.map((name) => `${name}_`);
  const units = [...(await ownCUnits('runtime')), ...(kernels === 'ours' ? await acceleratedUnits(upstream) : [])];
  const fortran = new FortranLibrary(upstream.lapack, kernels === 'ours' ? undefined : []);
  const bytes = await link(await fortran.withDependencies(units, symbols), symbols, debug);
  const core = new Core(() => bytes);
  return { signatures, call: (name, args) => core.call(signatures[name], args) };
}
