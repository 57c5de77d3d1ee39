/** The built command, so it needs the bundle in dist. */
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { dss, evalfr, feedback, gzero, hcat, isequal, Matrix, rss, tf } from 'descriptor-systems';
import { readMatrices, readModel, writeModel } from 'descriptor-systems/io';
import { OPERATION_NAMES } from 'descriptor-systems/pool';
import { unzipSync } from 'fflate';
import { beforeEach, describe, expect, test } from 'vitest';
import { ROOT, scratchFolder } from '../support/programs.js';

const COMMAND = join(ROOT, 'dist/cli.js');
const folder = scratchFolder();
const save = (name, content) => writeFileSync(join(folder, name), content);
const load = (name) => readFileSync(join(folder, name));

// Each run blocks this thread, and Vitest gives up on one that stays silent for a minute.
beforeEach(() => setImmediate());

function dstools(line, input) {
  const words = Array.isArray(line) ? line : line.split(' ');
  return spawnSync(process.execPath, [COMMAND, ...words], { cwd: folder, encoding: 'utf8', input });
}

function output(line, input) {
  const { status, stdout, stderr } = dstools(line, input);
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  return stdout;
}

const json = (line) => JSON.parse(output(`${line} --json`));

const G = dss(tf`[(s + 3)/(s - 1), 1/(s^2 + 2*s + 5)]`);
save('G.mat', writeModel(G, 'mat'));
save('lag.txt', '1/(s + 2)');
save('bad.txt', 'A = [1 2');
save('lq.m', 'A = -1; B = 1; Q = 3; R = 1; E = 2;');

describe('info', () => {
  test('of the empty system', () => {
    expect(output('info -', 'A = []; B = []; C = [];')).toMatch(/^size +0 states, 0 outputs, 0 inputs/);
  });

  test('prints the structure', () => {
    const report = output('info G.mat');
    for (const line of [
      /^size +3 states, 1 output, 2 inputs; continuous time$/m,
      /^poles +3 finite \(2 stable, 1 unstable\), 0 infinite\n +1\n +-1 ± 2i$/m,
      /^zeros +0 finite, 0 infinite$/m,
      /^normal rank +1\nright indices +3\nleft indices +none$/m,
      /^minimal order +3$/m,
      /^margin +kept /m,
      /^time +[\d.]+ ms$/m,
    ]) {
      expect(report).toMatch(line);
    }
  });

  test('of a singular pencil', () => {
    expect(output('info -', 'A = 0; E = 0; B = 1; C = 1')).toMatch(/A − λE is singular[^]*normal rank +none/);
  });
});

describe('operations', () => {
  test('the help lists them all, and explains the options of each', () => {
    const help = output('--help');
    expect(OPERATION_NAMES.filter((name) => !new RegExp(`^  ${name} +\\S`, 'm').test(help))).toEqual([]);
    expect(output('grsol --help')).toMatch(
      /dstools grsol <\w+> <\w+>[^]*dstools grsol FILE\.\.\. --mf <number>[^]*--sdeg <number> +\w/,
    );
  });

  test('results are printed for people, or in full as JSON', () => {
    expect(output(['gzero', '(s^2 + 2*s + 5)/s^3'])).toMatch(
      /^finite:\n {2}-1 \+ 2i\n {2}-1 - 2i\ninfinite: 1\ninfo:\n/,
    );
    expect(json('gzero G.mat --atol 1e-9 --fast false')).toEqual(gzero(G, { atol: 1e-9, fast: false }));
    expect(json('glinfnorm s --pick value')).toBe('Infinity');
  });

  test('arguments come from files, and from flags of their names', () => {
    const { re, im } = evalfr(G, [-0.5, 2]);
    expect(json('evalfr G.mat --at -0.5+2i')).toEqual({ re: re.toArray(), im: im.toArray() });
    expect(json('freqresp lag.txt --omegas 0:2:4').map((value) => value.re[0][0])).toEqual(
      [0.5, 0.25, 0.1].map((x) => expect.closeTo(x, 12)),
    );
    expect(json('c2d lag.txt --ts 0.5 --method tustin').ts).toBe(0.5);
    expect(json('lsim 1/s --u [1;1;1] --t 0,1,2').y).toEqual([0, 1, 2].map((x) => [expect.closeTo(x, 12)]));
    expect(json('rss --order 3 --seed 7')).toEqual(rss({ order: 3, seed: 7 }).toJSON());
    expect(isequal(json('hcat lag.txt G.mat 2'), hcat(tf`1/(s + 2)`, G, 2))).toBe(true);
    expect(isequal(json('feedback lag.txt 3 --sign 1'), feedback(tf`1/(s + 2)`, 3, { sign: 1 }))).toBe(true);
    expect(isequal(json('grsol lag.txt 1 --pick X'), tf`s + 2`)).toBe(true);
    expect(isequal(json('grsol [1/s,1] --mf 1 --pick X'), tf`s`)).toBe(true);
  });

  test("bare matrices come from the file's variables, its E included", () => {
    // With y = E·X, the equation is −2y − y² + Q = 0.
    expect(json('care lq.m').X[0][0]).toBeCloseTo(1 / 2, 12);
    expect(json('care lq.m --Q 8').X[0][0]).toBeCloseTo(2 / 2, 12);
    expect(json('lyap --A -2 --Q 4')).toEqual([[1]]);
    expect(json('gklf lag.txt').A.map(([entry]) => Math.abs(entry))).toEqual([2]);
  });

  test('the Matrix Market files of a model are one FILE', () => {
    output('convert G.mat -o G.zip --sparse');
    mkdirSync(join(folder, 'market'));
    const files = Object.entries(unzipSync(load('G.zip')));
    for (const [name, content] of files) save(`market/${name}`, content);
    expect(json('convert market')).toEqual(JSON.parse(JSON.stringify(G).replaceAll('"-0"', '0')));
    expect(json(`gnrank ${files.map(([name]) => `market/${name}`).join(' ')}`)).toBe(1);
  });
});

