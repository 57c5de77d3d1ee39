import { DescriptorError, describeValue } from '../errors.js';
import { copyOfReals, core, newReals, signatureOf } from '../wasm/index.js';
import { formatGrid, formatNumber } from './format.js';
import { checkMatrixSize } from './limits.js';

/** A matrix, an array of its rows, or a number, which is 1×1. */
export type MatrixLike =
  | Matrix
  | { readonly rows: number; readonly cols: number; readonly data: ArrayLike<number> }
  | readonly ArrayLike<number>[]
  | number;

/** Up to this many multiplications, a product is faster in JavaScript than through a call into the core. */
const SMALL_PRODUCT = 1000;

/** Whether a value is an array or a typed array. */
export const isList = (value: unknown): value is ArrayLike<unknown> =>
  Array.isArray(value) || (ArrayBuffer.isView(value) && 'length' in value);

/** A row or column of blocks that are all 0 has the size -1, and takes no room. */
const addSize = (total: number, size: number): number => total + Math.max(size, 0);

/** Nothing follows the loop: V8 compiles a long loop while it runs, and would then fall out of that code at every call. */
function sumOfSquares(data: Float64Array): number {
  let sum = data.length % 2 ? data[0] * data[0] : 0;
  for (let k = data.length % 2; k < data.length; k += 2) sum += data[k] * data[k] + data[k + 1] * data[k + 1];
  return sum;
}

/** Finite unless an entry is not or the sum overflows, and NaN only if an entry is. It tests a range without branches. */
function sumOfModuli(data: Float64Array, start: number, end: number): number {
  let first = 0;
  let second = 0;
  let k = start;
  for (; k + 4 <= end; k += 4) {
    first += Math.abs(data[k]) + Math.abs(data[k + 1]);
    second += Math.abs(data[k + 2]) + Math.abs(data[k + 3]);
  }
  for (; k < end; k++) first += Math.abs(data[k]);
  return first + second;
}

function entryError(name: string, i: number, j: number, entry: unknown): DescriptorError {
  return new DescriptorError(
    'not-finite',
    `${name}[${i}][${j}] is ${describeValue(entry)}; every entry must be a finite number`,
  );
}

/**
 * A dense real matrix, stored by columns. Empty shapes such as 0×3 are ordinary. Indices start at 0, and ranges leave
 * out their end. Only `set` and `setBlock` change a matrix.
 *
 * @example
 * ```ts
 * const A = Matrix.from([[1, 2], [3, 4]]);
 * A.mul(A.transpose()).toArray(); // [[5, 11], [11, 25]]
 * ```
 */
export class Matrix {
  readonly rows: number;
  readonly cols: number;
  /** The entries, column after column. */
  readonly data: Float64Array;

  /** Zeros, or the given entries by columns. A `Float64Array` is used as it is, without a copy. */
  constructor(rows: number, cols: number, data?: ArrayLike<number>) {
    checkMatrixSize(rows, cols);
    if (data !== undefined && !((data instanceof Float64Array || isList(data)) && data.length === rows * cols)) {
      const found = isList(data) ? data.length : describeValue(data);
      throw new DescriptorError('dimension', `a ${rows}×${cols} matrix needs ${rows * cols} entries, not ${found}`);
    }
    this.rows = rows;
    this.cols = cols;
    if (data === undefined) this.data = newReals(rows * cols);
    else if (data instanceof Float64Array) this.data = data;
    else
      this.data = Float64Array.from(data, (entry: unknown, k) => {
        if (typeof entry !== 'number') throw entryError('data', k % rows, Math.floor(k / rows), entry);
        return entry;
      });
  }

  /**
   * The one place where input becomes a matrix. Ragged rows and entries that are not finite are refused, under the
   * given name. A `Matrix` is checked and returned, not copied.
   */
  static from(value: MatrixLike, name = 'matrix'): Matrix {
    const matrix = Matrix.read(value, name);
    const { data, rows } = matrix;
    if (sumOfModuli(data, 0, data.length) < Infinity) return matrix;
    for (let k = 0; k < data.length; k++) {
      if (data[k] - data[k] !== 0) throw entryError(name, k % rows, Math.floor(k / rows), data[k]);
    }
    return matrix;
  }

  private static read(value: unknown, name: string): Matrix {
    if (value instanceof Matrix) return value;
    if (typeof value === 'number') return new Matrix(1, 1, [value]);
    if (Array.isArray(value)) return Matrix.readRows(value, name);
    const { rows, cols, data } = (value ?? {}) as Partial<Matrix>;
    if (rows === undefined || cols === undefined || !isList(data)) {
      throw new DescriptorError(
        'dimension',
        `${name} must be a Matrix, an array of rows or a number, not ${describeValue(value)}`,
      );
    }
    checkMatrixSize(rows, cols, name);
    return new Matrix(rows, cols, data);
  }

