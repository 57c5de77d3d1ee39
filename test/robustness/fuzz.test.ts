/** Every public function gives a result or a DescriptorError, whatever it is handed. FULL_TESTS=1 runs ten times as many cases. */
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import * as lib from '../../src/index.js';
import * as slicot from '../../src/slicot/index.js';
import { core } from '../../src/wasm/index.js';
import { type Entries, frozenAndShared, type Model, modelPairs, WRONG_VALUES } from './arbitraries.js';
import { type Arguments, CALLS, expectRight, METHODS } from './calls.js';

const SETTINGS = { seed: 20261221, numRuns: process.env.FULL_TESTS ? 2000 : 200, includeErrorInReport: true };
const KINDS: Entries[] = ['small', 'extreme', 'uniformly huge or tiny'];

/** What only a slip of our own, and never a user's input, can cause. */
const INTERNAL =
  /could not finish|illegal value|cannot multiply|are not a block|^block \(|the second term|is outside a \d/;

type Callable = (...args: unknown[]) => unknown;
const functionsOf = (entry: object) => Object.keys(entry).filter((name) => /^[a-z]/.test(name));

function findNaN(value: unknown, path = 'result'): string | undefined {
  if (typeof value === 'number') return Number.isNaN(value) ? path : undefined;
  if (typeof value !== 'object' || value === null) return undefined;
  for (const [key, part] of Object.entries(value)) {
    const found = findNaN(part, `${path}.${key}`);
    if (found) return found;
  }
  return undefined;
}

/** The result, or nothing if the call was refused in good order. */
function outcome(operation: Callable, args: unknown[], { wellFormed = true } = {}) {
  try {
    const result = operation(...args);
    expect(findNaN(result)).toBeUndefined();
    return { result };
  } catch (error) {
    if (!(error instanceof lib.DescriptorError)) throw error;
    expect(error.message).not.toMatch(wellFormed ? INTERNAL : /could not finish/);
    return undefined;
  }
}

const picker =
  (choice: number) =>
  <T>(...choices: T[]) =>
    choices[choice % choices.length];

const snapshot = (models: Model[]) =>
  models.map(({ A, E, B, C, D }) => [A, E, B, C, D].map(({ data }) => Array.from(data)));

const method =
  (name: string): Callable =>
  (G, ...rest) =>
    (lib.dss(G as Model) as unknown as Record<string, Callable>)[name](...rest);

const OPERATIONS = [
  ...Object.entries(CALLS).map(([name, args]): [string, Callable, Arguments] => [name, lib[name], args]),
  ...Object.entries(METHODS).map(([name, args]): [string, Callable, Arguments] => [name, method(name), args]),
];

test('every public function is driven here', () => {
  expect(Object.keys(CALLS).sort()).toEqual(functionsOf(lib).sort());
});

describe.each(OPERATIONS)('%s', (name, operation, argumentsFor) => {
  test.each(KINDS)('with %s entries', (entries) => {
    const property = fc.property(modelPairs(entries), fc.boolean(), ([first, second, choice], shared) => {
      const [G, H] = shared ? [first, second].map(frozenAndShared) : [first, second];
      const before = snapshot([G, H]);
      const answer = outcome(operation, argumentsFor(G, H, picker(choice)));
      expect(snapshot([G, H])).toEqual(before);
      if (answer && entries === 'small') expectRight(name, answer.result, G, H);
    });
    fc.assert(property, SETTINGS);
  });

  test('with a wrong value in each place', () => {
    const G = lib.dss(lib.tf('1/(s+1)'));
    const args = argumentsFor(G, G, picker(1));
    for (let place = 0; place <= args.length; place++) {
      for (const wrong of WRONG_VALUES)
        outcome(operation, Object.assign([...args], { [place]: wrong }), { wellFormed: false });
    }
    const leading = isOptions(args.at(-1)) ? args.slice(0, -1) : args;
    for (const option of optionsOf((options) => operation(...leading, options))) {
      for (const wrong of WRONG_VALUES) outcome(operation, [...leading, { [option]: wrong }], { wellFormed: false });
    }
  });
});

const isOptions = (value: unknown) => value?.constructor === Object && !('A' in (value as object));

function messageOf(action: () => unknown) {
  try {
    action();
    return '';
  } catch (error) {
    return (error as Error).message;
  }
}

/** A function lists its options when it is given an unknown one, and a mode its letters when it is given a wrong one. */
const optionsOf = (operation: Callable) =>
  /It takes (.*)$/.exec(messageOf(() => operation({ unknown: 1 })))?.[1].split(', ') ?? [];
const lettersOf = (routine: Callable, name: string) =>
  [...(/one of (.*), not/.exec(messageOf(() => routine({ [name]: '?' })))?.[1] ?? '').matchAll(/"(\w+)"/g)].map(
    ([, letter]) => letter,
  );

describe.each(functionsOf(slicot).filter((name) => /^[a-z]{2}\d\d/.test(name)))('%s', (name) => {
  const routine: Callable = slicot[name];
  const names = optionsOf(routine);
  const modes = names
    .map((key): [string, string[]] => [key, lettersOf(routine, key)])
    .filter(([, letters]) => letters.length > 0);

  function inputFor({ A, E, B, C, D }: Model, letters: number[]) {
    const [I, isSylvester] = [lib.Matrix.identity(A.rows), name.startsWith('sb04')];
    const square = { b: E, c: A.transpose(), d: E, f: I };
    const known = {
      a: A,
      e: E,
      b: B,
      c: name === 'sb03md' ? I : C,
      d: D,
      q: I,
      z: I,
      u: I,
      x: I,
      r: lib.Matrix.identity(B.cols),
    };
    const values = { ...known, l: B.scale(0), delta: 1, alpha: 0, nr: 0, freq: 1, ...(isSylvester && square) };
    const chosen = modes.map(([key, choices], k) => [key, choices[letters[k] % choices.length]]);
    return Object.fromEntries([...Object.entries(values).filter(([key]) => names.includes(key)), ...chosen]);
  }

  test.each(KINDS)('with %s entries', (entries) => {
    const letters = fc.array(fc.nat(59), { minLength: modes.length, maxLength: modes.length });
    const property = fc.property(modelPairs(entries), letters, ([G], chosen) => {
      const before = snapshot([G]);
      outcome(routine, [inputFor(G, chosen)], { wellFormed: false });
      expect(snapshot([G])).toEqual(before);
    });
    fc.assert(property, SETTINGS);
  });

  test('with a wrong value for each argument', () => {
    expect(names).toContain('a');
    const input = inputFor(
      lib.dss(lib.tf('1/(s^2+s+1)')),
      modes.map(() => 0),
    );
    for (const wrong of WRONG_VALUES) {
      outcome(routine, [wrong], { wellFormed: false });
      for (const key of names) outcome(routine, [{ ...input, [key]: wrong }], { wellFormed: false });
    }
  });
});

test("the core's heap does not grow over a million small calls", () => {
  const input = {
    a: lib.Matrix.from([
      [1, 2],
      [3, 4],
    ]),
  };
  slicot.mb03od(input);
  const before = core.heapBytes;
  for (let k = 0; k < 1e6; k++) slicot.mb03od(input);
  expect(before).toBeGreaterThan(0);
  expect(core.heapBytes).toBe(before);
});
