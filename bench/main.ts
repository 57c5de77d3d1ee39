/** `npm run bench [-- --quick] [--json] [--models FOLDER]`: see docs/performance.md. */
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { againstLapack } from './against-lapack.js';
import { againstOctave } from './against-octave.js';
import { againstSlicot, functionsAgainstSlicot, STAIRCASES } from './against-slicot.js';
import { growthRows, startUpMs } from './growth.js';
import { type Cell, geometricMean, type Plan } from './measure.js';
import { printTable } from './table.js';

const flag = { type: 'boolean', default: false } as const;
const { values } = parseArgs({
  options: { quick: flag, json: flag, models: { type: 'string', default: '../shared/models' } },
});
const plan: Plan = values.quick
  ? { orders: [10, 50, 200], budgetMs: 50, quick: true }
  : { orders: [10, 50, 200, 500], budgetMs: 400, quick: false };

const JSON_KEYS = ['cells', 'name', 'order', 'peer', 'ours_ms', 'peer_ms'];

const ratioOf = ({ ours_ms, peer_ms }: Cell): number => ours_ms / peer_ms;
const milliseconds = (ms: number): string => (ms >= 100 ? ms.toFixed(0) : ms.toPrecision(ms < 1 ? 2 : 3));
const describe = (cell: Cell): string =>
  `${ratioOf(cell).toFixed(2)} (${milliseconds(cell.ours_ms)} ms)${cell.peer_wrong ? ', peer wrong' : ''}`;

function section(title: string, measurements: Iterable<Cell>): Cell[] {
  const cells = [...measurements];
  if (values.json) return cells;
  console.log(`${title}\n`);
  const byOrder = cells.filter(({ name }) => !name.includes(' on '));
  printGrid(
    byOrder,
    ({ name }) => name,
    ({ order }) => `order ${order}`,
  );
  const byModel = cells.filter((cell) => !byOrder.includes(cell));
  printGrid(
    byModel,
    ({ name }) => name.split(' on ')[0],
    ({ name, order }) => `${name.split(' on ')[1]} (${order})`,
  );
  return cells;
}

function printGrid(cells: Cell[], rowOf: (cell: Cell) => string, columnOf: (cell: Cell) => string): void {
  if (cells.length === 0) return;
  const columns = [...new Set(cells.map(columnOf))];
  const entry = (row: string, column: string): string =>
    cells
      .filter((cell) => rowOf(cell) === row && columnOf(cell) === column)
      .map(describe)
      .join();
  printTable(
    ['', ...columns],
    [...new Set(cells.map(rowOf))].map((row) => [row, ...columns.map((column) => entry(row, column))]),
  );
}

if (!values.json)
  console.log(`${cpus()[0].model}, Node ${process.versions.node}. Our time over the peer's, and our time.\n`);
const lapack = section('Against native OpenBLAS (dgemm), and in native QZs of the same order', againstLapack(plan));
const slicot = section('Against native SLICOT', againstSlicot(plan));
const functions = section('Functions beside the native routines that they stand on', functionsAgainstSlicot(plan));
const octave = section("Against Octave's control package", againstOctave(plan, values.models));

if (values.json) {
  console.log(JSON.stringify({ cells: [...slicot, ...functions, ...octave, ...lapack] }, JSON_KEYS));
} else {
  const worst = (cells: Cell[]): number => Math.max(...cells.map(ratioOf));
  const comparable = octave.filter((cell) => !cell.peer_wrong);
  const targets: [string, number, number][] = [
    ['dgemm over native OpenBLAS', worst(lapack.slice(0, 1)), 2.5],
    ['over SLICOT, geometric mean', geometricMean(slicot.map(ratioOf)), 1],
    ['over SLICOT, worst cell', worst(slicot), 2],
    [
      'staircases at order 500, worst',
      worst(slicot.filter(({ name, order }) => STAIRCASES.includes(name) && order === 500)),
      0.5,
    ],
    ['over Octave, geometric mean', geometricMean(octave.map(ratioOf)), 0.5],
    ['over Octave, worst cell', worst(octave), 1.5],
    ['where Octave is right, geometric mean', geometricMean(comparable.map(ratioOf)), 0.5],
    ['where Octave is right, worst cell', worst(comparable), 1.5],
    ['operations without a peer, most QZs', worst(lapack.slice(1)), 5],
    ['import and first result, ms over an empty process', startUpMs(plan.quick ? 5 : 20), 60],
  ];
  printTable(
    ['measure', 'measured', 'target', ''],
    targets.map(([name, value, target]) => [
      name,
      value.toFixed(2),
      String(target),
      value <= target ? 'met' : 'missed',
    ]),
  );
  if (!plan.quick) {
    printTable(['growth', 'ms at 200', 'ms at 2,000', 'exponent', 'MB at 2,000', 'in n×n matrices'], [...growthRows()]);
  }
}
