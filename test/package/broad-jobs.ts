/** Jobs for every operation, with arguments that are chosen by the names and kinds of its parameters. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Matrix, rdss, rss, tf } from 'descriptor-systems';
import { toJob } from 'descriptor-systems/pool';
import { ROOT } from '../support/programs.js';

const MODELS = [
  rss({ order: 7, outputs: 2, inputs: 2, stable: true, seed: 1 }),
  rss({ order: 6, outputs: 2, inputs: 3, ts: 0.5, stable: true, uncontrollable: 1, seed: 2 }),
  rdss({ order: 5, outputs: 3, inputs: 2, stable: false, infinite: [3, 1], seed: 3 }),
  rss({ order: 40, outputs: 1, inputs: 1, stable: true, seed: 4 }),
  tf`[(s + 2)/((s^2 + 0.1*s + 3)^2*(s + 700)), 1/(s + 0.01)]`,
];

function argumentFor({ name, kind, choices }, model, position) {
  const { A, E, B } = model.A ? model : MODELS[0];
  const byName = {
    A,
    E,
    B,
    Q: Matrix.identity(A.rows),
    R: Matrix.identity(B.cols),
    C: B,
    g: tf`(2*s + 1)/(s + 3)`,
    gamma: 1e4,
    ts: 0.1,
    t: [0, 0.5, 1],
    u: Matrix.build(3, model.inputs, (i, j) => i - j),
  };
  const second = model.A ? model.with({ C: model.C.scale(0.7) }) : model;
  const byKind = {
    system: position === 0 ? model : second,
    complex: [0.3, 1.1],
    list: [-0.5, 2],
    number: 1,
    text: choices?.[0],
  };
  return byName[name] ?? byKind[kind];
}

export function broadJobs() {
  const operations = JSON.parse(readFileSync(join(ROOT, 'dist/cli-operations.json'), 'utf8'));
  const derived = operations.flatMap(({ name, signatures }) =>
    signatures.flatMap(({ parameters }) => {
      const needed = parameters.filter(({ isOptional }) => !isOptional);
      if (needed.length === 0) return [toJob(name, { order: 9, seed: 5 })];
      return MODELS.map((model) => toJob(name, ...needed.map((parameter, k) => argumentFor(parameter, model, k))));
    }),
  );
  const [{ A, B }] = MODELS;
  return [...derived, toJob('sylvester', A, B.transposeMul(B), B)];
}
