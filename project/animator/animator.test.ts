import { beforeEach, describe, expect, test, vi } from 'vitest';
import { TestHost, testProject } from '../../tests/support/project.js';
import { plotSpans } from '../plot/axis-range.js';
import { binCounts, binEdges } from '../plot/bins.js';
import { figurePresenter } from '../plot/presenter.js';
import { PlotReader } from '../plot/reader.js';
import { PlotState } from '../plot/state.js';
import { pack, unpack } from '../scene/codec.js';
import { histogram, plot } from './figures.js';

const showFigure = vi.fn();
figurePresenter.provide({ show: showFigure, save: vi.fn() });

test('every option reaches the plot, for all lines or for each', async () => {
  const proj = await testProject();
  const axes = {
    title: '<b>T</b>',
    xLabel: 'x',
    yLabel: 'θ',
    xLim: [0, null],
    hZeroLine: true,
    vZeroLine: true,
  };
  proj.animator.addLineplot(2, {
    ...axes,
    yLim: [-Infinity, 2],
    tail: 5,
    label: ['a', 'b'],
    color: ['r', [0, 0, 1]],
    lineWidth: [1, 3],
    lineStyle: ['--', 'dotted'],
  });
  proj.animator.addLineplot(3, { color: [1, 0.5, 0] });
  const [first, second] = proj.session.plots.plots.map(({ spec }) => spec);
  expect(first).toEqual({
    kind: 'line',
    ...axes,
    yLim: [null, 2],
    series: [
      { label: 'a', color: [1, 0, 0], lineWidth: 1, lineStyle: 'dashed', tail: 5 },
      { label: 'b', color: [0, 0, 1], lineWidth: 3, lineStyle: 'dotted', tail: 5 },
    ],
  });
  expect(second.series.map(({ color }) => color)).toEqual(Array(3).fill([1, 0.5, 0]));
});

test('lines grow, keep their tails and gaps, and copy their data; bars hold values; reset empties both', async () => {
  const { animator } = await testProject();
  const [short, long] = animator.addLineplot(2, { tail: [2, Infinity] });
  const [, bar] = animator.addBarchart(2);
  for (const y of [1, Number.NaN, 3]) for (const line of [short, long]) line.append(0, y);
  expect([short.ys, long.ys]).toEqual([
    [Number.NaN, 3],
    [1, Number.NaN, 3],
  ]);
  const xs = [1, 2];
  long.setData(xs, Float32Array.of(4, 5));
  xs[0] = 99;
  bar.set(-2);
  expect([long.xs, long.ys, bar.value]).toEqual([[1, 2], [4, 5], -2]);
  animator.reset();
  long.append(7, 8);
  expect([short.xs, long.xs, bar.value]).toEqual([[], [7], 0]);
});

test('a reader follows 16 plots of 16 series, added mid-run, and is sent each point once', async () => {
  const { animator, session } = await testProject();
  const [reader, copy] = [new PlotReader(session.plots), new PlotState()];
  const lines = [];
  const [bar] = animator.addBarchart(1);
  let sent = 0;
  for (let i = 0; i < 16; i++) {
    lines.push(...animator.addLineplot(16));
    if (i === 9) animator.reset();
    for (const [k, line] of lines.entries()) line.append(i, k);
    bar.set(i);
    for (const message of unpack(pack(reader.read()))) {
      copy.apply(message);
      sent += message.xs?.length ?? 0;
    }
  }
  expect(new PlotReader(copy).read()).toEqual(new PlotReader(session.plots).read());
  expect(sent).toBe((16 * 16 * 17) / 2);
  const looks = copy.plots[1].spec.series.map(({ lineStyle }, i) => `${i % 8} ${lineStyle}`);
  expect(new Set(looks).size).toBe(16);
});

test("a bar chart's axis keeps its largest extent until a reset, for a reader that missed it too", async () => {
  const { animator, session } = await testProject();
  const [reader, copy] = [new PlotReader(session.plots), new PlotState()];
  const axis = () => {
    for (const message of reader.read()) copy.apply(message);
    return plotSpans(copy.plots[0]).x;
  };
  const [bar] = animator.addBarchart(1, { xLim: [0, null] });
  for (const value of [20, Number.NaN, 1]) bar.set(value);
  expect(axis()).toEqual([0, 21]);
  animator.reset();
  bar.set(2);
  expect(axis()).toEqual([0, 2.1]);
});

