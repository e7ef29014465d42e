// A small SVG chart of points and lines, on a white background.
import { escapeMarkup } from '../support/text.js';
import { type Axis, type Scale, scaleFor } from './axis.js';

export interface Series {
  /** Its entry in the legend. A series without a name has none. */
  name?: string;
  kind: 'scatter' | 'line' | 'line+markers';
  /** Values that cannot be drawn (NaN, infinite, or not above 0 on a log axis) are left out, and break a line. */
  x: ArrayLike<number>;
  y: ArrayLike<number>;
  /** Any CSS colour. By default the series take turns through a palette. */
  color?: string;
  dashed?: boolean;
}

export interface Chart {
  title: string;
  subtitle?: string;
  x: Axis;
  y: Axis;
  series: readonly Series[];
  /** The size of the area inside the axes, in pixels. Titles and the legend go around it. */
  width?: number;
  height?: number;
}

interface Frame {
  left: number;
  top: number;
  width: number;
  height: number;
  x: Scale;
  y: Scale;
}

/** Okabe and Ito's colours, which readers with colour blindness can tell apart, without the yellow. */
const PALETTE = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#333333'];
const MUTED = '#555555';
/** Text cannot be measured here, so room is made for characters of this share of the font size. */
const CHARACTER_WIDTH = 0.62;
const LEGEND_KEY_WIDTH = 26;

const round = (pixels: number): number => Math.round(pixels * 100) / 100;
const pixelX = (frame: Frame, value: number): number => round(frame.left + frame.x.fraction(value) * frame.width);
const pixelY = (frame: Frame, value: number): number => round(frame.top + (1 - frame.y.fraction(value)) * frame.height);

function textWidth(texts: readonly string[], size: number): number {
  return Math.ceil(texts.reduce((most, text) => Math.max(most, text.length), 0) * size * CHARACTER_WIDTH);
}

function text(content: string, x: number, y: number, attributes = ''): string {
  // XML forbids these characters even as references.
  const safe = escapeMarkup(content).replace(/[\p{Cs}\ufffe\uffff]/gu, '\ufffd');
  return `<text x="${round(x)}" y="${round(y)}"${attributes && ` ${attributes}`}>${safe}</text>`;
}

function drawAxes(chart: Chart, frame: Frame): string[] {
  const { left, top, width, height, x, y } = frame;
  const grid = [
    ...x.ticks.map(({ value }) => `M${pixelX(frame, value)} ${top}v${height}`),
    ...y.ticks.map(({ value }) => `M${left} ${pixelY(frame, value)}h${width}`),
  ];
  const centred = 'text-anchor="middle"';
  return [
    `<path d="${grid.join('')}" stroke="#e4e4e4" fill="none"/>`,
    `<rect x="${left}" y="${top}" width="${width}" height="${height}" stroke="#888888" fill="none"/>`,
    ...x.ticks.map((tick) => text(tick.text, pixelX(frame, tick.value), top + height + 19, centred)),
    ...y.ticks.map((tick) => text(tick.text, left - 8, pixelY(frame, tick.value) + 4, 'text-anchor="end"')),
    text(chart.x.label, left + width / 2, top + height + 42, `${centred} font-size="13"`),
    text(chart.y.label, -(top + height / 2), 22, `${centred} font-size="13" transform="rotate(-90)"`),
  ];
}

/** Draws a series through places given as `x y`, where a gap is undefined. */
function drawMarks(series: Series, color: string, places: (string | undefined)[], weight: number): string {
  const paint = `stroke="${escapeMarkup(color)}" fill="none" stroke-linecap="round" stroke-linejoin="round"`;
  const marks: string[] = [];
  if (series.kind !== 'scatter') {
    const path = places.map((place, i) => (place ? `${places[i - 1] ? 'L' : 'M'}${place}` : '')).join('');
    marks.push(
      `<path d="${path}" ${paint} stroke-width="${weight}"${series.dashed ? ' stroke-dasharray="6 5"' : ''}/>`,
    );
  }
  if (series.kind !== 'line') {
    // A stroke of no length with round caps is a dot, at a third of the bytes of a circle.
    const path = places.map((place) => (place ? `M${place}h0` : '')).join('');
    const diameter = round(Math.min(7, Math.max(1, 130 / Math.sqrt(places.length))));
    marks.push(`<path d="${path}" ${paint} stroke-width="${diameter}"/>`);
  }
  return marks.join('\n');
}

