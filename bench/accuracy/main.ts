/** `npm run accuracy [-- --problems N]`: our errors beside native SLICOT's and Octave's; see docs/accuracy.md. */
import { parseArgs } from 'node:util';
import { DescriptorError } from '../../src/errors.js';
import { Random } from '../../src/matrix/index.js';
import type { Values } from '../measure.js';
import { NativeCrash } from '../native/driver.js';
import { Octave, type OctaveJob } from '../octave.js';
import { printTable } from '../table.js';
import { FAMILIES, type Family } from './families.js';
import { type Problem, QUANTITIES } from './quantities.js';

/** A result with fewer than two correct digits, or with a wrong count, is wrong and not merely inaccurate. */
const WRONG = 1e-2;

const { values } = parseArgs({ options: { problems: { type: 'string', default: '50' } } });
const seeds = Array.from({ length: Number(values.problems) }, (_, k) => k + 1);

function attempt(compute: () => Values): Values | undefined {
  try {
    return compute();
  } catch (error) {
    if (error instanceof DescriptorError || error instanceof NativeCrash) return undefined;
    throw error;
  }
}

function octaveJob({ A, E, B, C, D, Q }: Problem, expression: string): OctaveJob {
  const prepare = Q ? '' : E.isIdentity() ? 'G = ss(A, B, C, D)' : 'G = dss(A, B, C, D, E)';
  return { inputs: { A, E, B, C, D, ...(Q && { Q }) }, prepare, run: `answer = ${expression}`, result: 'answer' };
}

function summary({ quantity }: Family, errors: number[]): string {
  const right = errors.filter((error) => error < WRONG).sort((a, b) => a - b);
  if (quantity === 'minimal order') return `${right.length} of ${errors.length} right`;
  const wrong = right.length < errors.length ? [`${errors.length - right.length} wrong`] : [];
  const figures = [right[right.length >> 1], right[right.length - 1]].map((error) => error?.toExponential(0));
  return [...(right.length > 0 ? [figures.join(' / ')] : []), ...wrong].join(', ');
}

function row(family: Family, peer: Octave): string[] {
  const { ours, slicot, octave } = QUANTITIES[family.quantity];
  const cases = seeds.map((seed) => family.make(new Random(seed)));
  const answers = [
    cases.map(({ problem }) => attempt(() => ours(problem))),
    cases.map(({ problem }) => attempt(() => slicot(problem))),
    cases.map(({ problem }) => peer.solve(octaveJob(problem, octave))),
  ];
  const errors = answers.map((list) => list.map((answer, k) => (answer ? cases[k].error(answer) : Infinity)));
  return [family.quantity, family.name, ...errors.map((list) => summary(family, list))];
}

console.log(`Relative errors, median / worst, on ${seeds.length} problems of each family.\n`);
const peer = new Octave();
try {
  printTable(
    ['quantity', 'family', 'ours', 'SLICOT', 'Octave'],
    FAMILIES.map((family) => row(family, peer)),
  );
} finally {
  peer.close();
}
