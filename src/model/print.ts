/** Models as people read them. */
import { formatGrid, formatNumber } from '../matrix/index.js';
import { type Factored, isZero, type Polynomial } from './polynomial.js';
import { MATRIX_NAMES, type Realization } from './realization.js';
import { describeTime } from './sampling-time.js';

const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

export function printSystem(G: Realization, ts: number): string {
  const sizes = [counted(G.A.rows, 'state'), counted(G.D.rows, 'output'), counted(G.D.cols, 'input')];
  const shown = MATRIX_NAMES.filter((name) => (name === 'E' ? !G.E.isIdentity() : name === 'D' || G.A.rows > 0));
  const heading = `DescriptorSystem with ${sizes.join(', ')}; ${describeTime(ts)}`;
  return [heading, ...shown.map((name) => `${name} =\n${G[name].toString()}`)].join('\n');
}

const raised = (base: string, power: number): string => (power === 1 ? base : `${base}^${power}`);

function printPolynomial(f: Polynomial, variable: string): string {
  const terms = f.flatMap((coefficient, k) => {
    if (coefficient === 0) return [];
    const [power, size] = [f.length - 1 - k, formatNumber(Math.abs(coefficient))];
    const multiplier = size === '1' ? '' : size.includes('e') ? `${size}*` : size;
    const sign = coefficient < 0 ? (k === 0 ? '-' : ' - ') : k === 0 ? '' : ' + ';
    return [sign + (power === 0 ? size : multiplier + raised(variable, power))];
  });
  return terms.join('');
}

/** The product, and whether it can stand after a division sign as it is. */
function printProduct(factors: readonly Polynomial[], variable: string): { text: string; isAtom: boolean } {
  const isMonomial = (f: Polynomial): boolean => f.every((coefficient, k) => k === 0 || coefficient === 0);
  const monomials = factors.filter(isMonomial);
  const gain = monomials.reduce((product, f) => product * f[0], 1);
  const lead = printPolynomial([gain, ...monomials.flatMap((f) => f.slice(1))], variable);
  const powers = new Map<string, number>();
  for (const f of factors.filter((factor) => !isMonomial(factor))) {
    const text = `(${printPolynomial(f, variable)})`;
    powers.set(text, (powers.get(text) ?? 0) + 1);
  }
  if (powers.size === 0) return { text: lead, isAtom: /^([\d.e+-]+|[sz](\^\d+)?)$/.test(lead) };
  const rest = [...powers].map(([text, power]) => raised(text, power)).join('');
  return { text: (/^-?1$/.test(lead) ? lead.slice(0, -1) : lead) + rest, isAtom: lead === '1' && powers.size === 1 };
}

function printEntry({ num, den }: Factored, variable: string): string {
  if (isZero(num)) return '0';
  const [above, below] = [printProduct(num, variable), printProduct(den, variable)];
  if (below.text === '1') return above.isAtom ? above.text.replace(/^\((.*)\)$/, '$1') : above.text;
  return `${above.text}/${below.isAtom ? below.text : `(${below.text})`}`;
}

/** Text that `tf` reads back, to the printed digits. */
export function printRational(entries: readonly (readonly Factored[])[], inputs: number, ts: number): string {
  const cell = (i: number, j: number): string => printEntry(entries[i][j], ts === 0 ? 's' : 'z');
  const outputs = entries.length;
  if (outputs * inputs === 0) return formatGrid(outputs, inputs, cell);
  if (outputs * inputs === 1) return cell(0, 0);
  const grid = formatGrid(outputs, inputs, (i, j) => cell(i, j) + (j < inputs - 1 ? ',' : ''));
  return `[${grid.slice(1).replaceAll('\n', ';\n')} ]`;
}
