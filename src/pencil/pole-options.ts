/** The options `poles` and `sdeg`, which say where the free poles of a result go. */
import { DescriptorError } from '../errors.js';
import { type Complex, type ComplexLike, formatComplex, modulus } from '../matrix/index.js';
import { complex, EPS, listOf, type Reader, real } from '../options/index.js';

export interface PoleOptions {
  /** The wanted poles, a set that is symmetric about the real axis. Spare ones are ignored. */
  poles?: readonly ComplexLike[];
  /** The stability degree: the largest real part (below 0), or in discrete time the largest modulus (below 1). */
  sdeg?: number;
}

/** Values that were computed, and not typed, agree only to this many roundings. */
const ROUNDING = 100 * EPS;

/** Puts each complex value, with a positive imaginary part, right before its conjugate. */
const symmetricSet: Reader<Complex[]> = (value, label) => {
  const left = listOf(complex)(value, label);
  const set: Complex[] = [];
  for (let pole = left.shift(); pole; pole = left.shift()) {
    const { re, im } = pole;
    const slack = ROUNDING * modulus(pole);
    if (Math.abs(im) <= slack) {
      set.push({ re, im: 0 });
      continue;
    }
    const partner = left.findIndex((other) => Math.hypot(other.re - re, other.im + im) <= slack);
    if (partner < 0) {
      const missing = `${formatComplex(pole)} has no conjugate; add ${formatComplex({ re, im: -im })}`;
      throw new DescriptorError('option', `${label} must be symmetric about the real axis, but ${missing}`);
    }
    left.splice(partner, 1);
    set.push({ re, im: Math.abs(im) }, { re, im: -Math.abs(im) });
  }
  return set;
};

export const poleSchema = { poles: symmetricSet, sdeg: real };

/** Refuses poles whose real part, or modulus, is above the option `name`. */
export function checkPolesWithin(
  operation: string,
  poles: readonly Complex[],
  discrete: boolean,
  name: string,
  bound: number,
): void {
  const outside = poles.find((pole) => (discrete ? modulus(pole) : pole.re) > bound + ROUNDING * Math.abs(bound));
  if (!outside) return;
  const cause = `the ${discrete ? 'modulus' : 'real part'} of ${formatComplex(outside)} is above ${name} = ${bound}`;
  throw new DescriptorError('option', `${operation}: in poles, ${cause}; move that pole, or change ${name}`);
}

/** Refuses an `sdeg` that is no stability degree for this kind of time, and poles that lie outside it. */
export function checkPoleOptions(
  operation: string,
  { poles = [], sdeg }: { poles?: readonly Complex[]; sdeg?: number },
  discrete: boolean,
): void {
  if (sdeg === undefined) return;
  if (discrete ? sdeg < 0 || sdeg >= 1 : sdeg >= 0) {
    const expected = discrete ? 'at least 0 and below 1 in discrete time' : 'below 0 in continuous time';
    throw new DescriptorError('option', `${operation}: sdeg must be ${expected}, not ${sdeg}`);
  }
  checkPolesWithin(operation, poles, discrete, 'sdeg', sdeg);
}
