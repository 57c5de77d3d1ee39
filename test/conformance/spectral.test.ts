import { describe, expect, it } from 'vitest';
import { Matrix } from '../../src/matrix/index.js';
import { ab09ad, ab13ad, ab13bd, ab13dd, tb01kd, tb01ld, tb01wd, tb05ad } from '../../src/slicot/index.js';
import { publishedData, publishedResults } from '../support/published.js';
import { expectOrthogonal, expectSmall } from '../support/ratios.js';
import { expectSameResponse } from '../support/responses.js';

type Data = ReturnType<typeof publishedData>;
type Model = Record<'a' | 'b' | 'c', Matrix>;

const readModel = (data: Data, [n, m, p]: number[]) => ({
  a: data.byRows(n, n),
  b: data.byRows(n, m),
  c: data.byRows(p, n),
});
const pairs = (re: ArrayLike<number>, im: ArrayLike<number>) => Array.from(re).flatMap((value, k) => [value, im[k]]);
const moduli = (M: Matrix) => Matrix.build(M.rows, M.cols, (i, j) => Math.abs(M.get(i, j)));

function expectSimilar(given: Model, { a, b, c, u }: Model & { u: Matrix }) {
  expectSmall(given.a.mul(u).sub(u.mul(a)), given.a.norm() * u.norm());
  expectSmall(given.b.sub(u.mul(b)), u.norm() * b.norm());
  expectSmall(given.c.mul(u).sub(c), given.c.norm() * u.norm());
}

/** The printed matrices have four decimals, and are unique up to the signs of the states. */
function expectUpToSigns(routine: string, result: Model) {
  const printed = publishedResults(routine);
  const labels = { a: /state dynamics matrix \S+ is/, b: /input\/state matrix.*is/, c: /state\/output matrix.*is/ };
  for (const name of ['a', 'b', 'c'] as const) {
    const { rows, cols } = result[name];
    expect(
      moduli(printed.byRows(labels[name], rows, cols))
        .sub(moduli(result[name]))
        .maxAbs(),
      name,
    ).toBeLessThan(5.1e-5);
  }
}

describe('the published examples of norms, Schur forms and model reduction', () => {
  it('TB01WD: eigenvalues to the printed digits, matrices up to signs', () => {
    const data = publishedData('TB01WD');
    const model = readModel(data, data.numbers(3));
    const result = tb01wd(model);
    publishedResults('TB01WD').expectPrinted(/matrix A are/, pairs(result.wr, result.wi));
    expectUpToSigns('TB01WD', result);
    expectOrthogonal(result.u);
    expectSimilar(model, result);
  });

  it.each([
    ['TB01LD', tb01ld],
    ['TB01KD', tb01kd],
  ])('%s: the order exactly, eigenvalues to the printed digits, matrices up to signs', (routine, run) => {
    const data = publishedData(routine);
    const sizes = data.numbers(3);
    const modes = { alpha: data.number(), dico: data.word(), stdom: data.word(), joba: data.word() };
    const model = readModel(data, sizes);
    const result = run({ ...model, ...(modes as object) });
    const printed = publishedResults(routine);
    printed.expectPrinted(/interest =/, result.ndim);
    printed.expectPrinted(/matrix A are/, pairs(result.wr, result.wi));
    expectUpToSigns(routine, result);
    expectSimilar(model, result);
  });

  it('TB05AD: everything to the printed digits', () => {
    const data = publishedData('TB05AD');
    const [n, m, p] = data.numbers(3);
    const freq = { re: Number(data.word().slice(1)), im: parseFloat(data.word()) };
    const modes = { inita: data.word(), baleig: data.word() };
    const model = { a: data.byRows(n, n), b: data.byColumns(n, m), c: data.byRows(p, n) };
    const { rcond = NaN, evre = [], evim = [], g, hinvb } = tb05ad({ ...model, ...(modes as object), freq });
    const printed = publishedResults('TB05AD');
    printed.expectPrinted(/RCOND =/, rcond);
    printed.expectPrinted(/matrix A are/, pairs(evre, evim));
    printed.expectPrinted(/G\(freq\) is/, pairs(g.re.data, g.im.data));
    printed.expectPrinted(/\*B is/, pairs(hinvb.re.data, hinvb.im.data));
  });

  it('AB13AD: the norm and the Hankel singular values to the printed digits', () => {
    const data = publishedData('AB13AD');
    const sizes = data.numbers(3);
    const modes = { alpha: data.number(), dico: data.word(), equil: data.word() };
    const { value, hsv, ns } = ab13ad({ ...readModel(data, sizes), ...(modes as object) });
    const printed = publishedResults('AB13AD');
    expect(ns).toBe(sizes[0]);
    printed.expectPrinted(/projection =/, value);
    printed.expectPrinted(/projection are/, hsv);
  });

  it('AB13BD: the norm to the printed digits', () => {
    const data = publishedData('AB13BD');
    const sizes = data.numbers(3);
    const modes = { tol: data.number(), dico: data.word(), jobn: data.word() };
    const { value } = ab13bd({ ...readModel(data, sizes), d: data.byRows(sizes[2], sizes[1]), ...(modes as object) });
    publishedResults('AB13BD').expectPrinted(/system =/, value);
  });

  it('AB13DD: the norm and its frequency to the printed digits', () => {
    const data = publishedData('AB13DD');
    const sizes = data.numbers(3);
    const guess = { fpeak: data.numbers(2), tol: data.number() };
    const modes = { dico: data.word(), jobe: data.word(), equil: data.word(), jobd: data.word() };
    const model = { ...readModel(data, sizes), d: data.byRows(sizes[2], sizes[1]) };
    const { gpeak, fpeak } = ab13dd({ ...model, ...guess, ...(modes as object) });
    const printed = publishedResults('AB13DD');
    printed.expectPrinted(/system is/, gpeak[0] / gpeak[1]);
    printed.expectPrinted(/frequency is/, fpeak[0] / fpeak[1]);
  });

  it('AB09AD: the order exactly, Hankel singular values to the printed digits, the model up to signs', () => {
    const data = publishedData('AB09AD');
    const sizes = data.numbers(3);
    const order = { nr: data.number(), tol: data.number() };
    const modes = { dico: data.word(), job: data.word(), equil: data.word(), ordsel: data.word() };
    const result = ab09ad({ ...readModel(data, sizes), ...order, ...(modes as object) });
    const printed = publishedResults('AB09AD');
    printed.expectPrinted(/model =/, result.nr);
    printed.expectPrinted(/HSV are/, result.hsv);
    expectUpToSigns('AB09AD', result);
    const [nr, m, p] = [result.nr, sizes[1], sizes[2]];
    const rest = { E: Matrix.identity(nr), D: Matrix.zeros(p, m) };
    const published = {
      A: printed.byRows(/Ar is/, nr, nr),
      B: printed.byRows(/Br is/, nr, m),
      C: printed.byRows(/Cr is/, p, nr),
    };
    expectSameResponse({ ...published, ...rest }, { A: result.a, B: result.b, C: result.c, ...rest }, { tol: 1e-3 });
  });
});
