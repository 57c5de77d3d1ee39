/** Assigns the free poles of nullspace bases, solutions and inverses. */
import { DescriptorError } from '../errors.js';
import { type Complex, Matrix } from '../matrix/index.js';
import type { Realization } from '../model/index.js';
import { gsfstab } from '../pencil/gsfstab.js';

/** The options `poles` and `sdeg` as they were read: conjugates are neighbours. */
export interface PoleRequest {
  poles?: Complex[];
  sdeg?: number;
}

export const requestsPoles = ({ poles = [], sdeg }: PoleRequest): boolean => poles.length > 0 || sdeg !== undefined;

/** The `warning` of a call that asks for both the least order and poles. */
export function fixedPolesWarning(request: PoleRequest & { mindeg?: boolean }): { warning?: string } {
  const warning = 'mindeg has used up the free poles, so poles and sdeg did not act on X';
  return request.mindeg && requestsPoles(request) ? { warning } : {};
}

/**
 * The feedback F that gives A + B·F − λE the requested poles, for a controllable pair with an invertible E. Every
 * listed pole is assigned, and `sdeg` binds those that are left.
 */
export function freePoleGain(
  { A, E, B }: Pick<Realization, 'A' | 'E' | 'B'>,
  { poles = [], sdeg }: PoleRequest,
  ts: number,
): Matrix {
  if (A.rows === 0 || !requestsPoles({ poles, sdeg })) return Matrix.zeros(B.cols, A.rows);
  return gsfstab(A, E, B, { poles, sdeg, disc: ts !== 0, usepoles: true, sepinf: false }).F;
}

/** Shares the poles out among real systems of the given orders, each of which must get a symmetric set. */
export function sharePoles(operation: string, { poles = [], sdeg }: PoleRequest, orders: number[]): PoleRequest[] {
  const reals = poles.filter(({ im }) => im === 0);
  const pairs = poles.filter(({ im }) => im !== 0);
  const shares = orders.map((order) => reals.splice(0, order % 2));
  const room = (k: number): number => orders[k] - shares[k].length;
  shares.forEach((share, k) => share.push(...pairs.splice(0, room(k) - (room(k) % 2))));
  shares.forEach((share, k) => share.push(...reals.splice(0, room(k))));
  if (pairs.length > 0 && orders.some((_, k) => room(k) > 0)) {
    throw new DescriptorError(
      'option',
      `${operation}: poles cannot be shared out among parts of orders ${orders.join(', ')}; ` +
        'give a real pole for each odd order',
    );
  }
  return shares.map((share) => ({ poles: share, sdeg }));
}
