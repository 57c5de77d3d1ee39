import { DescriptorError } from '../errors.js';
import { Matrix, type MatrixLike } from '../matrix/index.js';

/** The five matrices of a model. */
export interface Realization {
  readonly A: Matrix;
  readonly E: Matrix;
  readonly B: Matrix;
  readonly C: Matrix;
  readonly D: Matrix;
}

export interface SystemData {
  A: MatrixLike;
  E?: MatrixLike;
  B: MatrixLike;
  C: MatrixLike;
  D?: MatrixLike;
  ts?: number;
}

export type SystemLike = DescriptorSystem | MatrixLike;

export class DescriptorSystem implements Realization {
  readonly A: Matrix;
  readonly E: Matrix;
  readonly B: Matrix;
  readonly C: Matrix;
  readonly D: Matrix;
  readonly ts: number;

  constructor({ A, E, B, C, D, ts = 0 }: SystemData) {
    this.A = Matrix.from(A, 'A').clone();
    const n = this.A.rows;
    this.A.checkSize(n, n, 'A');
    this.E = E === undefined ? Matrix.identity(n) : Matrix.from(E, 'E').checkSize(n, n, 'E').clone();
    this.B = Matrix.from(B, 'B').clone();
    this.C = Matrix.from(C, 'C').clone();
    const [p, m] = [this.C.rows, this.B.cols];
    this.B.checkSize(n, m, 'B');
    this.C.checkSize(p, n, 'C');
    this.D = D === undefined ? Matrix.zeros(p, m) : Matrix.from(D, 'D').checkSize(p, m, 'D').clone();
    if (!Number.isFinite(ts) || (ts < 0 && ts !== -1))
      throw new DescriptorError('sampling-time', 'ts must be 0, -1 or positive');
    this.ts = ts;
    Object.freeze(this);
  }

  get order(): number {
    return this.A.rows;
  }

  get outputs(): number {
    return this.D.rows;
  }

  get inputs(): number {
    return this.D.cols;
  }

  transpose(): DescriptorSystem {
    const { A, E, B, C, D, ts } = this;
    return new DescriptorSystem({
      A: A.transpose(),
      E: E.transpose(),
      B: C.transpose(),
      C: B.transpose(),
      D: D.transpose(),
      ts,
    });
  }
}

export function toSystem(value: SystemLike, name = 'G'): DescriptorSystem {
  if (value instanceof DescriptorSystem) return value;
  const D = Matrix.from(value, name);
  return new DescriptorSystem({ A: Matrix.zeros(0), B: Matrix.zeros(0, D.cols), C: Matrix.zeros(D.rows, 0), D });
}

export function dss(value: SystemData | SystemLike): DescriptorSystem {
  return typeof value === 'object' && 'A' in value ? new DescriptorSystem(value) : toSystem(value);
}
