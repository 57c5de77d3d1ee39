/** How each of the three libraries computes each quantity. SLICOT scales wherever it has the option. */
import * as lib from '../../src/index.js';
import type { Realization } from '../../src/model/index.js';
import * as routines from '../../src/slicot/index.js';
import { lapackSignatures } from '../../wasm-build/routine-sets.js';
import type { Values } from '../measure.js';
import { callNative, onNative } from '../native/driver.js';

/** A model, and for a Riccati equation the weight of its states. */
export type Problem = Realization & { Q?: lib.Matrix };

export interface Quantity {
  ours(problem: Problem): Values;
  slicot(problem: Problem): Values;
  /** An Octave expression in the model G, or in A, B and Q. */
  octave: string;
}

const { dggev } = await lapackSignatures(['dggev']);

const native = <T>(name: string, compute: () => T): T => onNative(name, compute).result;
const system = ({ A, E, B, C, D }: Problem): lib.DescriptorSystem => lib.dss({ A, E, B, C, D });
const abc = ({ A, B, C }: Problem) => ({ a: A, b: B, c: C });

/** AG08BD and then the QZ iteration, as its manual prescribes. */
function nativeZeros({ A, E, B, C, D }: Realization): Values {
  const { a, e, nfz: n } = native('ag08bd', () => routines.ag08bd({ equil: 'S', a: A, e: E, b: B, c: C, d: D }));
  const args = { jobvl: 'N', jobvr: 'N', n, a, b: e, alphar: n, alphai: n, beta: n, vl: 1, vr: 1 };
  const { alphar, alphai, beta } = callNative(dggev, args, 1).results as Record<string, Float64Array>;
  return Array.from(beta, (divisor, k) => ({ re: alphar[k] / divisor, im: alphai[k] / divisor }));
}

/** For the routines that cannot scale a model themselves. */
function balanced(G: Problem): { a: lib.Matrix; b: lib.Matrix; c: lib.Matrix } {
  const { a, b, c } = native('tb01id', () => routines.tb01id(abc(G)));
  return { a, b, c };
}

export const QUANTITIES = {
  poles: {
    ours: (G) => lib.gpole(system(G)).finite,
    slicot: (G) => nativeZeros(system(G).select([], [])),
    octave: 'pole(G)',
  },
  zeros: { ours: (G) => lib.gzero(system(G)).finite, slicot: nativeZeros, octave: 'zero(G)' },
  'H∞ norm': {
    ours: (G) => [lib.ghinfnorm(system(G), { rtolinf: 1e-14 }).value],
    slicot(G) {
      const jobe = G.E.isIdentity() ? 'I' : 'G';
      const { gpeak } = native('ab13dd', () => routines.ab13dd({ ...abc(G), e: G.E, jobe, equil: 'S', tol: 1e-14 }));
      return [gpeak[0] / gpeak[1]];
    },
    octave: 'norm(G, Inf, 1e-14)',
  },
  'H2 norm': {
    ours: (G) => [lib.gh2norm(system(G))],
    slicot: (G) => [native('ab13bd', () => routines.ab13bd({ ...balanced(G), jobn: 'H' })).value],
    octave: 'norm(G, 2)',
  },
  'Hankel values': {
    ours: (G) => Array.from(lib.ghanorm(system(G)).hsv),
    slicot: (G) => Array.from(native('ab13ad', () => routines.ab13ad({ ...abc(G), equil: 'S', alpha: 0 })).hsv),
    octave: 'hsvd(G)',
  },
  'Riccati solution': {
    ours: ({ A, B, Q = A }) => Array.from(lib.care(A, B, Q, lib.Matrix.identity(B.cols)).X.data),
    slicot({ A, B, Q = A }) {
      const r = lib.Matrix.identity(B.cols);
      return Array.from(native('sb02od', () => routines.sb02od({ dico: 'C', a: A, b: B, q: Q, r })).x.data);
    },
    octave: 'care(A, B, Q, eye(columns(B)))',
  },
  'minimal order': {
    ours: (G) => [lib.gminreal(system(G)).sys.order],
    slicot: (G) =>
      G.E.isIdentity()
        ? [native('tb01pd', () => routines.tb01pd({ ...abc(G), job: 'M', equil: 'S' })).nr]
        : [native('tg01jd', () => routines.tg01jd({ ...abc(G), e: G.E, job: 'I', systyp: 'R', equil: 'S' })).nr],
    octave: 'rows(minreal(G).a)',
  },
} satisfies Record<string, Quantity>;
