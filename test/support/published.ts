/** Reads SLICOT's published examples from Debian's libslicot-doc. */
import { existsSync, readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { expect } from 'vitest';
import { Matrix } from '../../src/matrix/index.js';

const EXAMPLES = '/usr/share/doc/libslicot-doc/examples/fortran77';
const NUMBER = /(?<![A-Za-z\d.])[-+]?(?:\d+\.?\d*|\.\d+)(?:[DE][-+]?\d+)?|(?<=\d)-(?:\d+\.\d*)(?:[DE][-+]?\d+)?/gi;

function readExample(file: string) {
  const path = `${EXAMPLES}/${file}`;
  return (existsSync(path) ? readFileSync(path) : gunzipSync(readFileSync(`${path}.gz`))).toString('latin1');
}

const toNumber = (text: string) => Number(text.replace(/d/i, 'e'));

/** The items of a `.dat` file after its heading, one after the other. */
export function publishedData(routine: string) {
  const items = readExample(`${routine}.dat`)
    .replace(/^.*\n/, '')
    .trim()
    .split(/[\s,]+/);
  const word = () => (items.shift() ?? '').replaceAll("'", '');
  const number = () => toNumber(word() || 'NaN');
  const numbers = (count: number) => Array.from({ length: count }, number);
  return {
    word,
    number,
    numbers,
    byColumns: (rows: number, cols: number) => Matrix.from(new Matrix(rows, cols, numbers(rows * cols))),
    byRows: (rows: number, cols: number) => Matrix.from(new Matrix(cols, rows, numbers(rows * cols))).transpose(),
  };
}

/** The numbers of a `.res` file, found by the text that stands before them. */
export function publishedResults(routine: string) {
  const text = readExample(`${routine}.res`);
  const printedAfter = (label: RegExp, count: number) => {
    const found = label.exec(text);
    if (!found) throw new Error(`${routine}.res has no ${label}`);
    const printed = (text.slice(found.index + found[0].length).match(NUMBER) ?? []).slice(0, count);
    expect(printed, `${routine}.res after ${label}`).toHaveLength(count);
    return printed;
  };
  const numbers = (label: RegExp, count: number) => printedAfter(label, count).map(toNumber);
  return {
    text,
    numbers,
    number: (label: RegExp) => numbers(label, 1)[0],
    byRows: (label: RegExp, rows: number, cols: number) =>
      new Matrix(cols, rows, numbers(label, rows * cols)).transpose(),
    /** The values, a matrix by rows, agree with those after the label to the printed digits; integers exactly. */
    expectPrinted(label: RegExp, actual: Matrix | ArrayLike<number> | number) {
      const values =
        typeof actual === 'number' ? [actual] : Array.from(actual instanceof Matrix ? actual.transpose().data : actual);
      printedAfter(label, values.length).forEach((printed, k) => {
        const [, decimals, exponent = '0'] = /\.(\d*)(?:[DE](.+))?$/i.exec(printed) ?? [];
        const halfUnit = decimals === undefined ? 0 : 0.5001 * 10 ** (Number(exponent) - decimals.length);
        expect(
          Math.abs(values[k] - toNumber(printed)),
          `${label} [${k}]: ${values[k]} against ${printed}`,
        ).toBeLessThanOrEqual(halfUnit);
      });
    },
  };
}