  private static readRows(rows: unknown[], name: string): Matrix {
    const cols = isList(rows[0]) ? rows[0].length : 0;
    checkMatrixSize(rows.length, cols, name);
    const matrix = new Matrix(rows.length, cols);
    for (let i = 0; i < rows.length; i++) {
      const row = rows[i];
      if (!isList(row)) {
        const hint = 'write a row as [[1, 2]] and a column as [[1], [2]]';
        throw new DescriptorError('dimension', `${name}[${i}] is ${describeValue(row)}, not a row; ${hint}`);
      }
      if (row.length !== cols) {
        throw new DescriptorError(
          'dimension',
          `${name} is ragged: ${name}[${i}] has ${row.length} entries, but ${name}[0] has ${cols}`,
        );
      }
      for (let j = 0; j < cols; j++) {
        const entry = row[j];
        if (typeof entry !== 'number') throw entryError(name, i, j, entry);
        matrix.data[j * rows.length + i] = entry;
      }
    }
    return matrix;
  }

  static zeros(rows: number, cols: number = rows): Matrix {
    return new Matrix(rows, cols);
  }

  /** Ones on the diagonal; it may be rectangular. */
  static identity(rows: number, cols: number = rows): Matrix {
    const matrix = new Matrix(rows, cols);
    for (let k = 0; k < Math.min(rows, cols); k++) matrix.data[k * rows + k] = 1;
    return matrix;
  }

  static diagonal(entries: ArrayLike<number>): Matrix {
    const matrix = new Matrix(entries.length, entries.length);
    for (let k = 0; k < entries.length; k++) matrix.data[k * entries.length + k] = entries[k];
    return matrix;
  }

  /** The matrix with `entry(i, j)` in row i and column j. */
  static build(rows: number, cols: number, entry: (i: number, j: number) => number): Matrix {
    const matrix = new Matrix(rows, cols);
    for (let j = 0; j < cols; j++) for (let i = 0; i < rows; i++) matrix.data[j * rows + i] = entry(i, j);
    return matrix;
  }

  /** A block matrix, by rows of blocks. A `0` is a block of zeros, sized by the others in its row and column. */
  static blocks(grid: readonly (readonly (Matrix | 0)[])[]): Matrix {
    const heights = grid.map(() => -1);
    const widths = (grid[0] ?? []).map(() => -1);
    for (let i = 0; i < grid.length; i++) {
      for (let j = 0; j < grid[i].length; j++) {
        const block = grid[i][j];
        if (block === 0) continue;
        if (heights[i] < 0) heights[i] = block.rows;
        if (widths[j] < 0) widths[j] = block.cols;
        if (block.rows !== heights[i] || block.cols !== widths[j]) {
          block.checkSize(heights[i], widths[j], `block (${i}, ${j})`);
        }
      }
    }
    const matrix = new Matrix(heights.reduce(addSize, 0), widths.reduce(addSize, 0));
    for (let i = 0, top = 0; i < grid.length; top = addSize(top, heights[i++])) {
      for (let j = 0, left = 0; j < grid[i].length; left = addSize(left, widths[j++])) {
        const block = grid[i][j];
        if (block !== 0) copyColumns(block, 0, 0, matrix, top, left, block.rows, block.cols);
      }
    }
    return matrix;
  }

  static hcat(...parts: Matrix[]): Matrix {
    return Matrix.blocks([parts]);
  }

  static vcat(...parts: Matrix[]): Matrix {
    return Matrix.blocks(parts.map((part) => [part]));
  }

  static blockDiagonal(...parts: Matrix[]): Matrix {
    return Matrix.blocks(parts.map((part, i) => parts.map((_, j) => (i === j ? part : 0))));
  }

  /** Throws a `dimension` error under the given name unless the matrix is `rows`×`cols`. */
  checkSize(rows: number, cols: number, name: string): this {
    if (this.rows === rows && this.cols === cols) return this;
    throw new DescriptorError('dimension', `${name} is ${this.rows}×${this.cols}, but must be ${rows}×${cols}`);
  }

  private index(i: number, j: number): number {
    if (i >>> 0 === i && j >>> 0 === j && i < this.rows && j < this.cols) return j * this.rows + i;
    throw new DescriptorError(
      'dimension',
      `(${i}, ${j}) is outside a ${this.rows}×${this.cols} matrix; indices start at 0`,
    );
  }

