/** Our routines, called from TypeScript with marshalling, against the time inside native libslicot. */
import type { DescriptorSystem } from '../src/index.js';
import * as wrappers from '../src/slicot/index.js';
import { lib, slicot } from './library.js';
import { type Cell, checkAgreement, listError, type Plan, sideBySide } from './measure.js';
import { singularModel, stableModel } from './models.js';
import { onNative } from './native/driver.js';

type Routines = typeof wrappers;

/** Runs on the given routines, and gives a function for the numbers to compare, which is not timed. */
type Task = (routines: Routines) => () => ArrayLike<number>;

const abc = ({ A, B, C }: DescriptorSystem) => ({ a: A, b: B, c: C });
const aebc = (G: DescriptorSystem) => ({ ...abc(G), e: G.E });

/** Systems with more outputs than inputs have no zeros, so the staircases run through all of their states. */
const TASKS: Record<string, (n: number) => Task> = {
  AB08ND(n) {
    const input = abc(stableModel(n, 3, 2));
    return ({ ab08nd }) => {
      const { nu, rank, infz, kronl } = ab08nd(input);
      return () => [nu, rank, ...infz, ...kronl];
    };
  },
  AG08BD(n) {
    const input = aebc(singularModel(n, 3, 2));
    return ({ ag08bd }) => {
      const { nfz, nrank, niz, kronl } = ag08bd(input);
      return () => [nfz, nrank, niz, ...kronl];
    };
  },
  'MB04UD+MB04VD'(n) {
    const { A, E, B } = stableModel(n, 0, 2, true);
    const [a, e] = [lib.Matrix.hcat(B, A), lib.Matrix.hcat(B.scale(0), E)];
    const tol = 1e-10;
    return ({ mb04ud, mb04vd }) => {
      const form = mb04ud({ a, e, tol, jobq: 'I', jobz: 'I' });
      const { imuk, inuk } = mb04vd(Object.assign(form, { tol, jobq: 'U', jobz: 'U' } as const));
      return () => [...imuk, ...inuk];
    };
  },
  TB01PD(n) {
    const input = { ...abc(stableModel(n, 2, 2)), job: 'M', equil: 'N' } as const;
    return ({ tb01pd }) => {
      const { nr } = tb01pd(input);
      return () => [nr];
    };
  },
  TG01JD(n) {
    // With its ample workspace, the native routine undoes a phase that removes nothing.
    const input = { ...aebc(singularModel(n, 2, 2)), job: 'I', systyp: 'R', equil: 'N', restore: true } as const;
    return ({ tg01jd }) => {
      const { nr } = tg01jd(input);
      return () => [nr];
    };
  },
  TG01HD(n) {
    const input = { ...aebc(stableModel(n, 2, 2, true)), jobcon: 'C', compq: 'I', compz: 'I' } as const;
    return ({ tg01hd }) => {
      const { ncont, rtau } = tg01hd(input);
      return () => [ncont, ...rtau];
    };
  },
  SB03OD(n) {
    const { A, C } = stableModel(n, 2, 2);
    return ({ sb03od }) => {
      const { b: U } = sb03od({ dico: 'C', a: A, b: C });
      return () => U.transposeMul(U).data;
    };
  },
  SG03AD(n) {
    const { A, E, C } = stableModel(n, 2, 2, true);
    const x = C.transposeMul(C).neg();
    return ({ sg03ad }) => {
      const solution = sg03ad({ dico: 'C', job: 'X', a: A, e: E, x }).x;
      return () => solution.data;
    };
  },
  SG02AD(n) {
    const { A, E, B } = stableModel(n, 2, 2, true);
    const [q, r] = [lib.Matrix.identity(n), lib.Matrix.identity(2)];
    return ({ sg02ad }) => {
      const { x } = sg02ad({ dico: 'C', a: A, e: E, b: B, q, r });
      return () => x.data;
    };
  },
  AB13DD(n) {
    const input = { ...abc(stableModel(n, 2, 2)), dico: 'C', tol: 1e-9 } as const;
    return ({ ab13dd }) => {
      const { gpeak } = ab13dd(input);
      return () => gpeak;
    };
  },
  AB09AD(n) {
    const input = { ...abc(stableModel(n, 2, 2)), dico: 'C', job: 'B', ordsel: 'F', nr: 4 } as const;
    return ({ ab09ad }) => {
      const { hsv } = ab09ad(input);
      return () => hsv;
    };
  },
};

export const ROUTINES = Object.keys(TASKS);
export const STAIRCASES = ['AG08BD', 'TG01JD', 'TG01HD'];

/** The native time of a task. `names` are the routines that it calls, joined by a plus sign. */
function nativeRun(names: string, task: Task, repeats: number): { values: number[]; ms: number } {
  const { result, ms } = onNative(names.toLowerCase().split('+'), () => task(wrappers), { repeats });
  return { values: Array.from(result()), ms };
}

function compare(name: string, peer: string, order: number, plan: Plan, ours?: () => () => ArrayLike<number>): Cell {
  const task = TASKS[peer](order);
  const { result, ms, native } = sideBySide(
    ours ?? (() => task(slicot)),
    (repeats) => nativeRun(peer, task, repeats),
    plan.budgetMs,
  );
  checkAgreement(name, order, listError(Array.from(result()), native.values));
  return { name, order, peer: 'slicot', ours_ms: ms, peer_ms: native.ms };
}

export function* againstSlicot(plan: Plan): Generator<Cell> {
  for (const name of ROUTINES) {
    const orders = plan.quick && STAIRCASES.includes(name) ? [...plan.orders, 500] : plan.orders;
    for (const order of orders) yield compare(name, name, order, plan);
  }
}

/** The functions that stand on AG08BD and TG01JD also scale the model and record the margin. */
export function* functionsAgainstSlicot(plan: Plan): Generator<Cell> {
  for (const order of plan.orders.filter((n) => n >= 200)) {
    const [tall, square] = [singularModel(order, 3, 2), singularModel(order, 2, 2)];
    yield compare('gzero beside AG08BD', 'AG08BD', order, plan, () => {
      const { finite, infinite, info } = lib.gzero(tall);
      return () => [finite.length, info.nrank, infinite, ...info.kl];
    });
    yield compare('gir beside TG01JD', 'TG01JD', order, plan, () => {
      const { sys } = lib.gir(square);
      return () => [sys.order];
    });
  }
}
