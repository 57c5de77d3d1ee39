/** Poles, zeros, ranks and indices do not depend on the units of states, equations, inputs, outputs or time. */
import { isDeepStrictEqual } from 'node:util';
import { expect, test } from 'vitest';
import { dss, gnrank, gpole, gzero, Matrix } from '../../src/index.js';
import { Random } from '../../src/matrix/index.js';
import { eigenvaluesOf, hiddenSystem, randomStructure, spectralDistance } from '../support/pencils.js';
import { unitChanges } from '../support/units.js';

const SYSTEMS = unitChanges(200);

/** A call is close when a tolerance within this factor gives another reading. */
const CLOSE = 1000;

/** First-order lags in a row, the last few with a zero: a sparse model with a known relative degree. */
function cascade(random) {
  const [n, zeros] = [random.integer(2, 10), []];
  let G = dss([[1]]);
  for (let k = 0; k < n; k++) {
    const [pole, zero] = [-0.5 - k / 3, random.uniform(0.5, 3) + 3 * k];
    const hasZero = random.uniform() < 0.4;
    if (hasZero) zeros.push(zero);
    G = G.mul(dss({ A: pole, B: 1, C: hasZero ? pole - zero : 1, D: Number(hasZero) }));
  }
  return { G, structure: { kr: [], kl: [], miev: [n - zeros.length + 1], finite: zeros } };
}

function seededSystem(random, family) {
  if (family === 0) return cascade(random);
  const structure = randomStructure(random, random.integer(2, 20), { longest: 4 });
  const inPoles = family % 2 === 0 ? random.integer(0, structure.miev.length) : 0;
  return { G: dss(hiddenSystem(random, structure, { inPoles, sparse: family > 2 })), structure };
}

/** A standard model stays one in half of the cases. Its poles and zeros are multiplied by `rate`. */
function inOtherUnits(random, { A, E, B, C, D }) {
  const factors = (count) => Array.from({ length: count }, () => 10 ** random.uniform(-6, 6));
  const [states, inputs, outputs, [rate]] = [A.rows, D.cols, D.rows, 1].map(factors);
  const standard = E.isIdentity() && random.uniform() < 0.5;
  const equations = standard ? states.map((factor) => rate / factor) : factors(A.rows);
  const scaled = (left, M, right) => Matrix.build(M.rows, M.cols, (i, j) => left[i] * M.get(i, j) * right[j]);
  const H = dss({
    A: scaled(equations, A, states),
    E: standard ? E : scaled(equations, E, states).scale(1 / rate),
    B: scaled(equations, B, inputs),
    C: scaled(outputs, C, states),
    D: scaled(outputs, D, inputs),
  });
  return { H, rate };
}

const isClose = ({ kept, dropped, tol }) => kept < CLOSE * tol || dropped > tol / CLOSE;

function judge(seed) {
  const random = new Random(seed);
  const { G, structure } = seededSystem(random, seed % 5);
  const { H, rate } = inOtherUnits(random, G);
  const [zeros, poles, truePoles] = [gzero(H), gpole(H), gpole(G)];
  // Multiple poles move by a root of the rounding error, so the poles are held to their sum.
  const slowed = ({ finite }) => finite.map(({ re, im }) => ({ re: re / rate, im: im / rate }));
  const traceOf = (values) => values.reduce((sum, { re }) => sum + re, 0);
  const size = truePoles.finite.reduce((sum, { re, im }) => sum + Math.hypot(re, im), 1);
  const indices = ({ kr, kl, miev }) => [kr, kl, miev];
  const wrong = [];
  if (!isDeepStrictEqual(indices(zeros.info), indices(structure))) wrong.push(zeros);
  else if (spectralDistance(slowed(zeros), eigenvaluesOf(structure)) > 1e-7) wrong.push(zeros);
  if (!isDeepStrictEqual(indices(poles.info), indices(truePoles.info))) wrong.push(poles);
  else if (Math.abs(traceOf(slowed(poles)) - traceOf(truePoles.finite)) > 1e-8 * size) wrong.push(poles);
  if (wrong.length === 0 && poles.info.regular) expect(gnrank(H)).toBe(G.inputs - structure.kr.length);
  return { seed, isRight: wrong.length === 0, isFlagged: wrong.every(({ info }) => isClose(info.margin)) };
}

test(`at least 99% of ${SYSTEMS} systems keep their structure in other units, and the rest show a close call`, () => {
  const wrong = Array.from({ length: SYSTEMS }, (_, seed) => judge(seed)).filter(({ isRight }) => !isRight);
  expect(wrong.filter(({ isFlagged }) => !isFlagged).map(({ seed }) => seed)).toEqual([]);
  expect(wrong.length).toBeLessThanOrEqual(SYSTEMS / 100);
});