  private checkBlock(top: number, bottom: number, left: number, right: number): void {
    if (top >= 0 && top <= bottom && bottom <= this.rows && left >= 0 && left <= right && right <= this.cols) return;
    const block = `rows ${top} to ${bottom} and columns ${left} to ${right}`;
    throw new DescriptorError('dimension', `${block} are not a block of a ${this.rows}×${this.cols} matrix`);
  }

  get(i: number, j: number): number {
    return this.data[this.index(i, j)];
  }

  private checkWritable(): void {
    if (Object.isFrozen(this))
      throw new DescriptorError('option', "a model's matrices cannot be changed; clone() this one first");
  }

  set(i: number, j: number, value: number): void {
    this.checkWritable();
    this.data[this.index(i, j)] = value;
  }

  /** A copy of rows `top` to `bottom` and columns `left` to `right`, the ends left out. */
  block(top: number, bottom: number, left: number, right: number): Matrix {
    this.checkBlock(top, bottom, left, right);
    const block = new Matrix(bottom - top, right - left);
    copyColumns(this, top, left, block, 0, 0, block.rows, block.cols);
    return block;
  }

  rowRange(top: number, bottom: number = this.rows): Matrix {
    return this.block(top, bottom, 0, this.cols);
  }

  columnRange(left: number, right: number = this.cols): Matrix {
    return this.block(0, this.rows, left, right);
  }

  /** Overwrites the block whose first entry is (`top`, `left`). */
  setBlock(top: number, left: number, block: Matrix): this {
    this.checkWritable();
    this.checkBlock(top, top + block.rows, left, left + block.cols);
    copyColumns(block, 0, 0, this, top, left, block.rows, block.cols);
    return this;
  }

  /** The listed rows and columns; `undefined` takes them all. */
  select(rows: ArrayLike<number> | undefined, cols?: ArrayLike<number>): Matrix {
    const part = new Matrix(rows?.length ?? this.rows, cols?.length ?? this.cols);
    for (let j = 0, k = 0; j < part.cols; j++) {
      const column = cols ? cols[j] : j;
      for (let i = 0; i < part.rows; i++) part.data[k++] = this.get(rows ? rows[i] : i, column);
    }
    return part;
  }

  reverseRows(): Matrix {
    return this.reverseColumns().reversed();
  }

  reverseColumns(): Matrix {
    const result = new Matrix(this.rows, this.cols);
    for (let j = 0; j < this.cols; j++) copyColumns(this, 0, j, result, 0, this.cols - 1 - j, this.rows, 1);
    return result;
  }

  private reversed(): this {
    this.data.reverse();
    return this;
  }

  clone(): Matrix {
    return new Matrix(this.rows, this.cols, copyOfReals(this.data));
  }

  transpose(): Matrix {
    const { rows, cols, data } = this;
    const result = newReals(data.length);
    // Bands of columns keep both sides within the cache.
    for (let band = 0; band < cols; band += 16) {
      const end = Math.min(cols, band + 16);
      for (let i = 0; i < rows; i++) for (let j = band; j < end; j++) result[i * cols + j] = data[j * rows + i];
    }
    return new Matrix(cols, rows, result);
  }

  /** The transpose about the anti-diagonal, which keeps an upper triangular matrix upper triangular. */
  pertranspose(): Matrix {
    return this.transpose().reversed();
  }

  scale(factor: number): Matrix {
    const data = copyOfReals(this.data);
    for (let k = 0; k < data.length; k++) data[k] *= factor;
    return new Matrix(this.rows, this.cols, data);
  }

  neg(): Matrix {
    return this.scale(-1);
  }

  /** This matrix plus `factor` times the other. */
  add(other: Matrix, factor = 1): Matrix {
    const term = other.checkSize(this.rows, this.cols, 'the second term').data;
    const data = copyOfReals(this.data);
    for (let k = 0; k < data.length; k++) data[k] += factor * term[k];
    return new Matrix(this.rows, this.cols, data);
  }

  sub(other: Matrix): Matrix {
    return this.add(other, -1);
  }

  /** The product this·other. */
  mul(other: Matrix): Matrix {
    return product(this, false, other, false);
  }

  /** The product thisᵀ·other. */
  transposeMul(other: Matrix): Matrix {
    return product(this, true, other, false);
  }

  /** The product this·otherᵀ. */
  mulTranspose(other: Matrix): Matrix {
    return product(this, false, other, true);
  }

