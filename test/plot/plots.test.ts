import { describe, expect, it } from 'vitest';
import { c2d, dss, Matrix, rss, tf } from '../../src/index.js';
import { bodePlot, hankelPlot, poleZeroPlot, sigmaPlot, stepPlot } from '../../src/plot/index.js';
import { expectError } from '../support/ratios.js';

const PLOTS = { bodePlot, sigmaPlot, poleZeroPlot, hankelPlot, stepPlot };

const numberIn = (label: string) => Number(label.replace('−', '-'));

/** Reads a panel as a person does: the points of its marks, in the units that the labels of its ticks give. */
function readPanel(svg: string, index = 0, { logX = false, logY = false } = {}) {
  const [, left, top, height, content] = [
    ...svg.matchAll(/<svg x="([\d.]+)" y="([\d.]+)" width="[\d.]+" height="([\d.]+)">(.*?)<\/svg>/g),
  ][index];
  const labels = [...svg.matchAll(/<text x="([\d.]+)" y="([\d.]+)" text-anchor="(\w+)">([−\d.e-]+)</g)];
  const across = labels
    .filter(([, , , anchor]) => anchor === 'middle')
    .map(([, x, , , label]) => [+x - +left, numberIn(label)]);
  const up = labels
    .filter(([, , y, anchor]) => anchor === 'end' && +y - 4 >= +top - 1 && +y - 4 <= +top + +height + 1)
    .map(([, , y, , label]) => [+y - 4 - +top, numberIn(label)]);
  const reader = (ticks: number[][], isLog: boolean) => {
    const [[p, a], [q, b]] = [ticks[0], ticks[ticks.length - 1]];
    return (pixel: number) => (isLog ? a * (b / a) ** ((pixel - p) / (q - p)) : a + ((b - a) * (pixel - p)) / (q - p));
  };
  const [x, y] = [reader(across, logX), reader(up, logY)];
  const paths = (shape: string) =>
    [...content.matchAll(new RegExp(`class="${shape}"[^>]* d="([^"]*)"`, 'g'))].map(([, d]) => d);
  return {
    points: (shape: string) =>
      paths(shape).map((d) => [...d.matchAll(/[ML](\S+) ([-\d.]+)/g)].map(([, p, q]) => [x(+p), y(+q)])),
    tops: () => paths('bars').map((d) => [...d.matchAll(/V([-\d.]+)H/g)].map(([, q]) => y(+q))),
  };
}

describe.each(Object.entries(PLOTS))('%s', (_, plot) => {
  it('draws empty, zero, constant and extreme systems', () => {
    const systems = [
      dss([]),
      Matrix.zeros(0, 2),
      0,
      3,
      [[1, 2]],
      tf`1/z`,
      { A: -1, E: 1e308, B: [], C: [] },
      { A: 0, E: 0.5, B: 5e-324, C: 0.4, ts: 1 },
      tf`1e-200/(s + 1)`,
      tf`1e200/(s + 1e100)`,
      rss({ order: 2, inputs: 0, seed: 1 }),
    ];
    for (const system of systems) {
      const svg = plot(system);
      expect(svg).toMatch(/^<svg xmlns="http:\/\/www.w3.org\/2000\/svg"[^]*<\/svg>$/);
      expect(svg).not.toMatch(/NaN|Infinity|undefined/);
    }
  });

  it('draws several systems, and keeps labels as text', () => {
    const G = rss({ order: 3, outputs: 2, seed: 1 });
    const svg = plot([{ system: G, label: '<b>"R&D"\u0000' }, c2d(G, 0.2), tf`1/(s + 1)`], {
      title: '</svg><script>',
      width: 900,
      height: 500,
    });
    expect(svg).toContain('>&lt;b&gt;&quot;R&amp;D&quot; <');
    expect(svg).toContain('>&lt;/svg&gt;&lt;script&gt;<');
    expect(svg).toContain('>G3');
    expect(svg).toContain('viewBox="0 0 900 500"');
    expect(svg).not.toMatch(/<b>|<script/);
  });

  it('refuses bad arguments', () => {
    expectError(() => plot([]), 'dimension', /empty/);
    expectError(() => plot([1, 'G']), 'dimension', /G2/);
    expectError(() => plot({ system: 1, label: 2 }), 'option', /label/);
    expectError(() => plot(1, { width: 0 }), 'option', /width/);
    expectError(() => plot(1, { titel: '' }), 'option', /"title"/);
  });
});

