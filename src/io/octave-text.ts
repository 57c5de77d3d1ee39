/** Octave's text format, which its `save` writes by default: for each variable, `# key: value` lines and then data. */
import { Matrix } from '../matrix/index.js';
import { checkNesting } from './limits.js';
import { addEntry, fromRowMajor } from './sparse.js';
import { exactRows, Lines } from './text.js';
import {
  classObject,
  COMPLEX,
  container,
  damaged,
  isStruct,
  manyDimensions,
  notNumeric,
  type Struct,
  type Variable,
  Variables,
} from './variables.js';

const KEY = /^\s*[#%]\s*(name|type|rows|columns|ndims|size|nnz|orient|length|classname):(.*)$/;

/** One variable's lines. The fields of a struct and the cells of a cell array are the blocks that follow it. */
interface Block {
  name: string;
  type: string;
  keys: Map<string, string>;
  sizes: number[];
  data(): Lines;
}

export const isOctaveText = (text: string): boolean => /^[#%] ?name: .*\n+[#%] ?type: /m.test(text.slice(0, 65536));

function* blocksOf(text: string): Generator<Block, undefined> {
  const lines = new Lines(text);
  let line = lines.next();
  while (line !== undefined && KEY.exec(line)?.[1] !== 'name') line = lines.next();
  while (line !== undefined) {
    const name = KEY.exec(line)?.[2].trim() ?? '';
    const keys = new Map<string, string>();
    let sizes: string[] | undefined;
    let [start, startLine, end] = [lines.offset, lines.number, lines.offset];
    while ((line = lines.next()) !== undefined) {
      const [, key, value] = KEY.exec(line) ?? [];
      if (key === 'name') break;
      if (key) keys.set(key, value.trim());
      if (key === 'ndims') sizes = lines.next()?.trim().split(/\s+/, 64);
      // A string may hold lines that look like keys.
      if (key === 'length' && /string$/.test(keys.get('type') ?? '')) {
        const stringEnd = lines.offset + Number(value);
        while (lines.offset < stringEnd && lines.next() !== undefined);
      }
      if (key) [start, startLine] = [lines.offset, lines.number];
      end = lines.offset;
    }
    sizes ??= ['rows', 'columns'].map((key) => keys.get(key) ?? keys.get('size') ?? '1');
    const type = keys.get('type')?.replace(/^global /, '');
    if (!type || sizes.length < 2 || !sizes.every((size) => /^\d+$/.test(size))) {
      throw damaged(`${name} has no valid type and size`);
    }
    const body = text.slice(start, end);
    yield { name, type, keys, sizes: sizes.map(Number), data: () => new Lines(body, 0, startLine) };
  }
}

/** How to read the entries of each numeric type, or `undefined` for another type. */
function readerOf({ type, keys, sizes: [rows, cols], data }: Block): (() => Matrix) | undefined {
  const entries = (count: number, entry: (values: Float64Array, k: number) => [number, number, number], width = 1) => {
    const values = data().numbersToEnd(width * count);
    const matrix = new Matrix(rows, cols);
    for (let k = 0; k < count; k++) addEntry(matrix, ...entry(values, width * k));
    return matrix;
  };
  if (/^sparse (bool )?matrix$/.test(type) && /^\d+$/.test(keys.get('nnz') ?? '')) {
    return () => entries(Number(keys.get('nnz')), (table, k) => [table[k] - 1, table[k + 1] - 1, table[k + 2]], 3);
  }
  if (/^(float )?diagonal matrix$/.test(type)) return () => entries(Math.min(rows, cols), (d, k) => [k, k, d[k]]);
  if (type === 'permutation matrix') {
    const byColumns = keys.get('orient') === 'c';
    return () => entries(rows, (order, k) => (byColumns ? [order[k] - 1, k, 1] : [k, order[k] - 1, 1]));
  }
  if (!/^((u?int\d+|float|bool) )?(scalar|matrix)$|^bool$|^null_matrix$/.test(type)) return undefined;
  // Under `ndims` the entries come column after column, and under `rows` and `columns` as a table.
  if (keys.has('ndims')) return () => new Matrix(rows, cols, data().numbersToEnd(rows * cols));
  return () => fromRowMajor(rows, cols, data().numbersToEnd(rows * cols));
}

/** A range, such as 1:3, is saved as its first value, its limit and its step. */
function rangeOf(block: Block): Variable {
  const [first, limit, step] = block.data().numbersToEnd(3);
  const cols = Math.max(0, Math.floor(((limit - first) / step) * (1 + 4 * Number.EPSILON)) + 1);
  if (!Number.isFinite(cols)) return notNumeric('a range without an end');
  return { rows: 1, cols, read: () => Matrix.build(1, cols, (_, j) => first + j * step) };
}

function describe(block: Block): Variable {
  const { type, keys, sizes } = block;
  if (type === 'class') return classObject(keys.get('classname') ?? 'unknown');
  if (type === 'cell') return container('a cell array');
  if (type === 'struct') return container('an array of structs');
  if (type.includes('complex')) return COMPLEX;
  if (/^(double_)?range$/.test(type)) return rangeOf(block);
  const read = readerOf(block);
  if (!read) return { refusal: `has the type "${type.slice(0, 40)}"; save it as a real matrix, with full(double(…))` };
  return sizes.length > 2 ? manyDimensions(sizes) : { rows: sizes[0], cols: sizes[1], read };
}

function childCount({ type, keys, sizes }: Block): number {
  if (type === 'cell') return sizes.reduce((product, size) => product * size, 1);
  return /struct$|^class$|^function handle$/.test(type) ? Number(keys.get('length') ?? 0) : 0;
}

export function readOctaveText(text: string): Variables {
  const variables = new Variables();
  const blocks = blocksOf(text);
  // `path` is undefined inside a container that is not read.
  const visit = (block: Block, path: string | undefined, depth: number): void => {
    checkNesting(depth, 'the structs');
    const isOpen = path !== undefined && block.type === 'scalar struct';
    if (path !== undefined && !isOpen) variables.set(path, describe(block));
    for (let left = childCount(block); left > 0; left--) {
      const child = blocks.next().value;
      if (!child) throw damaged(`it ends inside ${block.name}`);
      visit(child, isOpen ? `${path}.${child.name}` : undefined, depth + 1);
    }
  };
  for (const block of blocks) visit(block, block.name, 0);
  return variables;
}

function writeBlocks(struct: Struct): string {
  const blocks = [...struct].map(([name, value]) => {
    const lines = isStruct(value)
      ? ['# type: scalar struct', '# ndims: 2', ' 1 1', `# length: ${value.size}`, writeBlocks(value)]
      : ['# type: matrix', `# rows: ${value.rows}`, `# columns: ${value.cols}`, ...exactRows(value)];
    return `# name: ${name}\n${lines.join('\n')}\n\n\n`;
  });
  return blocks.join('');
}

export const writeOctaveText = (struct: Struct): string => `# Created by descriptor-systems\n${writeBlocks(struct)}`;