describe('-o', () => {
  test.each(['mat', 'npz', 'json'])('a .%s file holds all parts of a result', (extension) => {
    expect(output(`grcf G.mat --sdeg -1 -o factors.${extension}`)).toBe('');
    const [N, M] = ['N', 'M'].map((variable) => readModel(load(`factors.${extension}`), { variable }));
    expect(isequal(N.rdiv(M), G)).toBe(true);
  });

  test('lists become matrices', () => {
    output('gpole lag.txt -o poles.mat');
    expect(readMatrices(load('poles.mat'), ['finite.re', 'info.stable'])).toEqual({
      'finite.re': Matrix.from(-2),
      'info.stable': Matrix.from(1),
    });
  });

  test('a failure leaves the older file, and no other', () => {
    save('kept.tf', 'older');
    const before = readdirSync(folder);
    expect(dstools('grcf G.mat -o kept.tf').stderr).toMatch(/not one model.*--pick/);
    expect(dstools('gminreal bad.txt -o new.mat').status).toBe(2);
    expect(String(load('kept.tf'))).toBe('older');
    expect(readdirSync(folder)).toEqual(before);
  });
});

describe('many files', () => {
  test('come out in order, and a bad one loses no other', () => {
    const { status, stdout, stderr } = dstools('gpole G.mat bad.txt lag.txt --pick info.nfev --json --progress');
    expect(JSON.parse(stdout)).toEqual([
      { file: 'G.mat', result: 3 },
      { file: 'bad.txt', error: { code: 'parse', message: expect.stringContaining('line 1') } },
      { file: 'lag.txt', result: 1 },
    ]);
    expect(stderr).toMatch(/dstools: bad\.txt: line 1[^]*\[#+\] 3\/3/);
    expect(status).toBe(2);
    expect(output('gnrank G.mat lag.txt')).toBe('G.mat\n  1\n\nlag.txt\n  1\n\n');
  });

  test('go to a file each, or to one JSON list', () => {
    output('gminreal G.mat lag.txt -o {name}-minimal.npz');
    expect(['G', 'lag'].map((name) => readModel(load(`${name}-minimal.npz`)).order)).toEqual([3, 1]);
    output('gnrank G.mat lag.txt -o ranks.json');
    expect(JSON.parse(load('ranks.json')).map(({ result }) => result)).toEqual([1, 1]);
  });

  test('keep what was finished before Ctrl-C', async () => {
    const dense = (shift) => Matrix.build(1500, 1500, (i, j) => Math.sin(shift + i * i + 3 * j * j * i));
    save(
      'slow.mat',
      writeModel({ A: dense(0), E: dense(1), B: Matrix.zeros(1500, 1), C: Matrix.zeros(1, 1500) }, 'mat5'),
    );
    const words = 'gpole lag.txt slow.mat --workers 1 --progress -o partial.json'.split(' ');
    const child = spawn(process.execPath, [COMMAND, ...words], { cwd: folder });
    await once(child.stderr, 'data');
    child.kill('SIGINT');
    expect(await once(child, 'exit')).toEqual([130, null]);
    expect(JSON.parse(load('partial.json'))).toMatchObject([
      { result: { infinite: 0 } },
      { error: { code: 'interrupted' } },
    ]);
  });
});

test('plot draws several models, under labels that stay text', () => {
  output(['plot', 'bode', 'G.mat', 'lag.txt', '--label', '<plant>', '--range', '0.1,100', '-o', 'bode.svg']);
  expect(String(load('bode.svg'))).toMatch(/<svg[^]*&(lt|#60);plant[^]*lag\.txt/);
  for (const kind of ['sigma', 'pzmap', 'hankel', 'step']) expect(output(`plot ${kind} lag.txt`)).toContain('</svg>');
});

test.each([
  ['gzeros G.mat', 2, /unknown command 'gzeros'[^]*Did you mean gzero/],
  ['gzero G.mat --atl 1', 2, /Did you mean --atol/],
  ['gzero G.mat --atol 0,1', 2, /--atol must be a number.*with a point/],
  ['gzero missing.mat', 2, /cannot read missing\.mat: there is no such file/],
  ['gzero lq.m', 2, /lq\.m: .* no C.*--c-from-b/],
  ['gzero G.mat --max-bytes 10', 2, /past the limit of 10; raise --max-bytes/],
  ['gzero G.mat --pick finit', 2, /did you mean "finite"/],
  ['gzero G.mat -o nowhere/z.mat', 2, /cannot write nowhere\/z\.mat/],
  ['gzero G.mat -o z.xls', 2, /cannot tell the format/],
  ['gzero G.mat lag.txt -o z.mat', 2, /put \{name\} in -o/],
  ['c2d G.mat', 2, /dstools c2d FILE\.\.\. --ts <number>/],
  ['care G.mat', 2, /G\.mat: the file has no Q; add it, or give --Q/],
  ['grsol [1;0] [0;1]', 1, /dstools: grsol/],
])('%s fails with exit code %i', (line, code, message) => {
  expect(dstools(line)).toMatchObject({ status: code, stdout: '', stderr: expect.stringMatching(message) });
});