test('a cell that is run again takes over its named plots', async () => {
  const host = new TestHost();
  const { animator, session } = await testProject({ headless: false });
  const cell = () =>
    [{ yLabel: 'h' }, { yLabel: 'h' }, {}].flatMap((options) => animator.addLineplot(1, options));
  cell()[1].append(1, 2);
  await host.endCell();
  const lines = cell();
  lines[0].append(3, 4);
  expect(session.plots.plots.map(({ lines }) => [...lines[0].ys])).toEqual([[4], [], [], []]);
});

test('mistakes are named, and change nothing', async () => {
  const { animator, session } = await testProject();
  const [line] = animator.addLineplot(1);
  line.append(1, 2);
  const { version } = session.plots;
  expect(() => animator.addLineplot(0)).toThrow('number of lines must be at least 1');
  expect(() => animator.addLineplot(1, { x_label: '' })).toThrow('Did you mean "xLabel"?');
  expect(() => animator.addLineplot(2, { label: ['a'] })).toThrow('label has 1 entries for 2 lines');
  expect(() => animator.addLineplot(1, { yLim: [1, 1] })).toThrow('must differ');
  expect(() => animator.addLineplot(1, { xLim: 5 })).toThrow('xLim must be [low, high]');
  expect(() => animator.addBarchart(1, { tail: 5 })).toThrow('unknown option "tail"');
  expect(() => line.append(0, undefined)).toThrow('line.append: y must be a number');
  expect(() => line.append(0, [1, 2, 3])).toThrow('[1, 2, 3]');
  expect(() => line.setData([1, 2], [1])).toThrow('xs has 2 values and ys has 1');
  expect(() => line.setData([1], ['1'])).toThrow('ys[0]');
  expect(session.plots.version).toBe(version);
});

describe('static figures', () => {
  beforeEach(() => void showFigure.mockClear());

  function shown() {
    const [{ spec }, ...data] = showFigure.mock.lastCall[0];
    return { spec, lines: data.map(({ xs, ys }) => [[...xs], [...ys]]) };
  }

  test('plot takes values alone, one xs for all, or one for each', () => {
    plot([5, 6], { dots: true, title: 'T' });
    expect(shown()).toMatchObject({
      spec: { title: 'T', series: [{ mark: 'dots' }] },
      lines: [
        [
          [0, 1],
          [5, 6],
        ],
      ],
    });
    plot([1, 2], [[3, 4], Float64Array.of(5, 6)]);
    expect(shown().lines).toEqual([
      [
        [1, 2],
        [3, 4],
      ],
      [
        [1, 2],
        [5, 6],
      ],
    ]);
    plot([[1], [2, 3]], [[4], [5, 6]]);
    expect(shown().lines).toEqual([
      [[1], [4]],
      [
        [2, 3],
        [5, 6],
      ],
    ]);
  });

  test('plot explains data of the wrong shape', () => {
    expect(() => plot([1, 2], [1])).toThrow('one length');
    expect(() =>
      plot(
        [1, 2, 3],
        [
          [1, 2],
          [3, 4],
          [5, 6],
        ],
      ),
    ).toThrow('one array for each point');
    expect(() => plot(undefined)).toThrow('ys must be an array');
    expect(showFigure).not.toHaveBeenCalled();
  });

  test('a histogram counts as NumPy does, and leaves out NaN and what is out of range', () => {
    histogram([0, 1, 1, 2, Number.NaN, 9], { bins: 2, range: [0, 2] });
    expect(shown().lines).toEqual([
      [
        [0, 0, 1, 1, 1, 2, 2],
        [0, 1, 1, 0, 3, 3, 0],
      ],
    ]);
    expect(shown().spec).toMatchObject({ yLabel: 'Count', series: [{ mark: 'area' }] });
    histogram([0, 4, 4, 4], { bins: 2, density: true });
    expect(shown().lines[0][1]).toEqual([0, 0.125, 0.125, 0, 0.375, 0.375, 0]);
    expect(() => histogram([1], { range: [2, 1] })).toThrow('low below high');
  });

  test('every value lands in a bin, on edges and with no spread or no data', () => {
    for (const values of [[], [3], [1e20, 1e20], Array.from({ length: 101 }, (_, i) => i / 100)]) {
      const sample = Float64Array.from(values);
      const edges = binEdges([sample]);
      expect(edges.at(-1)).toBeGreaterThan(edges[0]);
      expect(binCounts(sample, edges, false).reduce((a, b) => a + b)).toBe(values.length);
    }
    const edges = binEdges([], 49, [0, 1]);
    expect(binCounts(Float64Array.from(edges.slice(0, -1)), edges, false)).toEqual(Array(49).fill(1));
  });
});
