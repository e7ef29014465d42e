import { expect, test } from 'vitest';
import { scaleFor } from '../../lib/plot/axis.js';
import { renderChart } from '../../lib/plot/chart.js';

const tickTexts = (scale, values) => scaleFor({ label: '', scale }, [values]).ticks.map((tick) => tick.text);

test('ticks are round numbers that enclose the data', () => {
  expect(tickTexts('linear', [-0.03, 0.31]).join(' ')).toBe('−0.05 0 0.05 0.1 0.15 0.2 0.25 0.3 0.35');
  expect(tickTexts('log', [3, 40]).join(' ')).toBe('2 5 10 20 50');
  expect(tickTexts('log', [2e-6, 0.003]).join(' ')).toBe('10⁻⁶ 10⁻⁵ 10⁻⁴ 10⁻³ 10⁻²');
});

test.each([[[]], [[5, 5]], [[0, 0]], [[NaN, Infinity]], [[-1.7e308, 1.7e308]], [[5e-324, 1e-323]], [[1, 1 + 1e-15]]])(
  'the values %j give a chart with finite coordinates',
  (values) => {
    for (const scale of ['linear', 'log']) {
      const axis = { label: 'a', scale };
      const svg = renderChart({ title: 't', x: axis, y: axis, series: [{ kind: 'line', x: values, y: values }] });
      expect(svg).not.toMatch(/NaN|Infinity/);
    }
  },
);

test('points land where their axes say, and a value that cannot be drawn breaks the line', () => {
  const svg = renderChart({
    title: 't',
    x: { label: 'x', range: [0, 4] },
    y: { label: 'y', scale: 'log', range: [1, 100], ticks: [] },
    series: [{ kind: 'line', x: [0, 1, 2, 3, 4], y: [1, 10, 0, 100, 1] }],
    width: 400,
    height: 200,
  });
  expect(svg).toContain('<rect x="44" y="48" width="400" height="200"');
  expect(svg).toContain('d="M44 248L144 148M344 48L444 248"');
});

test('text stays text', () => {
  const markup = '<b>&"\u0000\uffff';
  const axis = { label: markup, formatTick: () => markup };
  const series = [{ name: markup, color: markup.slice(0, 5), kind: 'scatter', x: [1], y: [1] }];
  const svg = renderChart({ title: markup, subtitle: markup, x: axis, y: axis, series });
  expect(svg).toContain('&#60;b&#62;&#38;&#34;\\u0000\ufffd');
  for (const raw of ['<b>', '\u0000', '\uffff']) expect(svg).not.toContain(raw);
});
