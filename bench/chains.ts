/** Prints how many minimal orders come out wrong after chains of operations. The argument is the number of seeds. */
import { DescriptorError, gminreal } from '../src/index.js';
import { chainCase, CHAINS, FAMILIES } from './chain-families.js';
import { printTable } from './table.js';

const seeds = Number(process.argv[2] ?? 100);

function outcome(family: string, chain: string, seed: number): 'right' | 'close' | 'confident' | 'refused' {
  try {
    const { H, order } = chainCase(family, chain, seed);
    const { sys, info } = gminreal(H);
    const { kept, dropped, tol } = info.margin;
    if (sys.order === order) return 'right';
    return kept >= 100 * tol && tol >= 100 * dropped ? 'confident' : 'close';
  } catch (error) {
    if (error instanceof DescriptorError && error.code === 'no-solution') return 'refused';
    throw error;
  }
}

/** The misses; in brackets those with a wide margin; and how many cases there were, if a factorization refused some. */
function misses(family: string, chain: string): string {
  const counts = { right: 0, close: 0, confident: 0, refused: 0 };
  for (let seed = 0; seed < seeds; seed++) counts[outcome(family, chain, seed)]++;
  const { close, confident, refused } = counts;
  if (refused === seeds) return '';
  return `${close + confident}${confident > 0 ? ` (${confident})` : ''}${refused > 0 ? ` of ${seeds - refused}` : ''}`;
}

const chains = Object.keys(CHAINS);
printTable(
  ['G', ...chains],
  Object.keys(FAMILIES).map((family) => [family, ...chains.map((chain) => misses(family, chain))]),
);
