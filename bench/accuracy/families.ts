/** The families of problems, well and badly conditioned, each with its exact answer. */
import { Matrix, type Random } from '../../src/matrix/index.js';
import type { Realization } from '../../src/model/index.js';
import { listError, setError, type Values } from '../measure.js';
import * as exact from './exact-models.js';
import type { Problem, QUANTITIES } from './quantities.js';

export interface Family {
  quantity: keyof typeof QUANTITIES;
  name: string;
  make(random: Random): { problem: Problem; error(values: Values): number };
}

const { ORDER } = exact;

type Disguise = (random: Random, model: Realization) => Realization;
const dense: Disguise = (random, model) => exact.mixed(random, model);
const units: Disguise = (random, model) => exact.inOtherUnits(random, exact.mixed(random, model));
const descriptorUnits: Disguise = (random, model) => exact.inOtherUnits(random, exact.mixed(random, model, true));

/** A quantity in its plain form, in a badly conditioned one, and in units that differ by up to 1e12. */
function variants(
  quantity: Family['quantity'],
  hard: string,
  make: (random: Random, isHard: boolean) => { model: Realization; answer: Values },
  { descriptor = true } = {},
): Family[] {
  const family = (name: string, isHard: boolean, disguise: Disguise): Family => ({
    quantity,
    name,
    make(random) {
      const { model, answer } = make(random, isHard);
      return { problem: disguise(random, model), error: (values) => setError(values, answer) };
    },
  });
  const families = [
    family('well conditioned', false, dense),
    family(hard, true, dense),
    family('mixed units', false, units),
  ];
  return descriptor ? [...families, family('mixed units, dense E', false, descriptorUnits)] : families;
}

function riccati(name: string, octaves: number, unitsOf: (random: Random) => number[]): Family {
  return {
    quantity: 'Riccati solution',
    name,
    make(random) {
      const scales = unitsOf(random);
      const { A, B, Q, X } = exact.knownRiccatiSolution(random, octaves, scales);
      // In the plain units every entry counts, and not just the largest.
      const plain = (values: Values): number[] =>
        values.map(
          (value, k) =>
            (typeof value === 'number' ? value : value.re) / scales[k % ORDER] / scales[Math.floor(k / ORDER)],
        );
      const problem = { ...exact.standard(A, B, Matrix.zeros(0, ORDER)), Q };
      return { problem, error: (values) => listError(plain(values), plain(Array.from(X.data))) };
    },
  };
}

const sameUnits = (): number[] => Array<number>(ORDER).fill(1);
const dampingOf = (isHard: boolean): number => (isHard ? 2 ** -20 : 1 / 8);

export const FAMILIES: Family[] = [
  ...variants('poles', 'spread over 1e8', (random, isHard) => {
    const { M, values } = exact.knownSpectrum(random, ORDER, isHard ? 27 : 0);
    return {
      model: exact.standard(M, exact.smallIntegers(random, ORDER, 2), exact.smallIntegers(random, 2, ORDER)),
      answer: values,
    };
  }),
  ...variants('zeros', 'spread over 1e8', (random, isHard) => {
    const { M, values } = exact.knownSpectrum(random, ORDER - 2, isHard ? 27 : 0);
    return { model: exact.withZeros(random, M), answer: values };
  }),
  ...variants('H∞ norm', 'damping 1e-6', (random, isHard) => {
    const { model, hinf } = exact.resonances(random, dampingOf(isHard));
    return { model, answer: [hinf] };
  }),
  ...variants(
    'H2 norm',
    'damping 1e-6',
    (random, isHard) => {
      const { model, h2 } = exact.resonances(random, dampingOf(isHard));
      return { model, answer: [h2] };
    },
    { descriptor: false },
  ),
  ...variants(
    'Hankel values',
    'spread over 1e12',
    (random, isHard) => {
      const { model, hsv } = exact.knownHankelValues(random, isHard ? 40 : 0);
      return { model, answer: hsv };
    },
    { descriptor: false },
  ),
  riccati('well conditioned', 0, sameUnits),
  riccati('X of condition 1e5', 16, sameUnits),
  riccati('mixed units', 0, (random) => exact.randomUnits(random, ORDER)),
  ...variants('minimal order', 'one input and output', (random, isHard) => ({
    model: exact.withHiddenModes(random, isHard ? 1 : 3),
    answer: [8],
  })),
];
