/** Numbers and tables as people read them. */

/** The most rows and columns that are printed; an ellipsis stands for the rest. */
const SHOWN = 12;

/** A number to the given significant digits, without trailing zeros. */
export function formatNumber(value: number, digits = 5): string {
  if (value === 0 || !Number.isFinite(value)) return String(value);
  const rounded = Number(value.toPrecision(digits));
  return Math.abs(rounded) < 1e-4 || Math.abs(rounded) >= 1e7 ? rounded.toExponential() : String(rounded);
}

/** A table with its columns aligned to the right. */
export function formatGrid(rows: number, cols: number, cell: (i: number, j: number) => string): string {
  if (rows === 0 || cols === 0) return `[] (${rows}×${cols})`;
  const shown = (count: number): number[] => Array.from({ length: Math.min(count, SHOWN + 1) }, (_, k) => k);
  const cells = shown(rows).map((i) => shown(cols).map((j) => (i === SHOWN ? '⋮' : j === SHOWN ? '…' : cell(i, j))));
  const widths = shown(cols).map((j) => Math.max(...cells.map((row) => row[j].length)));
  return cells.map((row) => row.map((text, j) => text.padStart(widths[j] + 2)).join('')).join('\n');
}
