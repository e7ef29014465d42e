import type { PointSet } from '../points/point-set.js';
import type { Axis } from './axis.js';
import { type Chart, renderChart } from './chart.js';

const SIDE = 520;

/** Two coordinates of every point of a finite set, in the unit square, as an SVG document. */
export function renderProjection(
  points: PointSet,
  first: number,
  second: number,
  headings: Pick<Chart, 'title' | 'subtitle'>,
): string {
  const axis = (j: number): Axis => ({ label: `coordinate ${j}`, range: [0, 1], ticks: [0, 0.25, 0.5, 0.75, 1] });
  const values = (j: number): Float64Array =>
    Float64Array.from({ length: points.getNumPoints() }, (_, i) => points.randomizedCoordinate(i, j));
  return renderChart({
    ...headings,
    x: axis(first),
    y: axis(second),
    series: [{ kind: 'scatter', x: values(first), y: values(second) }],
    width: SIDE,
    height: SIDE,
  });
}