describe('what the plots show', () => {
  it('Bode: the magnitude and the unwrapped phase', () => {
    const svg = bodePlot(tf`10/(s(s + 1)^4)`);
    const [[magnitude], [phase]] = [0, 1].map((index) => readPanel(svg, index, { logX: true }).points('line'));
    expect(magnitude.length).toBeGreaterThan(300);
    for (const [w, dB] of magnitude)
      expect(Math.abs(dB - 20 * Math.log10(10 / w / (1 + w * w) ** 2))).toBeLessThan(0.3);
    for (const [w, degrees] of phase) expect(Math.abs(degrees + 90 + (720 * Math.atan(w)) / Math.PI)).toBeLessThan(1);
    expect(svg).toMatch(/Frequency \(rad\/s\)/);
  });

  it('Bode: a sharp resonance and a sharp notch at their full height', () => {
    const G = tf`(s^2 + 6e-5s + 9)/(s^2 + 2e-5s + 1.2345)`;
    const heights = readPanel(bodePlot(G), 0, { logX: true })
      .points('line')[0]
      .map(([, dB]) => dB);
    expect(Math.max(...heights)).toBeCloseTo(20 * Math.log10(7.7655 / (2e-5 * Math.sqrt(1.2345))), 0);
    expect(Math.min(...heights)).toBeCloseTo(20 * Math.log10(1.8e-4 / 7.7655), 0);
  });

  it('Bode: poles on the boundary, and the end at the Nyquist frequency', () => {
    for (const text of ['1/(s^2 + 1)', '1/(s^2 + 1)^2', '1/(z^2 - 1)', 's^2'])
      expect(bodePlot(tf(text), { range: [1, 10] })).not.toMatch(/NaN|zero/);
    const [curve] = readPanel(bodePlot(tf('1/(z - 0.5)', { ts: 0.1 }), { range: [1, 1000] }), 0, { logX: true }).points(
      'line',
    );
    expect(curve[curve.length - 1][0]).toBeCloseTo(10 * Math.PI, 1);
    expectError(() => bodePlot(1, { range: [0, 1] }), 'option', /range/);
    expectError(() => bodePlot(Matrix.zeros(13)), 'limit', /select/);
  });

  it('Bode: like phases side by side, and no curve for the noise in a zero entry', () => {
    const svg = bodePlot([tf`s/(s^2 + s + 1)`, tf`(s - 0.01)/(s^2 + s + 1)`]);
    const [first, second] = readPanel(svg, 1, { logX: true })
      .points('line')
      .map((curve) => curve[curve.length - 1][1]);
    expect(second).toBeCloseTo(first, 0);
    const G = dss(tf`[1/(s + 1), 0; 0, 1/(s + 2)]`);
    const Q = Matrix.from([
      [0.6, 0.8],
      [-0.8, 0.6],
    ]);
    const rotated = G.with({ A: Q.mul(G.A).mulTranspose(Q), B: Q.mul(G.B), C: G.C.mulTranspose(Q) });
    expect(bodePlot(rotated, { phase: false }).match(/>zero</g)).toHaveLength(2);
  });

  it('singular values', () => {
    const curves = readPanel(sigmaPlot(tf`[0, 10; 1/(s + 1), 0]`), 0, { logX: true }).points('line');
    expect(curves).toHaveLength(2);
    for (const [, dB] of curves[0]) expect(dB).toBeCloseTo(20, 1);
    for (const [w, dB] of curves[1]) expect(dB).toBeCloseTo(-10 * Math.log10(1 + w * w), 1);
  });

  it('poles and zeros, with a count of the infinite ones', () => {
    const svg = poleZeroPlot(tf`(s - 1)/((s + 2)(s^2 + 2s + 10))`);
    const rounded = (shape: string) =>
      readPanel(svg)
        .points(shape)[0]
        .map((point) => point.map((x) => Math.round(10 * x) / 10 + 0).join())
        .sort();
    expect([rounded('crosses'), rounded('circles')]).toEqual([['-1,-3', '-1,3', '-2,0'], ['1,0']]);
    expect(svg).toContain('2 zeros at ∞');
  });

  it('Hankel singular values', () => {
    const [tops] = readPanel(hankelPlot(tf`[20/(s + 1), 0; 0, 0.2/(s + 1)]`), 0, { logY: true }).tops();
    expect(tops).toEqual([expect.closeTo(10, 1), expect.closeTo(0.1, 3)]);
  });

  it('step responses over a common time', () => {
    const [slow, fast] = readPanel(stepPlot([tf`1/(s + 1)`, tf`5/(s + 10)`])).points('line');
    for (const [t, y] of slow) expect(y).toBeCloseTo(1 - Math.exp(-t), 2);
    expect(fast[fast.length - 1]).toEqual([expect.closeTo(slow[slow.length - 1][0], 2), expect.closeTo(0.5, 2)]);
    expectError(() => stepPlot(tf`s`), 'no-solution', /improper/);
  });
});