  /** The largest modulus of an entry. */
  maxAbs(): number {
    const { data } = this;
    let largest = 0;
    for (let k = 0; k < data.length; k++) {
      const size = Math.abs(data[k]);
      if (size <= largest) continue;
      if (size !== size) return NaN;
      largest = size;
    }
    return largest;
  }

  /** The Frobenius norm, safe from overflow and underflow. */
  norm(): number {
    const { data } = this;
    const squares = sumOfSquares(data);
    if (squares > 1e-270 && squares < Infinity) return Math.sqrt(squares);
    const largest = this.maxAbs();
    if (largest === 0 || !Number.isFinite(largest)) return largest;
    return largest * Math.sqrt(data.reduce((sum, entry) => sum + (entry / largest) * (entry / largest), 0));
  }

  /** The largest sum of moduli in a column. */
  norm1(): number {
    let largest = 0;
    for (let j = 0; j < this.cols; j++) {
      let sum = 0;
      for (let k = j * this.rows; k < (j + 1) * this.rows; k++) sum += Math.abs(this.data[k]);
      largest = Math.max(largest, sum);
    }
    return largest;
  }

  isIdentity(): boolean {
    const { rows, cols, data } = this;
    if (rows !== cols) return false;
    for (let k = 0; k < data.length; k += rows + 1) {
      if (data[k] !== 1 || (k > 0 && sumOfModuli(data, k - rows, k) !== 0)) return false;
    }
    return true;
  }

  /** The rows, as arrays. */
  toArray(): number[][] {
    const { rows, cols, data } = this;
    return Array.from({ length: rows }, (_, i) => Array.from({ length: cols }, (_, j) => data[j * rows + i]));
  }

  /** Plain data that {@link Matrix.from} reads back. */
  toJSON(): { rows: number; cols: number; data: number[] } {
    return { rows: this.rows, cols: this.cols, data: Array.from(this.data) };
  }

  toString(): string {
    return formatGrid(this.rows, this.cols, (i, j) => formatNumber(this.get(i, j)));
  }

  /** @internal */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return `Matrix ${this.rows}×${this.cols}\n${this.toString()}`;
  }
}

/** The modulus of each entry. */
export function moduli(M: Matrix): Matrix {
  const result = M.clone();
  const { data } = result;
  for (let k = 0; k < data.length; k++) data[k] = Math.abs(data[k]);
  return result;
}

function copyColumns(
  from: Matrix,
  top: number,
  left: number,
  to: Matrix,
  toTop: number,
  toLeft: number,
  rows: number,
  cols: number,
): void {
  const [source, target] = [from.data, to.data];
  if (rows === from.rows && rows === to.rows && rows * cols > 64) {
    return target.set(source.subarray(left * rows, (left + cols) * rows), toLeft * rows);
  }
  for (let j = 0; j < cols; j++) {
    const start = (left + j) * from.rows + top;
    const offset = (toLeft + j) * to.rows + toTop;
    if (rows > 64) target.set(source.subarray(start, start + rows), offset);
    else for (let i = 0; i < rows; i++) target[offset + i] = source[start + i];
  }
}

function product(a: Matrix, transposeA: boolean, b: Matrix, transposeB: boolean): Matrix {
  const [m, k] = transposeA ? [a.cols, a.rows] : [a.rows, a.cols];
  const [inner, n] = transposeB ? [b.cols, b.rows] : [b.rows, b.cols];
  if (k !== inner)
    throw new DescriptorError('dimension', `cannot multiply a ${m}×${k} matrix by a ${inner}×${n} matrix`);
  checkMatrixSize(m, n, 'the product');
  if (m * n * k > SMALL_PRODUCT) {
    const [transa, transb] = [transposeA ? 'T' : 'N', transposeB ? 'T' : 'N'];
    const { c } = core.call(signatureOf('dgemm'), {
      transa,
      transb,
      m,
      n,
      k,
      alpha: 1,
      a,
      b,
      beta: 0,
      c: { rows: m, cols: n },
    });
    return new Matrix(m, n, c as Float64Array);
  }
  const [aRow, aInner] = transposeA ? [k, 1] : [1, m];
  const [bInner, bColumn] = transposeB ? [n, 1] : [1, k];
  const [left, right, result] = [a.data, b.data, newReals(m * n)];
  for (let j = 0; j < n; j++) {
    for (let i = 0; i < m; i++) {
      let sum = 0;
      for (let l = 0; l < k; l++) sum += left[i * aRow + l * aInner] * right[l * bInner + j * bColumn];
      result[j * m + i] = sum;
    }
  }
  return new Matrix(m, n, result);
}