function placesOf(series: Series, frame: Frame): (string | undefined)[] {
  return Array.from({ length: Math.min(series.x.length, series.y.length) }, (_, i) => {
    const [x, y] = [pixelX(frame, series.x[i]), pixelY(frame, series.y[i])];
    return Number.isFinite(x + y) ? `${x} ${y}` : undefined;
  });
}

function drawLegendEntry(series: Series, color: string, left: number, y: number): string {
  const line = drawMarks({ ...series, kind: 'line' }, color, [`${left} ${y}`, `${left + LEGEND_KEY_WIDTH} ${y}`], 2);
  const dot = drawMarks({ ...series, kind: 'scatter' }, color, [`${left + LEGEND_KEY_WIDTH / 2} ${y}`], 2);
  const key = { line, scatter: dot, 'line+markers': line + dot }[series.kind];
  return key + text(series.name ?? '', left + LEGEND_KEY_WIDTH + 8, y + 4);
}

/** The chart as an SVG document. */
export function renderChart(chart: Chart): string {
  const { title, subtitle, series, width = 600, height = 380 } = chart;
  const x = scaleFor(
    chart.x,
    series.map((one) => one.x),
  );
  const y = scaleFor(
    chart.y,
    series.map((one) => one.y),
  );
  const yTexts = y.ticks.map((tick) => tick.text);
  const frame = { left: 44 + textWidth(yTexts, 12), top: subtitle ? 64 : 48, width, height, x, y };
  const colored = series.map((one, i) => ({ one, color: one.color ?? PALETTE[i % PALETTE.length] }));
  const named = colored.filter(({ one }) => one.name);
  const names = named.map(({ one }) => one.name ?? '');
  const legendLeft = frame.left + width + 20;
  const legendWidth = named.length > 0 ? LEGEND_KEY_WIDTH + 8 + textWidth(names, 12) : 0;
  const headingWidth = Math.max(textWidth([title], 16), textWidth([subtitle ?? ''], 12));
  const fullWidth = Math.max(legendLeft + legendWidth, frame.left + headingWidth) + 12;
  const fullHeight = frame.top + Math.max(height + 58, 22 * named.length + 12);
  const weight = series.length > PALETTE.length ? 1 : 1.8;
  const size = `width="${fullWidth}" height="${fullHeight}"`;
  // A viewport of its own cuts off data beyond a given range, and leaves room for a marker on the edge.
  const [clipX, clipY, clipWidth, clipHeight] = [frame.left - 5, frame.top - 5, width + 10, height + 10];
  const clip = `x="${clipX}" y="${clipY}" width="${clipWidth}" height="${clipHeight}"`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" ${size} viewBox="0 0 ${fullWidth} ${fullHeight}" role="img"` +
      ' font-family="Helvetica, Arial, sans-serif" font-size="12" fill="#222222">',
    `<rect ${size} fill="#ffffff"/>`,
    text(title, frame.left, 30, 'font-size="16" font-weight="bold"'),
    ...(subtitle ? [text(subtitle, frame.left, 49, `fill="${MUTED}"`)] : []),
    ...drawAxes(chart, frame),
    `<svg ${clip} viewBox="${clipX} ${clipY} ${clipWidth} ${clipHeight}">`,
    ...colored.map(({ one, color }) => drawMarks(one, color, placesOf(one, frame), weight)),
    '</svg>',
    ...named.map(({ one, color }, i) => drawLegendEntry(one, color, legendLeft, frame.top + 10 + 22 * i)),
    '</svg>\n',
  ].join('\n');
}
