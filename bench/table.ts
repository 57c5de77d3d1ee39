/** Prints a Markdown table with aligned columns, which can go into the docs as it is. */
export function printTable(head: string[], rows: string[][]): void {
  const widths = head.map((_, j) => Math.max(3, ...[head, ...rows].map((row) => (row[j] ?? '').length)));
  const line = (row: string[]): string => `| ${widths.map((width, j) => (row[j] ?? '').padEnd(width)).join(' | ')} |`;
  console.log([line(head), line(widths.map((width) => '-'.repeat(width))), ...rows.map(line), ''].join('\n'));
}
